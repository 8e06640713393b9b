using Almanac.Models.Distributions;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Regression.Estimation;

/// <summary>Some units' evidence about their coefficients: the first unit's own, then the next one's, and last those that all units share.</summary>
internal sealed record Block(int[] Units, Evidence Evidence);

/// <summary>Which columns every unit has for itself and which all units share.</summary>
internal sealed record Sharing(int Width, int[] Shared)
{
    public int[] Own { get; } = [.. Enumerable.Range(0, Width).Except(Shared)];

    /// <summary>The columns in the order of a block of one unit.</summary>
    public int[] Order => [.. Own, .. Shared];

    /// <summary>Where each column of one member stands in its block.</summary>
    public int[] Places(int member, int members) => [.. Enumerable.Range(0, Width).Select(column =>
        Array.IndexOf(Own, column) is >= 0 and var own ? (member * Own.Length) + own : (members * Own.Length) + Array.IndexOf(Shared, column))];
}

/// <summary>
/// Least squares over independent blocks that share some coefficients. Each block's own are concentrated out, so the cost is linear in the
/// blocks.
/// </summary>
internal sealed class JointFit
{
    private readonly Evidence shared;
    private readonly Dictionary<int, (Lazy<Evidence> Evidence, int[] Places)> members = [];

    public JointFit(IReadOnlyList<Block> blocks, Sharing sharing)
    {
        shared = new(sharing.Shared.Length);
        foreach (var block in blocks)
        {
            shared.AddTail(block.Evidence);
            var whole = new Lazy<Evidence>(() => block.Evidence.WithTail(shared));
            foreach (var (member, unit) in block.Units.Index())
            {
                members[unit] = (whole, sharing.Places(member, block.Units.Length));
            }
        }

        Count = blocks.Sum(block => block.Evidence.Count);
        Size = shared.Size + (members.Count * sharing.Own.Length);
    }

    public int Count { get; }

    /// <summary>The number of coefficients.</summary>
    public int Size { get; }

    public double SumOfSquares => shared.SumOfSquares;

    /// <summary>Least squares with one error variance, for units with uncorrelated errors.</summary>
    public static UnitEstimate[] Pool(IReadOnlyList<Evidence> units, Sharing sharing, IReadOnlyList<string> names)
    {
        var (own, order) = (sharing.Own.Length, sharing.Order);
        Evidence[] ordered = [.. units.Select(unit => unit.Reordered(order))];
        UnitEstimate?[] unusable = [.. ordered.Select(unit => unit.Count < own ? UnitEstimate.TooFew(unit.Count, own)
            : unit.FirstDependent(own) >= 0 ? UnitEstimate.Misspecified(unit.Dependence([.. order.Select(column => names[column])]))
            : null)];
        Block[] blocks = [.. ordered.Select((evidence, unit) => new Block([unit], evidence)).Where(block => unusable[block.Units[0]] is null)];
        var fit = new JointFit(blocks, sharing);
        var problem = fit.Problem(sharing, names);
        var variance = fit.SumOfSquares / (blocks.Sum(block => block.Evidence.Divisor(own)) - sharing.Shared.Length);
        var freedom = blocks.Sum(block => block.Evidence.Freedom(own)) - sharing.Shared.Length;
        return [.. unusable.Select((reason, unit) =>
            reason ?? problem ?? new(fit.Coefficients(unit), () => Uncertainty.Of(variance, freedom, own, fit.Unscaled(unit))))];
    }

    /// <summary>Why the shared coefficients cannot be estimated, or null.</summary>
    public UnitEstimate? Problem(Sharing sharing, IReadOnlyList<string> names) =>
        Count < Size + StudentPredictive.LeastFreedom ? UnitEstimate.TooFew(Count, Size)
        : shared.FirstDependent() >= 0 ? UnitEstimate.Misspecified(shared.Dependence([.. sharing.Shared.Select(column => names[column])]))
        : null;

    public double[] Coefficients(int unit) => Array.ConvertAll(members[unit].Places, place => members[unit].Evidence.Value.Solve()[place]);

    public double[] Unscaled(int unit) => members[unit].Evidence.Value.Unscaled(members[unit].Places);
}
