using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Sparse;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>The periods from <paramref name="From"/> up to, but without, <paramref name="To"/>.</summary>
internal readonly record struct Stretch(int From, int To)
{
    public int Length => To - From;
}

/// <summary>
/// A period's window is its factors and their first lags. Over a stretch without gaps a series adds the same small matrix to the
/// precision of every window, and needs only the sum of the windows' moments. So both are kept as running sums, cut where any
/// stretch starts or ends, and the cost of a series does not grow with its length. This is how the observations are collapsed.
/// </summary>
internal sealed class FactorWindows
{
    private readonly int factors, periods, size, area;

    // For each period, the number of the cut just before it, or -1.
    private readonly int[] cuts, slots;
    private readonly double[] precisions, covariances, products, running, runningProducts, window;

    public FactorWindows(int factors, int periods, int depth, IEnumerable<Stretch> stretches, FrontalMatrix matrix)
    {
        (this.factors, this.periods, size) = (factors, periods, factors * depth);
        Stride = Kernel.Padded(size);
        (area, cuts) = (Stride * Stride, new int[periods + 1]);
        foreach (var stretch in stretches)
        {
            cuts[stretch.From] = cuts[stretch.To] = 1;
        }

        var count = 0;
        foreach (ref var cut in cuts.AsSpan())
        {
            cut = cut == 1 ? count++ : -1;
        }

        if ((3L * count * area) + ((long)periods * size * size / 4) > FrontalMatrix.MostEntries)
        {
            throw new InsufficientMemoryException();
        }

        (precisions, covariances, products) = (new double[count * area], new double[count * area], new double[count * area]);
        (running, runningProducts, window) = (new double[area], new double[area], new double[Stride]);
        slots = Slots(matrix);
    }

    /// <summary>The padded length of a vector over the window.</summary>
    public int Stride { get; }

    /// <summary>Adds the factors as the first unknowns, path after path, and couples those that share a window.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Declare(Sparsity sparsity, int factors, int periods, int depth)
    {
        for (var unknown = 0; unknown < factors * periods; unknown++)
        {
            sparsity.Add(unknown % periods);
        }

        for (var unknown = 0; unknown < factors * periods; unknown++)
        {
            sparsity.Couple([unknown, Math.Max(0, (unknown % periods) - depth + 1)]);
        }
    }

    /// <summary>A factor's place in the window.</summary>
    public int Index(int factor, int lag) => (lag * factors) + factor;

    public void Clear() => Array.Clear(precisions);

    /// <summary>For each period of the stretch, an equation weights × window with an error of this precision.</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddEquations(Stretch stretch, ReadOnlySpan<double> weights, double precision)
    {
        Kernel.AddOuter(At(precisions, stretch.From), Stride, precision, weights);
        Kernel.AddOuter(At(precisions, stretch.To), Stride, -precision, weights);
    }

    [MethodImpl(Kernel.Hot)]
    public void Scatter(double[] entries)
    {
        Array.Clear(running);
        for (int period = 0, next = 0; period < periods; period++)
        {
            if (cuts[period] >= 0)
            {
                Kernel.Add(running, 1, At(precisions, period));
            }

            for (var row = 0; row < size; row++)
            {
                var targets = slots.AsSpan(next, row + 1);
                var cells = running.AsSpan(row * Stride, targets.Length);
                for (var column = 0; column < targets.Length; column++)
                {
                    entries[targets[column]] += cells[column];
                }

                next += row + 1;
            }
        }
    }

    /// <summary>Sums the smoothed moments.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Gather(double[] inverse, double[] means)
    {
        Array.Clear(running);
        Array.Clear(runningProducts);
        for (int period = 0, next = 0; period < periods; period++)
        {
            Record(period);
            for (int row = 0, factor = 0, lag = 0; row < size; row++)
            {
                var sources = slots.AsSpan(next, row + 1);
                var cells = running.AsSpan(row * Stride, sources.Length);
                for (var column = 0; column < sources.Length; column++)
                {
                    cells[column] += inverse[sources[column]];
                }

                next += row + 1;
                window[row] = lag > period ? 0 : means[(factor * periods) + period - lag];
                (factor, lag) = factor + 1 == factors ? (0, lag + 1) : (factor + 1, lag);
            }

            Kernel.AddOuter(runningProducts, Stride, 1, window);
        }

        Record(periods);
    }

    /// <summary>Adds, summed over the stretch, the covariance of each of the window's factors with weights × window.</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddCovariances(Stretch stretch, ReadOnlySpan<double> weights, Span<double> result)
    {
        Kernel.AddProduct(result, 1, At(covariances, stretch.To), Stride, weights);
        Kernel.AddProduct(result, -1, At(covariances, stretch.From), Stride, weights);
    }

    /// <summary>The sum over the stretch of the covariance of two of the window's factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Covariance(Stretch stretch, int one, int other) => Sum(covariances, stretch, (one * Stride) + other);

    /// <summary>The sum over the stretch of the product of two smoothed means.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Product(Stretch stretch, int one, int other) => Sum(products, stretch, (one * Stride) + other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Moment(Stretch stretch, int one, int other) => Covariance(stretch, one, other) + Product(stretch, one, other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Sum(double[] sums, Stretch stretch, int cell) => sums[(cuts[stretch.To] * area) + cell] - sums[(cuts[stretch.From] * area) + cell];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> At(double[] sums, int period) => sums.AsSpan(cuts[period] * area, area);

    [MethodImpl(Kernel.Hot)]
    private void Record(int period)
    {
        if (cuts[period] < 0)
        {
            return;
        }

        runningProducts.CopyTo(At(products, period));
        var sums = At(covariances, period);
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                sums[(row * Stride) + column] = sums[(column * Stride) + row] = running[(row * Stride) + column];
            }
        }
    }

    // The lower triangles of all windows, one after another.
    [MethodImpl(Kernel.Hot)]
    private int[] Slots(FrontalMatrix matrix)
    {
        int[] found = new int[periods * (size * (size + 1) / 2)], unknowns = new int[size];
        for (int period = 0, next = 0; period < periods; period++)
        {
            for (var row = 0; row < size; row++)
            {
                unknowns[row] = (row % factors * periods) + period - (row / factors);
                for (var column = 0; column <= row; column++)
                {
                    found[next++] = row / factors > period ? matrix.Nowhere : matrix.Slot(unknowns[row], unknowns[column]);
                }
            }
        }

        return found;
    }
}
