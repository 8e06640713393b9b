using Almanac.Evaluation.Tables;
using Almanac.Series.Settings;

namespace Almanac.Evaluation;

/// <summary>Says why a scoring setting left its table empty.</summary>
internal static class ScoringWarnings
{
    public static IEnumerable<string> Of(EvaluationInput input, RunTables tables) => OfScores(input.Scoring, tables).Concat(OfPaths(input.Scoring, tables));

    private static IEnumerable<string> OfScores(ScoringSettings scoring, RunTables tables)
    {
        if (tables.Scores.Count == 0)
        {
            if (tables.Backtest.Count > 0)
            {
                yield return $"No forecast can be scored against {scoring.Outturn} yet; start the backtest earlier, or change scoring.outturn or exclude.";
            }

            yield break;
        }

        foreach (var window in scoring.Windows.Keys.Except(tables.Scores.Select(row => row.Window)))
        {
            yield return $"The scoring window '{window}' holds no scored forecast; check its periods against the backtest's range.";
        }

        if (scoring.Benchmark is { } benchmark && !tables.Scores.Any(row => row.Model == benchmark.Text))
        {
            yield return $"The benchmark '{benchmark}' made no scored forecast, so nothing is compared with it; the table 'fits' says why.";
        }

        foreach (var (larger, smaller) in scoring.Nested)
        {
            if (!tables.ForecastTests.Any(row => row.Test == ForecastTest.ClarkWest && row.Model == larger.Text))
            {
                yield return $"'{larger}' has no Clark-West test against '{smaller}': they need different forecasts of one variable for several periods.";
            }
        }
    }

    private static IEnumerable<string> OfPaths(ScoringSettings scoring, RunTables tables)
    {
        var reach = tables.Forecasts.Select(row => (row.Variable, row.Horizon)).Concat(tables.Backtest.Select(row => (row.Variable, row.Horizon)))
            .GroupBy(row => row.Variable).ToDictionary(variable => variable.Key, variable => variable.Max(row => row.Horizon));
        if (reach.Count == 0)
        {
            yield break;
        }

        if (scoring.TurningPoints.After is var after && reach.Values.Max() < after)
        {
            yield return $"Turning points need {after} periods after the turn, but no model forecasts that far; set 'horizon: {after}'.";
        }

        foreach (var (name, settings) in scoring.Events.Where(entry => !tables.Events.Any(row => row.Event == entry.Key)))
        {
            yield return settings.Variable is { Name: var variable } && !reach.ContainsKey(variable)
                ? $"The event '{name}' is about '{variable}', which no model forecasts; {Spelling.Suggest(variable, reach.Keys)}"
                : $"The event '{name}' needs forecasts {settings.Steps} periods ahead, which no model makes; set 'horizon: {settings.Steps}'.";
        }
    }
}
