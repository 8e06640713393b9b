using MathNet.Numerics.Statistics;

namespace Almanac.Models;

/// <summary>The values within some interquartile ranges of a series' median: the outlier rule of McCracken and Ng's FRED-MD, who allow 10.</summary>
internal readonly record struct UsualRange(double Lowest, double Highest)
{
    public static UsualRange Unbounded { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Unbounded for a series that mostly stands still, such as a dummy or a policy rate's changes, as it has no range to judge its moves by.</summary>
    /// <param name="values">At least one, and none missing.</param>
    /// <param name="ranges">The most interquartile ranges that a value may lie from the median.</param>
    public static UsualRange Of(IEnumerable<double> values, double ranges)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
        var reach = ranges * (Quantile(0.75) - Quantile(0.25));
        return reach > 0 ? new(Quantile(0.5) - reach, Quantile(0.5) + reach) : Unbounded;
    }

    public bool Contains(double value) => value >= Lowest && value <= Highest;
}
