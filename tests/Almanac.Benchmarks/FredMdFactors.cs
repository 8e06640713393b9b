using Almanac.Data;
using Almanac.Evaluation.Backtests;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series.Vintages;
using Almanac.Testing;

namespace Almanac.Benchmarks;

/// <summary>Four factors in FRED-MD and GDP from 1985, with exactly 200 E-steps a fit, planned as <c>almanac run</c> would.</summary>
internal static class FredMdFactors
{
    public const int Steps = 200;

    /// <param name="scratch">Holds the vintage store.</param>
    /// <param name="files">The FRED-MD vintages to read.</param>
    /// <param name="asOf">The last origin.</param>
    /// <returns>A maker of plans, which share no evaluated formula.</returns>
    public static async Task<Func<BacktestPlan>> IngestAsync(Scratch scratch, string files, DateOnly asOf)
    {
        var pipeline = PipelineReader.Read(scratch.Write("pipeline.yaml", $$"""
            name: fred-md
            sources:
              md: { path: "{{Folders.Reference}}/fred-md/{{files}}", apply_codes: true }
              rtdsm: { path: "{{Folders.Reference}}/rtdsm/routputMvQd.xlsx" }
            variables: { gdp: annualized(ROUTPUT) }
            sample: { from: 1985-01 }
            models:
              white: &model
                type: factor
                target: gdp
                series: [gdp, md.*]
                factors: 4
                order: 2
                outliers: 10
                method: em
                iterations: {{Steps}}
                tolerance: 0
              ar1: { <<: *model, specific: { ar: 1 } }
            backtest: { from: 1999-08, every: month }
            """));
        var histories = new Dictionary<string, ISourceHistory>();
        foreach (var (name, source) in pipeline.Settings.Sources)
        {
            var options = new IngestOptions { BaseFolder = pipeline.Folder, StoreFolder = scratch[name], Clock = TimeProvider.System, Offline = true };
            histories[name] = (await SourceIngestor.IngestAsync(name, source, options)).History;
        }

        return () => Planner.Plan(pipeline, histories, new RunOptions(new Home(scratch.Folder)) { AsOf = asOf }, []);
    }
}
