namespace Almanac.Numerics.StateSpace;

/// <summary>The finite part of the first period's distribution, and how the likelihood depends on the model through it.</summary>
internal sealed class InitialState(StateSpaceModel model)
{
    private readonly int[] stationary = new int[model.States];
    private readonly double[] transition = new double[model.States * model.States];
    private readonly double[] blockCovariance = new double[model.States * model.States];
    private readonly double[] blockMean = new double[model.States];
    private readonly double[] work = new double[model.States * ((2 * model.States) + 1)];
    private int count;

    public double[] Mean { get; } = new double[model.States];

    public double[] Covariance { get; } = new double[model.States * model.States];

    /// <summary>False if the states that start as stationary are not.</summary>
    public bool Compute()
    {
        var size = model.States;
        model.InitialMean.Values.CopyTo(Mean, 0);
        model.InitialCovariance.Values.CopyTo(Covariance, 0);
        count = 0;
        for (var state = 0; state < size; state++)
        {
            if (model.Starts[state] == StateStart.Stationary)
            {
                stationary[count++] = state;
                for (var other = 0; other < size; other++)
                {
                    Covariance[(state * size) + other] = Covariance[(other * size) + state] = 0;
                }
            }
        }

        if (!SolveBlock(model.Drift.At(0), model.Shocks.At(0), transposed: false))
        {
            return false;
        }

        for (var i = 0; i < count; i++)
        {
            Mean[stationary[i]] = blockMean[i];
            for (var j = 0; j < count; j++)
            {
                Covariance[(stationary[i] * size) + stationary[j]] = blockCovariance[(i * count) + j];
            }
        }

        return true;
    }

    /// <summary>Adds to a score what follows from the likelihood's derivatives by the first period's mean and covariance.</summary>
    public void AddScore(ReadOnlySpan<double> byMean, ReadOnlySpan<double> byCovariance, StateSpaceModel score)
    {
        var size = model.States;
        for (var cell = 0; cell < size * size; cell++)
        {
            var (row, column) = Math.DivRem(cell, size);
            if (model.Starts[row] != StateStart.Stationary && model.Starts[column] != StateStart.Stationary)
            {
                score.InitialCovariance[row, column] += byCovariance[cell];
                score.InitialMean[row, 0] += row == column ? byMean[row] : 0;
            }
        }

        // The adjoint of P = T P T' + Q is the same equation in T', and likewise for the mean.
        SolveBlock(byMean, byCovariance, transposed: true);
        var moved = work.AsSpan(0, count * size);
        moved.Clear();
        for (var i = 0; i < count; i++)
        {
            foreach (var state in stationary.AsSpan(0, count))
            {
                Vectors.Add(moved.Slice(i * size, size), model.Transition.Row(0, stationary[i])[state], Covariance.AsSpan(state * size, size));
            }
        }

        for (var i = 0; i < count; i++)
        {
            var row = score.Transition.Row(0, stationary[i]);
            score.Drift.At(0)[stationary[i]] += blockMean[i];
            for (var j = 0; j < count; j++)
            {
                score.Shocks.Row(0, stationary[i])[stationary[j]] += blockCovariance[(i * count) + j];
                row[stationary[j]] += blockMean[i] * Mean[stationary[j]];
                Vectors.Add(row, 2 * blockCovariance[(i * count) + j], moved.Slice(j * size, size));
            }
        }
    }

    private bool SolveBlock(ReadOnlySpan<double> drift, ReadOnlySpan<double> shocks, bool transposed)
    {
        for (var i = 0; i < count; i++)
        {
            blockMean[i] = drift[stationary[i]];
            for (var j = 0; j < count; j++)
            {
                transition[transposed ? (j * count) + i : (i * count) + j] = model.Transition.Row(0, stationary[i])[stationary[j]];
                blockCovariance[(i * count) + j] = shocks[(stationary[i] * model.States) + stationary[j]];
            }
        }

        return Lyapunov.Solve(transition.AsSpan(0, count * count), blockCovariance.AsSpan(0, count * count), blockMean.AsSpan(0, count), work);
    }
}
