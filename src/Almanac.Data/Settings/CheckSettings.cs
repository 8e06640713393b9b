using System.ComponentModel.DataAnnotations;
using Almanac.Series;

namespace Almanac.Data.Settings;

/// <summary>What a new vintage must satisfy. One that fails is set aside until <c>almanac ingest --accept</c>.</summary>
internal sealed record CheckSettings
{
    /// <summary>The frequency or frequencies that series may have. Default: each series keeps the one it had in the vintage before.</summary>
    public IReadOnlyList<Frequency> Frequency { get; init; } = [];

    /// <summary>The largest share of the previous vintage's values that may disappear. Default: 0.5.</summary>
    [Range(0.0, 1.0)]
    public double? MaxWithdrawn { get; init; }

    /// <summary>
    /// The largest share of the previous vintage's values that may change. Default: 1, as a new base year changes all; over half gives a
    /// warning.
    /// </summary>
    [Range(0.0, 1.0)]
    public double? MaxRevised { get; init; }

    /// <summary>How long before a vintage's date its newest observation may end, such as <c>4m</c>. Default: any time.</summary>
    public CalendarSpan? MaxLag { get; init; }

    /// <summary>
    /// How old the newest vintage may be before each run warns, such as <c>45d</c>. Default for downloads: by their frequency; for files: any
    /// age.
    /// </summary>
    public CalendarSpan? MaxAge { get; init; }
}
