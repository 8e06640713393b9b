using System.ComponentModel.DataAnnotations;
using Almanac.Series;

namespace Almanac.Pipelines.Definition;

/// <summary>What is deleted after each run. Vintages and the newest run never are.</summary>
internal sealed record RetentionSettings
{
    /// <summary>How many published runs are kept at most. Default: 400.</summary>
    [Range(1, 1_000_000)]
    public int Runs { get; init; } = 400;

    /// <summary>How long a published run is kept at most, such as <c>2y</c>. Default: any time.</summary>
    public CalendarSpan? MaxAge { get; init; }

    /// <summary>The age from which a cached fit is deleted if the newest run did not use it. Default: 30d.</summary>
    public CalendarSpan Cache { get; init; } = CalendarSpan.Parse("30d");
}
