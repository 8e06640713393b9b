using Almanac.Numerics.Optimisation;

namespace Almanac.Models.Factors;

/// <summary>
/// Factors that move together, independently of other blocks: x(t) = A1 x(t−1) + … + u(t), of which the series see
/// f(t) = x(t) + M1 x(t−1) + …. A trend block is a random walk. Its parameters are A, M, the Cholesky factor of u's covariance
/// with the log of its diagonal, and the drift, each matrix row by row with its lags side by side.
/// </summary>
internal sealed record BlockShape(string Name, int Count, int Order, int MaOrder = 0, bool IsTrend = false, bool HasDrift = false)
{
    /// <summary>The number, among all factors, of its first.</summary>
    public int First { get; init; }

    /// <summary>Where its parameters start.</summary>
    public int Offset { get; init; }

    public int MaOffset => Offset + (IsTrend ? 0 : Count * Count * Order);

    public int ShockOffset => MaOffset + (Count * Count * MaOrder);

    public int DriftOffset => ShockOffset + Constraints.Triangle(Count);

    public int End => DriftOffset + (HasDrift ? Count : 0);

    public string FactorName(int factor) => Count == 1 ? Name : $"{Name}{factor + 1}";
}

/// <summary>
/// One series' equation: loadings on factors and their lags, plus its own ARMA term. Its parameters are the loadings by block, lag and
/// factor; s, for a shock variance of <c>Floor</c> + s²; and the free partial autocorrelations of the AR and MA parts.
/// </summary>
internal sealed record SeriesShape(string Name, BlockShape[] Blocks, int Lags, int Ar, int Ma, double Floor)
{
    /// <summary>The floor's share of the series' variance, or of its changes' variance if that is less.</summary>
    public const double FloorShare = 1e-5;

    /// <summary>Where its parameters start.</summary>
    public int Offset { get; init; }

    public int LoadingCount { get; } = Blocks.Sum(block => block.Count * ((block.IsTrend ? 0 : Lags) + 1));

    /// <summary>The longest lag of any path x in its equation.</summary>
    public int LongestLag => Blocks.Select(block => LagsOn(block) + block.MaOrder).DefaultIfEmpty().Max();

    public int ShockOffset => Offset + LoadingCount;

    public int ArOffset => ShockOffset + 1;

    public int MaOffset => ArOffset + Ar;

    public int End => MaOffset + Ma;

    /// <summary>The longest lag of a block's factors that it loads on. A lagged trend would only add a stationary factor.</summary>
    public int LagsOn(BlockShape block) => block.IsTrend ? 0 : Lags;

    public bool LoadsOn(BlockShape block) => Array.Exists(Blocks, mine => mine.First == block.First);

    /// <summary>Where its loadings on a block start.</summary>
    public int OffsetOf(BlockShape block) => Offset + Blocks.TakeWhile(mine => mine.First != block.First).Sum(mine => mine.Count * (LagsOn(mine) + 1));

    public double Variance(ReadOnlySpan<double> point) => Floor + Constraints.Positive(point[ShockOffset]);

    public bool IsOnFloor(ReadOnlySpan<double> point) => Variance(point) < 2 * Floor;

    /// <summary>The s for a variance, raised to a share of the series' own, since a search never leaves s = 0.</summary>
    public double FreeVariance(double variance, double leastShare) => Constraints.FreePositive(Math.Max(variance, leastShare * Floor / FloorShare) - Floor);
}

/// <summary>Which parameters a factor model has, and where each lies in the vector that is estimated.</summary>
internal sealed class FactorStructure
{
    /// <param name="blocks">With different names.</param>
    /// <param name="series">In the panel's order. Their blocks are matched to <paramref name="blocks"/> by name.</param>
    public FactorStructure(IEnumerable<BlockShape> blocks, IEnumerable<SeriesShape> series)
    {
        List<BlockShape> placed = [];
        foreach (var block in blocks)
        {
            placed.Add(block with { First = FactorCount, Offset = Size });
            (FactorCount, Size) = (FactorCount + block.Count, placed[^1].End);
        }

        List<SeriesShape> equations = [];
        foreach (var one in series)
        {
            equations.Add(one with { Offset = Size, Blocks = [.. placed.Where(block => one.Blocks.Any(mine => mine.Name == block.Name))] });
            Size = equations[^1].End;
        }

        (Blocks, Series) = ([.. placed], [.. equations]);
    }

    public BlockShape[] Blocks { get; }

    public SeriesShape[] Series { get; }

    public int FactorCount { get; }

    /// <summary>The length of the parameter vector.</summary>
    public int Size { get; }

    /// <summary>The parameters that are left once each block's factors are given a scale and a rotation.</summary>
    public int FreeParameters => Size - Blocks.Sum(block => block.Count * block.Count);

    public int IndexOf(string series) => Array.FindIndex(Series, one => one.Name == series);
}
