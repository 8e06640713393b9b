using Almanac.Evaluation.Backtests;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Storage;
using Almanac.Series.Vintages;

namespace Almanac.Pipelines.Running;

/// <summary>With its pipeline, all that settles a run's plan: enough to make it again on another node, or years later.</summary>
internal sealed record RunInputs(IReadOnlyDictionary<string, int> StoreVersions, DateOnly? AsOf, DateOnly? From, DateOnly? To, DateOnly? Since)
{
    public static RunInputs Of(Manifest run) => new(VersionsOf(run.Sources), run.AsOf, run.From, run.To, run.Since);

    public static Dictionary<string, int> VersionsOf(IReadOnlyDictionary<string, ManifestSource> sources) =>
        sources.ToDictionary(source => source.Key, source => source.Value.StoreVersion);

    /// <summary>Reads the vintage store as it was, and no source file.</summary>
    public async Task<BacktestPlan> PlanAsync(Pipeline pipeline, Home home)
    {
        Dictionary<string, ISourceHistory> histories = [];
        foreach (var (name, source) in pipeline.Settings.Sources)
        {
            histories[name] = await Data.Store.VintageStore.OpenAsync(home.Store(pipeline.Name, name), StoreVersions[name], source);
        }

        return Planner.Plan(pipeline, histories, new RunOptions(home) { AsOf = AsOf, From = From, To = To }, []) with { Since = Since };
    }
}
