using Almanac.Evaluation.Diagnostics;
using Almanac.Evaluation.Revisions;
using Almanac.Evaluation.Scores;
using Almanac.Evaluation.Significance;
using Almanac.Evaluation.Tables;
using Almanac.Evaluation.TurningPoints;

namespace Almanac.Evaluation;

/// <summary>Turns a run's results into its tables.</summary>
internal static class Evaluator
{
    public static RunTables Evaluate(EvaluationInput input)
    {
        var (paths, scoring) = (new IssuedPaths(input), input.Scoring);
        var forecasts = InOrder.Map(paths.Past, input.Threads, issued => issued.Path.Steps.Select((_, step) => new ScoredForecast(issued, step)).ToArray())
            .SelectMany(steps => steps).ToList();
        var windows = Window.Of(input, forecasts);
        var contests = Contest.Of(forecasts, [.. input.Results.Past.Select(run => run.Model).Distinct()], windows);
        List<TRow> Each<TRow>(Func<Contest, IEnumerable<TRow>> rows) =>
            [.. InOrder.Map(contests, input.Threads, contest => rows(contest).ToList()).SelectMany(part => part)];

        var backtest = forecasts.ConvertAll(forecast => forecast.Row);
        var tables = PlainTables.Of(input.Results) with
        {
            Backtest = backtest,
            Scores = Each(contest => contest.Lead is null ? [] : ScoreTable.Of(contest, scoring)),
            Ranking = Each(contest => RankingTable.Of(contest, scoring)),
            ForecastTests = Each(contest => contest.Lead is null ? [] : ForecastTestTable.Of(contest, scoring)),
            Calibration = Each(CalibrationTable.Of),
            Diagnostics = DiagnosticTable.Of(input, backtest),
        };
        tables = TurningPointTables.Add(tables, input, paths, windows);
        tables = EventTables.Add(tables, input, paths, windows);
        tables = DecisionTables.Add(tables, input, paths, windows);
        return RevisionTables.Add(tables, input, paths, contests);
    }

    /// <summary>Scoring settings that had no effect, each with its reason and cure, for the run's warnings.</summary>
    public static IReadOnlyList<string> Warnings(EvaluationInput input, RunTables tables) => [.. ScoringWarnings.Of(input, tables)];
}
