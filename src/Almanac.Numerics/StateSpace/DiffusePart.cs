namespace Almanac.Numerics.StateSpace;

/// <summary>
/// The infinite part of the state's covariance, as a sum of outer products of directions. Each observation that informs it removes
/// exactly one direction, so the end of the diffuse phase does not hang on comparing a rounded matrix with zero.
/// </summary>
internal sealed class DiffusePart(int states)
{
    // A result this small beside the terms that it came from is rounding error.
    private const double Cancelled = 1e-11;

    private readonly double[] directions = new double[states * states];
    private readonly double[] loadings = new double[states];
    private readonly double[] work = new double[states];

    /// <summary>The number of directions about which nothing is known yet.</summary>
    public int Rank { get; private set; }

    public void Start(ReadOnlySpan<StateStart> starts)
    {
        Rank = 0;
        for (var state = 0; state < states; state++)
        {
            if (starts[state] == StateStart.Diffuse)
            {
                Direction(Rank).Clear();
                Direction(Rank++)[state] = 1;
            }
        }
    }

    public void Predict(int period, SystemMatrix transition, SparseRows pattern)
    {
        for (var k = 0; k < Rank; k++)
        {
            var direction = Direction(k);
            for (var state = 0; state < states; state++)
            {
                var row = transition.Row(period, state);
                double sum = 0, size = 0;
                foreach (var column in pattern.Columns(state))
                {
                    sum += row[column] * direction[column];
                    size += Math.Abs(row[column] * direction[column]);
                }

                work[state] = Math.Abs(sum) > Cancelled * size ? sum : 0;
            }

            work.CopyTo(direction);
        }

        DropEmpty();
    }

    /// <summary>
    /// Takes in a measurement of row × state. Returns the infinite part of its variance, and writes its gain, or returns 0 if it
    /// says nothing about the diffuse directions.
    /// </summary>
    public double Observe(ReadOnlySpan<double> row, Span<double> gain)
    {
        double variance = 0, scale = 0;
        for (var k = 0; k < Rank; k++)
        {
            var direction = Direction(k);
            double sum = 0, size = 0;
            for (var state = 0; state < states; state++)
            {
                sum += row[state] * direction[state];
                size += Math.Abs(row[state] * direction[state]);
            }

            loadings[k] = Math.Abs(sum) > Cancelled * size ? sum : 0;
            variance += loadings[k] * loadings[k];
            scale += size;
        }

        if (!(Math.Sqrt(variance) > Cancelled * scale))
        {
            return 0;
        }

        gain.Clear();
        for (var k = 0; k < Rank; k++)
        {
            Vectors.Add(gain, loadings[k] / variance, Direction(k));
        }

        RemoveObserved();
        return variance;
    }

    public void WriteCovariance(Span<double> covariance)
    {
        covariance.Clear();
        for (var k = 0; k < Rank; k++)
        {
            Vectors.AddOuter(covariance, 1, Direction(k), Direction(k));
        }
    }

    // Givens rotations gather all that the measurement sees into the last direction.
    private void RemoveObserved()
    {
        var last = Direction(--Rank);
        for (var k = 0; k < Rank; k++)
        {
            if (loadings[k] == 0)
            {
                continue;
            }

            var length = double.Hypot(loadings[k], loadings[Rank]);
            var (cos, sin) = (loadings[Rank] / length, loadings[k] / length);
            var direction = Direction(k);
            for (var state = 0; state < states; state++)
            {
                var (kept, removed) = (cos * direction[state], sin * last[state]);
                last[state] = (sin * direction[state]) + (cos * last[state]);
                direction[state] = Math.Abs(kept - removed) > Cancelled * (Math.Abs(kept) + Math.Abs(removed)) ? kept - removed : 0;
            }

            loadings[Rank] = length;
        }

        DropEmpty();
    }

    private void DropEmpty()
    {
        for (var k = Rank - 1; k >= 0; k--)
        {
            if (Vectors.Dot(Direction(k), Direction(k)) == 0)
            {
                Direction(--Rank).CopyTo(Direction(k));
            }
        }
    }

    private Span<double> Direction(int index) => directions.AsSpan(index * states, states);
}
