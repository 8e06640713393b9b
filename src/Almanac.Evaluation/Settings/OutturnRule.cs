using System.ComponentModel.DataAnnotations;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Evaluation;

/// <summary>Which published value a forecast is scored against.</summary>
internal sealed record OutturnRule : IChecked
{
    internal enum Word
    {
        /// <summary>The value in the first vintage that has the period.</summary>
        First,

        /// <summary>The value in the newest vintage.</summary>
        Latest,
    }

    /// <summary>The value in the nth vintage that has the period.</summary>
    [Range(1, 10_000)]
    public int? Release { get; init; }

    /// <summary>The value as it stood that long after the period ended, such as 2y.</summary>
    public CalendarSpan? After { get; init; }

    internal static OutturnRule First { get; } = new() { Release = 1 };

    internal static OutturnRule Latest { get; } = new() { IsLatest = true };

    internal bool IsLatest { get; private init; }

    [Form]
    public static OutturnRule Named(Word word) => word == Word.First ? First : Latest;

    public IEnumerable<SettingProblem> Check()
    {
        if (!IsLatest && Release.HasValue == After.HasValue)
        {
            yield return new("", "an outturn is one of first, latest, { release: 3 } and { after: 2y }");
        }
    }

    /// <summary>The rule in words that follow "scored against".</summary>
    public override string ToString() => this switch
    {
        { Release: 1 } => "the first release",
        { Release: { } release } => $"release {release}",
        { After: { } span } => $"the value as it stood {span} after the period",
        _ => "the latest data",
    };
}
