using Almanac.Models;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Backtests;

/// <summary>What a run has to estimate.</summary>
internal sealed record BacktestPlan
{
    public required Timeline Timeline { get; init; }

    /// <summary>Every model that one of them names is among them, and none needs itself.</summary>
    public required IReadOnlyDictionary<string, ModelSettings> Models { get; init; }

    /// <summary>The run's own origin.</summary>
    public required DateOnly Origin { get; init; }

    /// <summary>The last day whose publications may be used, outturns included.</summary>
    public required DateOnly AsOf { get; init; }

    /// <summary>The backtest's origins, oldest first.</summary>
    public IReadOnlyList<DateOnly> Origins { get; init; } = [];

    /// <summary>The earlier origin that news is measured from.</summary>
    public DateOnly? Since { get; init; }

    public SampleSettings Sample { get; init; } = new();

    public int Horizon { get; init; } = 1;

    public ScoringSettings Scoring { get; init; } = new();
}
