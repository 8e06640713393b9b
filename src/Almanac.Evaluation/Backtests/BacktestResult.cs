using Almanac.Models;

namespace Almanac.Evaluation.Backtests;

/// <summary>Everything that a run estimated.</summary>
/// <param name="Origin">The run's own origin.</param>
/// <param name="Current">Each model's detailed result at that origin, in the pipeline's order.</param>
/// <param name="Past">The results at the backtest's origins, by model in the pipeline's order, then oldest first.</param>
/// <param name="News">Why forecasts changed since the previous run or vintage.</param>
internal sealed record BacktestResult(DateOnly Origin, IReadOnlyList<ModelRun> Current, IReadOnlyList<ModelRun> Past, IReadOnlyList<NewsStep> News)
{
    /// <summary>Each model's result at the origin that <see cref="News"/> starts from; empty if there is none.</summary>
    public IReadOnlyList<ModelRun> Previous { get; init; } = [];

    /// <summary>News between the last few consecutive origins, oldest first: the forecast's path through the quarter.</summary>
    public IReadOnlyList<NewsStep> NewsPath { get; init; } = [];
}

/// <summary>Why one model's forecasts changed between two origins.</summary>
internal sealed record NewsStep(string Model, DateOnly Since, DateOnly Origin, IReadOnlyList<NewsItem> Items);
