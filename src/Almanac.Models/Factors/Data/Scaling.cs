using Almanac.Numerics.Kernels;

namespace Almanac.Models.Factors.Data;

/// <summary>How a series is screened and scaled before it meets the model. Values outside the bounds count as missing.</summary>
internal sealed record Scaling(double Mean, double Scale, double Lowest = double.NegativeInfinity, double Highest = double.PositiveInfinity)
{
    /// <summary>From the values that are estimated on. The scale is 0 for a constant series, standardised or not.</summary>
    /// <param name="values">At least two.</param>
    /// <param name="standardize">Whether to divide by the standard deviation.</param>
    /// <param name="outliers">The most interquartile ranges that a value may lie from the median.</param>
    public static Scaling Of(double[] values, bool standardize, double? outliers)
    {
        var (lowest, highest) = outliers is { } ranges ? UsualRange.Of(values, ranges) : UsualRange.Unbounded;
        var kept = outliers is null ? [.. values] : Array.FindAll(values, value => value >= lowest && value <= highest);
        var mean = kept.Sum() / kept.Length;
        foreach (ref var value in kept.AsSpan())
        {
            value -= mean;
        }

        // Differences of a straight line are constant but for rounding.
        var deviation = Math.Sqrt(Kernel.Dot(kept, kept) / (kept.Length - 1));
        return new(mean, !(deviation > 1e-10 * Math.Abs(mean)) ? 0 : standardize ? deviation : 1, lowest, highest);
    }

    public double Apply(double value) => value >= Lowest && value <= Highest ? (value - Mean) / Scale : double.NaN;

    public double Undo(double value) => Mean + (Scale * value);
}
