using System.Collections.Concurrent;
using System.Diagnostics;
using Almanac.Models;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Backtests;

/// <summary>Gives a model's result at an origin, from the cache or by estimating it on what was known then.</summary>
internal sealed class Estimator(BacktestPlan plan, FitKeys keys, Outturns outturns, IFitCache? cache, CancellationToken cancellation)
{
    // Work goes origin by origin, so a few snapshots let models share evaluated formulas without holding every vintage in memory.
    private const int SnapshotsKept = 8;

    private readonly ConcurrentDictionary<(PlannedModel, DateOnly), ModelResult> results = new();
    private readonly List<Snapshot> snapshots = [];
    private int estimated;
    private long ticks;

    /// <summary>The fits that were not in the cache.</summary>
    public int Estimated => estimated;

    /// <summary>Their time, added over threads.</summary>
    public TimeSpan EstimationTime => TimeSpan.FromTicks(ticks);

    /// <summary>The result without details, which is all that other fits and the backtest may use.</summary>
    public ModelResult Result(PlannedModel model, DateOnly origin) =>
        results.GetOrAdd((model, origin), _ => cache?.Load<ModelResult>(keys.Of(model, origin)) ?? Estimate(model, origin, detailed: false));

    public bool IsCached(PlannedModel model, DateOnly origin) => cache?.Has(keys.Of(model, origin)) == true;

    public ModelResult Detailed(PlannedModel model, DateOnly origin)
    {
        var key = FitKeys.Hash(keys.Of(model, origin), "detailed");
        if (cache?.Load<ModelResult>(key) is not { } result)
        {
            result = Estimate(model, origin, detailed: true);
            cache?.Store(key, result);
        }

        // Asking for the plain fit too keeps it from being pruned as unused, since the next run needs it.
        results[(model, origin)] = cache?.Load<ModelResult>(keys.Of(model, origin)) ?? Plain(result);
        return result;
    }

    public ModelContext Context(PlannedModel model, DateOnly origin)
    {
        var previous = keys.WarmStartOf(model, origin);
        var warmStart = previous is null ? null : Result(model, previous.Value).State;
        return new ModelContext(SnapshotAt(origin))
        {
            Horizon = model.Settings.Horizon ?? plan.Horizon,
            Sample = (model.Settings.Sample ?? plan.Sample).At(origin),
            Inputs = model.Needs.ToDictionary(need => new ModelName(need.Name), need => Result(need, origin)),
            Record = model.Needs.Where(_ => model.Settings.ReadsRecord).ToDictionary(need => new ModelName(need.Name), IReadOnlyList<PastForecast> (need) => RecordOf(need, origin)),
            WarmStart = warmStart,
            Reestimate = warmStart is null || IsRefit(model.Settings.WarmStarts, previous!.Value, origin),
            Cancellation = cancellation,
        };
    }

    private static bool IsRefit(RefitInterval? interval, DateOnly previous, DateOnly origin) => interval switch
    {
        RefitInterval.Month => previous.Month != origin.Month,
        RefitInterval.Quarter => Period.Containing(previous, Frequency.Quarterly) != Period.Containing(origin, Frequency.Quarterly),
        RefitInterval.Year => false,
        _ => true,
    };

    private static ModelResult Plain(ModelResult result) => new()
    {
        Forecasts = result.Forecasts,
        Fits = result.Fits,
        State = result.State,
        Weights = [.. result.Weights.Where(weight => weight.Kind != WeightKind.Pooling)],
    };

    // Details never change a forecast, so tonight's detailed fit also serves tomorrow's news and backtest.
    private ModelResult Estimate(PlannedModel model, DateOnly origin, bool detailed)
    {
        cancellation.ThrowIfCancellationRequested();
        var context = Context(model, origin) with { Detailed = detailed };
        var started = Stopwatch.GetTimestamp();
        var result = GuardedFit.Run(model.Settings, context);
        Interlocked.Add(ref ticks, Stopwatch.GetElapsedTime(started).Ticks);
        Interlocked.Increment(ref estimated);
        var plain = Plain(result);
        cache?.Store(keys.Of(model, origin), plain);
        return detailed ? result : plain;
    }

    private List<PastForecast> RecordOf(PlannedModel model, DateOnly origin)
    {
        List<PastForecast> record = [];
        foreach (var earlier in plan.Origins.Take(keys.OriginsBefore(origin)))
        {
            foreach (var path in Result(model, earlier).Forecasts)
            {
                for (var step = 0; step < path.Steps.Count; step++)
                {
                    if (outturns.Find(path.Variable, path.Unit, path.First + step, origin) is { } actual)
                    {
                        record.Add(new PastForecast(path.Variable, path.Unit, earlier, path.First + step, path.FirstHorizon + step, path.Steps[step], actual));
                    }
                }
            }
        }

        return record;
    }

    private Snapshot SnapshotAt(DateOnly origin)
    {
        lock (snapshots)
        {
            var snapshot = snapshots.Find(kept => kept.Origin == origin) ?? plan.Timeline.At(origin);
            snapshots.Remove(snapshot);
            snapshots.Add(snapshot);
            snapshots.RemoveRange(0, Math.Max(0, snapshots.Count - SnapshotsKept));
            return snapshot;
        }
    }
}
