namespace Almanac.Evaluation.Tables;

/// <summary>A run's output tables. Each property is written as the file of its name in snake case, even when it has no rows.</summary>
internal sealed record RunTables
{
    public IReadOnlyList<ForecastRow> Forecasts { get; init; } = [];

    public IReadOnlyList<BacktestRow> Backtest { get; init; } = [];

    public IReadOnlyList<ScoreRow> Scores { get; init; } = [];

    public IReadOnlyList<TurningPointRow> TurningPoints { get; init; } = [];

    public IReadOnlyList<TurningPointScoreRow> TurningPointScores { get; init; } = [];

    public IReadOnlyList<FitRow> Fits { get; init; } = [];

    public IReadOnlyList<ParameterRow> Parameters { get; init; } = [];

    public IReadOnlyList<ComponentRow> Components { get; init; } = [];

    public IReadOnlyList<NewsRow> News { get; init; } = [];

    public IReadOnlyList<DiagnosticRow> Diagnostics { get; init; } = [];

    public IReadOnlyList<WeightRow> Weights { get; init; } = [];

    public IReadOnlyList<MultiplierRow> Multipliers { get; init; } = [];

    public IReadOnlyList<ScenarioRow> Scenarios { get; init; } = [];

    public IReadOnlyList<RankingRow> Ranking { get; init; } = [];

    public IReadOnlyList<ForecastTestRow> ForecastTests { get; init; } = [];

    public IReadOnlyList<CalibrationRow> Calibration { get; init; } = [];

    /// <summary>The calls at the run's own origin.</summary>
    public IReadOnlyList<TurningPointRow> TurningPointForecasts { get; init; } = [];

    public IReadOnlyList<TurningPointRivalRow> TurningPointRivals { get; init; } = [];

    public IReadOnlyList<ReliabilityRow> Reliability { get; init; } = [];

    public IReadOnlyList<EventRow> Events { get; init; } = [];

    public IReadOnlyList<EventScoreRow> EventScores { get; init; } = [];

    public IReadOnlyList<DecisionRow> Decisions { get; init; } = [];

    public IReadOnlyList<DecisionScoreRow> DecisionScores { get; init; } = [];

    public IReadOnlyList<ReleaseRow> Releases { get; init; } = [];

    public IReadOnlyList<RevisionRow> Revisions { get; init; } = [];

    public IReadOnlyList<RevisionErrorRow> RevisionErrors { get; init; } = [];
}
