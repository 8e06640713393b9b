using System.Collections.Concurrent;
using Almanac.Evaluation.Revisions;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation;

/// <summary>What forecasts are scored against, as known on any day. Safe to use from several threads.</summary>
/// <param name="timeline">The data.</param>
/// <param name="scoring">Gives the rule.</param>
/// <param name="targets">The formula behind each forecast variable's name.</param>
internal sealed class Outturns(Timeline timeline, ScoringSettings scoring, IReadOnlyDictionary<string, Formula> targets)
{
    private readonly ConcurrentDictionary<string, TargetHistory> histories = new();

    // Turns and events are judged inside one vintage, so an outturn is kept with as many earlier values as they look back on.
    private readonly int lookBack = scoring.Events.Values.Select(one => one.Steps + one.Periods).Append(scoring.TurningPoints.After).Max();

    /// <summary>The outturn under the rule, or null if it was not published by <paramref name="asOf"/>.</summary>
    public double? Find(string variable, string unit, Period period, DateOnly asOf) => HistoryOf(variable)?.Outturn(unit, period, asOf)?[period];

    /// <summary>Null for a variable that has no formula, and so no outturns.</summary>
    public TargetHistory? HistoryOf(string variable) =>
        histories.GetValueOrDefault(variable) ?? (targets.TryGetValue(variable, out var formula)
            ? histories.GetOrAdd(variable, new TargetHistory(timeline, variable, formula, scoring.Outturn, lookBack))
            : null);
}
