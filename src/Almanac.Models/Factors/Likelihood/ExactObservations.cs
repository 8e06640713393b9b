using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Sparse;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>
/// Observations that mix several periods of the own term: those of a lower frequency, and those with a moving average. Each is an exact
/// linear constraint on the unknowns, and its Lagrange multiplier joins them. The multiplier also gives the score of the loadings,
/// which EM alone cannot move when nothing but states lies between them and the data.
/// </summary>
internal sealed class ExactObservations
{
    private readonly Loadings loadings;
    private readonly PredictionFilters movingAverage;
    private readonly int[] own;
    private readonly (int Period, double Value, double[] Weights, int Multiplier)[] observations;

    /// <param name="sparsity">Gets the multipliers.</param>
    /// <param name="observed">In time order, with their weights on the periods that they cover, newest first.</param>
    /// <param name="loadings">The series' loadings.</param>
    /// <param name="movingAverage">Its own moving average.</param>
    /// <param name="own">By period, the unknown for its own autoregression.</param>
    public ExactObservations(
        Sparsity sparsity, IEnumerable<(int Period, double Value, double[] Weights)> observed, Loadings loadings, PredictionFilters movingAverage, int[] own)
    {
        (this.loadings, this.movingAverage, this.own) = (loadings, movingAverage, own);

        // Added last, a multiplier is eliminated right after its series' own term of the same period.
        observations = [.. observed.Select(one => (one.Period, one.Value, one.Weights, sparsity.Add(one.Period)))];
        foreach (var (period, _, weights, multiplier) in observations)
        {
            // Whatever is in the constraint is eliminated before the multiplier, so only the multiplier needs an early seat.
            sparsity.Couple([multiplier, own[period - weights.Length + 1 - movingAverage.Degree]]);
            sparsity.Couple([multiplier, period - weights.Length + 1 - loadings.LongestLag]);
        }
    }

    public int Count => observations.Length;

    [MethodImpl(Kernel.Hot)]
    public void Assemble(Workspace space)
    {
        var (matrix, entries, coefficients) = (space.Matrix, space.Matrix.Entries, movingAverage.Full);
        foreach (var (period, value, weights, multiplier) in observations)
        {
            space.Solution[multiplier] = value;
            for (var back = 0; back < weights.Length; back++)
            {
                for (var loading = 0; loading < loadings.Count; loading++)
                {
                    entries[matrix.Slot(multiplier, Factor(loading, period - back))] += weights[back] * loadings.Values[loading];
                }

                for (var lag = 0; lag < coefficients.Length; lag++)
                {
                    entries[matrix.Slot(multiplier, own[period - back - lag])] += weights[back] * coefficients[lag];
                }
            }
        }
    }

    /// <summary>Adds the score of the loadings and the moving average.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Collect(Workspace space)
    {
        var (matrix, means, score) = (space.Matrix, space.Solution, movingAverage.Score[movingAverage.Degree]);
        foreach (var (period, _, weights, multiplier) in observations)
        {
            for (var back = 0; back < weights.Length; back++)
            {
                for (var loading = 0; loading < loadings.Count; loading++)
                {
                    var unknown = Factor(loading, period - back);
                    loadings.Score[loading] -= weights[back] * ((means[multiplier] * means[unknown]) + matrix.Inverse[matrix.Slot(multiplier, unknown)]);
                }

                for (var lag = 1; lag < score.Length; lag++)
                {
                    var unknown = own[period - back - lag];
                    score[lag] -= weights[back] * ((means[multiplier] * means[unknown]) + matrix.Inverse[matrix.Slot(multiplier, unknown)]);
                }
            }
        }
    }

    /// <summary>Writes the weight of each observation in a smoothed quantity, given the system's solution for that quantity.</summary>
    public void WriteWeights(double[] solution, double[] weights)
    {
        foreach (var observation in observations)
        {
            weights[observation.Period] = solution[observation.Multiplier];
        }
    }

    /// <summary>The information on the loadings, as if the observations' own parts were an AR(1) from one to the next.</summary>
    [MethodImpl(Kernel.Hot)]
    public double[] LoadingInformation(Workspace space, bool observed)
    {
        var count = loadings.Count;
        double[] regressors = new double[count * Count], residuals = new double[Count], information = new double[count * count], spread = new double[count];
        var precision = 0.0;
        for (var i = 0; i < Count; i++)
        {
            var (period, value, weights, multiplier) = observations[i];
            precision -= space.Matrix.Inverse[space.Matrix.Slot(multiplier, multiplier)] / Count;
            for (var loading = 0; loading < count; loading++)
            {
                var (sum, newest) = (0.0, Factor(loading, period));
                for (var back = 0; back < weights.Length; back++)
                {
                    sum += weights[back] * space.Solution[newest - back];
                }

                spread[loading] += Kernel.Dot(weights, weights) * space.Matrix.Inverse[space.Matrix.Slot(newest, newest)];
                (regressors[(loading * Count) + i], value) = (sum, value - (sum * loadings.Values[loading]));
            }

            residuals[i] = value;
        }

        var square = Kernel.Dot(residuals, residuals) + (1 / precision);
        var link = Kernel.Dot(residuals.AsSpan(1), residuals.AsSpan(0, Count - 1)) / square;
        precision = Math.Max(precision / (1 + (link * link)), observed ? 0 : Count / (square * (1 - (link * link))));
        for (var cell = regressors.Length - 1; cell >= 0; cell--)
        {
            regressors[cell] = cell % Count == 0 ? regressors[cell] * Math.Sqrt(1 - (link * link)) : regressors[cell] - (link * regressors[cell - 1]);
        }

        for (var cell = 0; cell < information.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, count);
            var moment = Kernel.Dot(regressors.AsSpan(row * Count, Count), regressors.AsSpan(column * Count, Count));
            information[cell] = precision * (moment + (row == column ? spread[row] : 0));
        }

        return information;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Factor(int loading, int period) => (loadings.Factors[loading] * own.Length) + period - loadings.Lags[loading];
}
