using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Almanac.Models;
using Almanac.Models.Results;
using Almanac.Series.Formulas;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Backtests;

/// <summary>Estimates every model at every origin of a plan, in parallel. The results depend on neither the threads nor the cache.</summary>
internal sealed class Backtester
{
    // The forecast's path is shown through one quarter and the month after it, at most weekly.
    private const int PathMonths = 4;
    private const int PathSteps = 18;

    private readonly BacktestPlan plan;
    private readonly IReadOnlyList<PlannedModel> models;
    private readonly Estimator estimator;
    private readonly NewsDesk news;
    private readonly ParallelOptions parallel;

    public Backtester(BacktestPlan plan, IFitCache? cache = null, int threads = 1, CancellationToken cancellation = default)
    {
        this.plan = plan;
        models = PlannedModel.AllOf(plan);
        Targets = TargetFormulas.Of(plan.Timeline, plan.Models);
        Outturns = new Outturns(plan.Timeline, plan.Scoring, Targets);
        var keys = new FitKeys(plan);
        estimator = new Estimator(plan, keys, Outturns, cache, cancellation);
        news = new NewsDesk(estimator, keys, cache);
        parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
    }

    public IReadOnlyDictionary<string, Formula> Targets { get; }

    public Outturns Outturns { get; }

    /// <inheritdoc cref="Estimator.Estimated" />
    public int Estimated => estimator.Estimated;

    /// <inheritdoc cref="Estimator.EstimationTime" />
    public TimeSpan EstimationTime => estimator.EstimationTime;

    public IEnumerable<string> Warnings => news.Failures.Order(StringComparer.Ordinal);

    /// <summary>The layers of models, each of which needs only those before it.</summary>
    public IEnumerable<int> Depths => models.Select(model => model.Depth).Distinct().Order();

    // The run's own origin is left out of shared work, as the run needs it in detail.
    private List<DateOnly> Earlier => [.. plan.Origins.Where(origin => origin != plan.Origin)];

    /// <summary>How many of a layer's fits at the backtest's origins the cache lacks.</summary>
    public int Missing(int depth) => models.Where(model => model.Depth == depth).Sum(model => Earlier.Count(origin => !estimator.IsCached(model, origin)));

    /// <summary>Estimates one of several shares of those fits into the cache. A chain is never split, and chains that start together stay together.</summary>
    public void RunPart(int depth, int part, int parts)
    {
        var chains = Chains(models.Where(model => model.Depth == depth), Earlier).GroupBy(chain => chain.Origins[0]).Where((_, position) => position % parts == part);
        ForEach([.. chains.SelectMany(together => together)], chain =>
        {
            foreach (var origin in chain.Origins.Where(origin => !estimator.IsCached(chain.Model, origin)))
            {
                estimator.Result(chain.Model, origin);
            }
        });
    }

    /// <param name="progress">Told the number of fits done and their total, from any thread.</param>
    public BacktestResult Run(Action<int, int>? progress = null)
    {
        List<DateOnly> origins = [.. plan.Origins.Union([plan.Origin, plan.Since ?? plan.Origin]).Order()];
        var current = new ConcurrentDictionary<PlannedModel, ModelResult>();
        var done = 0;
        foreach (var layer in models.GroupBy(model => model.Depth).OrderBy(layer => layer.Key))
        {
            ForEach(Chains(layer, origins), chain =>
            {
                foreach (var origin in chain.Origins)
                {
                    _ = origin == plan.Origin ? current[chain.Model] = estimator.Detailed(chain.Model, origin) : estimator.Result(chain.Model, origin);
                    progress?.Invoke(Interlocked.Increment(ref done), models.Count * origins.Count);
                }
            });
        }

        List<DateOnly> path = [.. plan.Origins.Where(origin => origin < plan.Origin && origin >= plan.Origin.AddMonths(-PathMonths)).TakeLast(PathSteps), plan.Origin];
        return new BacktestResult(
            plan.Origin,
            [.. models.Select(model => RunOf(model, plan.Origin) with { Result = current[model] })],
            [.. models.SelectMany(model => plan.Origins.Select(origin => RunOf(model, origin)))],
            Explain(plan.Since is { } since ? [since, plan.Origin] : []))
        {
            Previous = plan.Since is null ? [] : [.. models.Select(model => RunOf(model, plan.Since.Value))],
            NewsPath = Explain(path),
        };
    }

    // A chain is estimated in order on one thread: a calendar year of a model that warm-starts, else a single origin.
    private static List<(PlannedModel Model, DateOnly[] Origins)> Chains(IEnumerable<PlannedModel> layer, List<DateOnly> origins) =>
    [
        .. layer.SelectMany(model => origins
                .GroupBy(origin => model.Settings.WarmStarts is null ? origin.DayNumber : origin.Year)
                .Select(chain => (Model: model, Origins: chain.ToArray())))
            .OrderBy(chain => chain.Origins.Length == 1)
            .ThenByDescending(chain => chain.Origins[0]),
    ];

    private ModelRun RunOf(PlannedModel model, DateOnly origin) => new(model.Name, origin, Timeline.InformationAt(model.Sources, origin), estimator.Result(model, origin));

    private List<NewsStep> Explain(List<DateOnly> origins)
    {
        var steps = models.Where(model => model.Settings is IExplainsNews).SelectMany(model => origins.Zip(origins.Skip(1), (since, origin) => (model, since, origin))).ToList();
        ForEach(steps, step => news.Between(step.model, step.since, step.origin));
        return [.. steps.Select(step => news.Between(step.model, step.since, step.origin)).Where(step => step.Items.Count > 0)];
    }

    private void ForEach<T>(List<T> work, Action<T> action)
    {
        try
        {
            Parallel.ForEach(Partitioner.Create(work, EnumerablePartitionerOptions.NoBuffering), parallel, action);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
