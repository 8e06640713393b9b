using System.ComponentModel.DataAnnotations;

namespace Almanac.Pipelines.Definition;

/// <summary>When a run warns about its forecasts.</summary>
internal sealed record WarningSettings
{
    /// <summary>How many of its earlier standard deviations a forecast may move from one run to the next. Default: 2.</summary>
    [Range(0.01, 1000.0)]
    public double Jump { get; init; } = 2;

    /// <summary>The largest recent RMSE relative to the benchmark's. Default: 1.2.</summary>
    [Range(0.01, 1000.0)]
    public double RelativeRmse { get; init; } = 1.2;

    /// <summary>How many of the last scored target periods count as recent. Default: 8.</summary>
    [Range(2, 1000)]
    public int RecentPeriods { get; init; } = 8;
}
