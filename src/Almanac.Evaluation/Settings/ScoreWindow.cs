using Almanac.Series;
using Almanac.Series.Settings;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation;

/// <summary>A part of the backtest that is scored on its own.</summary>
internal sealed record ScoreWindow : IChecked
{
    internal const string All = "all";
    internal const string Real = "real";
    internal const string Pseudo = "pseudo";

    /// <summary>The first target period. Default: no lower end.</summary>
    public Period? From { get; init; }

    /// <summary>The last target period. Default: no upper end.</summary>
    public Period? To { get; init; }

    /// <summary>A window that rolls with each run: this much time up to the newest scored period, such as 10y. Default: no limit.</summary>
    public CalendarSpan? Last { get; init; }

    /// <summary>Target periods left out, such as 2020. Default: none.</summary>
    public IReadOnlyList<PeriodRange> Exclude { get; init; } = [];

    /// <summary>Only forecasts made on real vintages (real) or on cut-back ones (pseudo). Default: both.</summary>
    public Information? Information { get; init; }

    [Form]
    public static ScoreWindow Only(Period period) => new() { From = period, To = period };

    public IEnumerable<SettingProblem> Check() => ((IChecked)new PeriodRange { From = From, To = To }).Check();
}
