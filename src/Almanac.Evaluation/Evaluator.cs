using Almanac.Evaluation.Tables;

namespace Almanac.Evaluation;

/// <summary>Turns a run's results into its tables.</summary>
internal static class Evaluator
{
    public static RunTables Evaluate(EvaluationInput input) => PlainTables.Of(input.Results);

    /// <summary>Scoring settings that had no effect, each with its reason and cure, for the run's warnings.</summary>
    public static IReadOnlyList<string> Warnings(EvaluationInput input, RunTables tables) =>
        tables.Backtest.Count > 0 && tables.Scores.Count == 0 ? [$"No forecast could be scored against {input.Scoring.Outturn}."] : [];
}
