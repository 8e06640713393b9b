using Almanac.Models.Distributions;

namespace Almanac.Evaluation.Tables;

/// <summary>The columns that describe a predictive distribution. All but the mean are null for a point forecast.</summary>
internal readonly record struct Bands(double Mean, double? Sd, double? Q05, double? Q25, double? Q50, double? Q75, double? Q95)
{
    public static Bands Of(Predictive density) => density is PointPredictive
        ? new(density.Mean, null, null, null, null, null, null)
        : new(
            density.Mean, Cell.Of(density.Sd),
            density.Quantile(0.05), density.Quantile(0.25), density.Quantile(0.5), density.Quantile(0.75), density.Quantile(0.95));
}

internal static class Cell
{
    /// <summary>Tables hold null where a number does not exist, never NaN or an infinity.</summary>
    public static double? Of(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
