using System.Collections.Concurrent;
using Almanac.Models;

namespace Almanac.Evaluation.Backtests;

/// <summary>Asks the models that can explain a change in their forecasts to do so.</summary>
internal sealed class NewsDesk(Estimator estimator, FitKeys keys, IFitCache? cache)
{
    private readonly ConcurrentDictionary<(PlannedModel, DateOnly, DateOnly), NewsItem[]> explained = new();

    /// <summary>One sentence for each explanation that failed; the forecasts themselves stand.</summary>
    public ConcurrentBag<string> Failures { get; } = [];

    /// <summary>Empty if the model cannot explain itself, or made no forecast at either origin.</summary>
    public NewsStep Between(PlannedModel model, DateOnly since, DateOnly origin) =>
        new(model.Name, since, origin, explained.GetOrAdd((model, since, origin), _ => Explain(model, since, origin)));

    private NewsItem[] Explain(PlannedModel model, DateOnly since, DateOnly origin)
    {
        var (earlier, later) = (estimator.Result(model, since), estimator.Result(model, origin));
        if (model.Settings is not IExplainsNews family || earlier.Forecasts.Count == 0 || later.Forecasts.Count == 0)
        {
            return [];
        }

        var key = FitKeys.Hash(keys.Of(model, since), keys.Of(model, origin), "news");
        if (cache?.Load<NewsItem[]>(key) is { } cached)
        {
            return cached;
        }

        var inputs = model.Needs.ToDictionary(need => new ModelName(need.Name), need => Between(need, since, origin).Items);
        try
        {
            NewsItem[] items = [.. family.Explain(estimator.Context(model, since), earlier, estimator.Context(model, origin), later, inputs)];
            cache?.Store(key, items);
            return items;
        }
        catch (Exception error) when (GuardedFit.IsModelFault(error))
        {
            Failures.Add($"The change in the forecasts of '{model.Name}' from {since:O} to {origin:O} could not be explained: {GuardedFit.Describe(error)}");
            return [];
        }
    }
}
