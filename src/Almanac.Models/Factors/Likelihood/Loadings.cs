using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>A series' weights on the unknown paths x and their lags: its loadings, multiplied out with the factors' moving average.</summary>
internal sealed class Loadings
{
    private readonly SeriesShape shape;

    // Each weight is a sum of loadings, some of them times a moving-average coefficient. Both are places in the parameter vector.
    private readonly (int Term, int Loading, int Coefficient)[] parts;

    public Loadings(SeriesShape shape)
    {
        List<int> factors = [], lags = [];
        List<(int, int, int)> found = [];
        foreach (var block in shape.Blocks)
        {
            var (first, offset, size) = (factors.Count, shape.OffsetOf(block), block.Count);
            for (var term = 0; term < size * (shape.LagsOn(block) + block.MaOrder + 1); term++)
            {
                factors.Add(block.First + (term % size));
                lags.Add(term / size);
            }

            for (var loading = 0; loading < size * (shape.LagsOn(block) + 1); loading++)
            {
                var (lag, factor) = Math.DivRem(loading, size);
                found.Add((first + loading, offset + loading, -1));
                for (var column = 0; column < size * block.MaOrder; column++)
                {
                    found.Add((first + ((lag + 1) * size) + column, offset + loading, block.MaOffset + (factor * size * block.MaOrder) + column));
                }
            }
        }

        (this.shape, parts, Factors, Lags) = (shape, [.. found], [.. factors], [.. lags]);
        (Values, Score, LongestLag) = (new double[Count], new double[Count], shape.LongestLag);
    }

    public int[] Factors { get; }

    public int[] Lags { get; }

    public int Count => Factors.Length;

    public int LongestLag { get; }

    public double[] Values { get; }

    /// <summary>The log-likelihood's derivative by each value, which the equations add to.</summary>
    public double[] Score { get; }

    [MethodImpl(Kernel.Hot)]
    public void Set(ReadOnlySpan<double> point)
    {
        Array.Clear(Values);
        Array.Clear(Score);
        foreach (var (term, loading, coefficient) in parts)
        {
            Values[term] += point[loading] * (coefficient < 0 ? 1 : point[coefficient]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    public void AddScore(ReadOnlySpan<double> point, Span<double> gradient)
    {
        foreach (var (term, loading, coefficient) in parts)
        {
            gradient[loading] += Score[term] * (coefficient < 0 ? 1 : point[coefficient]);
            if (coefficient >= 0)
            {
                gradient[coefficient] += Score[term] * point[loading];
            }
        }
    }

    /// <summary>Turns information on the values into information on the loadings.</summary>
    public double[] OnLoadings(ReadOnlySpan<double> point, double[] information)
    {
        if (parts.Length == Count)
        {
            return information;
        }

        var result = new double[shape.LoadingCount * shape.LoadingCount];
        foreach (var row in parts)
        {
            foreach (var column in parts)
            {
                result[((row.Loading - shape.Offset) * shape.LoadingCount) + column.Loading - shape.Offset] += information[(row.Term * Count) + column.Term]
                    * (row.Coefficient < 0 ? 1 : point[row.Coefficient]) * (column.Coefficient < 0 ? 1 : point[column.Coefficient]);
            }
        }

        return result;
    }
}
