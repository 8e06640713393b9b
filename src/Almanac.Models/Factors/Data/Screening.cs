using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;

namespace Almanac.Models.Factors.Data;

/// <summary>Decides which series a model can be estimated on, scales them, and says what it left out.</summary>
internal static class Screening
{
    public static List<Indicator> Usable(FactorPlan plan, string unit, List<string> leftOut)
    {
        List<Indicator> kept = [];
        foreach (var indicator in plan.Indicators(unit))
        {
            var values = Estimable(indicator, plan.Context.Sample);
            var fewest = Math.Max(plan.Settings.MinObservations, plan.ParametersOf(indicator.Name) + 2);
            var scaled = values.Length < fewest ? null : indicator with { Scaling = Scaling.Of(values, plan.Settings.Standardize, plan.Settings.Outliers) };
            var fault = values.Length == 0 ? "has no values in the sample"
                : scaled is null ? $"has only {values.Length} of the {fewest} values needed"
                : scaled.Scaling.Scale == 0 ? "is constant"
                : kept.Find(other => Repeats(scaled, other)) is { } twin ? $"repeats {twin.Name}"
                : null;
            if (fault is null)
            {
                kept.Add(scaled!);
            }
            else
            {
                leftOut.Add($"{indicator.Name} {fault}");
            }
        }

        return kept;
    }

    /// <summary>Each series' least shock variance. Measured against its changes, it does not bind just because a level wanders far.</summary>
    public static List<(string Name, double Floor)> Floors(FactorPanel panel) =>
        [.. panel.Indicators.Select((one, series) => (one.Name, Floor(panel, series)))];

    [MethodImpl(Kernel.Hot)]
    private static double Floor(FactorPanel panel, int series)
    {
        var (squares, changes, previous) = (0.0, 0.0, double.NaN);
        foreach (var value in panel.Values[series])
        {
            if (!double.IsNaN(value))
            {
                (squares, changes, previous) =
                    (squares + (value * value), changes + (double.IsNaN(previous) ? 0 : (value - previous) * (value - previous)), value);
            }
        }

        var weights = panel.UsualWeights(series);
        return SeriesShape.FloorShare * Math.Min(squares, changes) / FactorPanel.Count(panel.Values[series]) / Kernel.Dot(weights, weights);
    }

    [MethodImpl(Kernel.Hot)]
    private static double[] Estimable(Indicator indicator, EstimationSample sample)
    {
        var published = indicator.Published.Values;
        var (values, count) = (new double[published.Length], 0);
        for (var offset = 0; offset < published.Length; offset++)
        {
            if (!double.IsNaN(published[offset]) && !sample.Excludes(indicator.Published.Start + offset))
            {
                values[count++] = published[offset];
            }
        }

        return values[..count];
    }

    // A copy, in any units, would have the factor follow it alone and the likelihood grow without bound.
    [MethodImpl(Kernel.Hot)]
    private static bool Repeats(Indicator one, Indicator other)
    {
        ReadOnlySpan<double> left = one.Published.Values, right = other.Published.Values;
        if (one.Published.Start != other.Published.Start || left.Length != right.Length)
        {
            return false;
        }

        var ratio = double.NaN;
        for (var offset = 0; offset < left.Length; offset++)
        {
            var (x, y) = (left[offset] - one.Scaling.Mean, right[offset] - other.Scaling.Mean);
            ratio = double.IsNaN(ratio) && Math.Abs(x) > 1e-6 * Math.Abs(one.Scaling.Mean) ? y / x : ratio;
            if (double.IsNaN(x) != double.IsNaN(y) || Math.Abs(y - (ratio * x)) > 1e-9 * (Math.Abs(y) + Math.Abs(other.Scaling.Mean)))
            {
                return false;
            }
        }

        return double.IsFinite(ratio) && ratio != 0;
    }
}
