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
}
