using Almanac.Evaluation.Backtests;
using Almanac.Models;
using Almanac.Series.Formulas;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation;

/// <summary>All that a run's tables are computed from.</summary>
internal sealed record EvaluationInput
{
    public required Timeline Timeline { get; init; }

    public required ScoringSettings Scoring { get; init; }

    public required BacktestResult Results { get; init; }

    /// <summary>In the pipeline's order.</summary>
    public required IReadOnlyDictionary<string, ModelSettings> Models { get; init; }

    /// <summary>The formula behind each forecast variable's name.</summary>
    public required IReadOnlyDictionary<string, Formula> Targets { get; init; }

    public required Outturns Outturns { get; init; }

    /// <summary>The last day whose publications may be used.</summary>
    public required DateOnly AsOf { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>The day on which outturns are judged. One that falls due after the newest vintage may yet be revised, so it is not known.</summary>
    public DateOnly LastDay => AsOf < Results.Origin ? AsOf : Results.Origin;
}
