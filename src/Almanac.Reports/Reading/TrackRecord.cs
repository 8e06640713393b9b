using Almanac.Evaluation;
using Almanac.Evaluation.Tables;
using Almanac.Reports.Text;
using Almanac.Series;
using Almanac.Series.Vintages;

namespace Almanac.Reports.Reading;

/// <summary>What a variable's scores rest on, which a reader must know before trusting them.</summary>
internal sealed class TrackRecord
{
    /// <summary>With fewer outturns than this, an RMSE is uncertain by more than a sixth of itself.</summary>
    public const int Few = 20;

    private readonly ScoringSettings scoring;
    private readonly int forecasts;
    private readonly int pseudo;
    private readonly SortedSet<Period> periods = [];

    public TrackRecord(IEnumerable<BacktestRow> backtest, ScoringSettings scoring)
    {
        this.scoring = scoring;
        HashSet<int> origins = [], nearest = [];
        foreach (var row in backtest.Where(IsScored))
        {
            (forecasts, pseudo, Horizons) = (forecasts + 1, pseudo + (row.Information == Information.Pseudo ? 1 : 0), Math.Max(Horizons, row.Horizon));
            periods.Add(row.Period);
            if (row.Horizon == 1)
            {
                origins.Add(row.Origin.DayNumber);
                nearest.Add(row.Period.Index);
            }
        }

        IsNowcast = nearest.Count > 0 && origins.Count >= 1.5 * nearest.Count;
    }

    public int Horizons { get; }

    /// <summary>Whether a period is forecast several times at one horizon, so that months ahead say more than the horizon does.</summary>
    public bool IsNowcast { get; }

    /// <summary>"for 1974 to 2017, scored against the first release".</summary>
    public string Span => periods.Count == 0 ? "" :
        $"for {(periods.Count == 1 ? $"{periods.Min}" : $"{periods.Min} to {periods.Max}")}{Exclusions}, scored against {scoring.Outturn}";

    public string? Caveats => Words.Sentences(Pseudo, periods.Count is > 0 and < Few
        ? $"With only {Words.Count(periods.Count, periods.Min.Frequency.Noun())} scored, chance can decide the ranking."
        : null);

    private string? Pseudo => pseudo == 0 ? null
        : $"{(pseudo == forecasts ? "The backtest is" : $"{Math.Clamp(100.0 * pseudo / forecasts, 1, 99):0}% of the backtest is")} pseudo-real-time: " +
          "it saw later, revised data, which can flatter a model.";

    private string Exclusions => scoring.Exclude.Count == 0 ? "" : $" without {Words.List(scoring.Exclude.Select(range =>
        range.From == range.To ? $"{range.From}" : $"{range.From?.ToString() ?? "the start"} to {range.To?.ToString() ?? "the end"}"))}";

    public bool IsScored(BacktestRow row) =>
        row.Error is not null && (scoring.Exclude.Count == 0 || !scoring.Exclude.Any(range => range.Overlaps(row.Period)));
}
