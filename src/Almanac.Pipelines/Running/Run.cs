using Almanac.Data;
using Almanac.Evaluation.Backtests;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.External;
using Almanac.Pipelines.Storage;
using Almanac.Reports;

namespace Almanac.Pipelines.Running;

/// <summary>The steps of one run, under the pipeline's lock: ingest, plan, estimate, score, publish.</summary>
internal sealed class Run(Pipeline pipeline, RunOptions options, RunArchive archive, string id, RunLog log, TimeProvider clock)
{
    private readonly DateTimeOffset started = clock.GetUtcNow();

    public async Task<RunOutcome> ExecuteAsync(CancellationToken cancellation)
    {
        var ingested = await log.StepAsync("ingest", () => Ingestion.RunAsync(pipeline, options, log, clock, cancellation));
        var unreachable = ingested.Values.Any(source => source.Unreachable);
        var fingerprint = FitKeys.Hash(
        [
            Product.Build, pipeline.Recorded.ToJsonString(), $"{options.AsOf:O} {options.From:O} {options.To:O}",
            .. ingested.Values.Select(source => source.History.Vintages is [.., var newest] ? source.History.Digest(newest) : ""),
            .. ExternalFiles.Digests(pipeline, options.AsOf ?? DateOnly.MaxValue).Values,
        ]);
        if (!options.Force && archive.Manifests().FirstOrDefault() is { } last && StillStands(last, fingerprint))
        {
            archive.PointLatestAt(last.Run); // The last run may have been killed between publishing and moving the link.
            return new RunOutcome(archive.FolderOf(last.Run), last, null, unreachable || last.FailedModels.Count > 0);
        }

        var plan = Planner.Plan(pipeline, ingested.ToDictionary(source => source.Key, source => source.Value.History), options, archive.Manifests().Select(run => run.Origin));
        if (plan.Origins.Count == 0 && (pipeline.Settings.Backtest is not null || (options.From ?? options.To) is not null))
        {
            log.Warn([new RunWarning("backtest_incomplete", $"The backtest has no origin up to {plan.AsOf:O}; give it an earlier 'from' or a shorter step in 'every'.")]);
        }

        var computed = await Computation.OfAsync(plan, new FitCache(options.Home.Cache(pipeline.Name)), options.Threads, log, cancellation);
        var sources = ingested.ToDictionary(source => source.Key, source => Seen(plan, source.Key, source.Value));
        var report = ReportOf(plan, computed, sources);
        var staging = await log.StepAsync("write", async () =>
        {
            var folder = archive.Stage();
            await RunFiles.WriteAsync(report, folder, options, cancellation);
            return folder;
        });

        var manifest = ManifestOf(plan, computed, sources, fingerprint, staging);
        manifest.Write(staging);
        return new RunOutcome(archive.Publish(id), manifest, report, unreachable || manifest.FailedModels.Count > 0);
    }

    private bool StillStands(Manifest last, string fingerprint) => last.Fingerprint == fingerprint
        && (!options.Csv || last.Files.ContainsKey("forecasts.csv"))
        && RunArchive.Hashes(archive.FolderOf(last.Run)) is var found && last.Files.All(file => found.GetValueOrDefault(file.Key) == file.Value);

    private static ManifestSource Seen(BacktestPlan plan, string name, IngestResult ingested)
    {
        var vintage = plan.Timeline.Sources.First(source => source.Name == name).VintageRead(plan.Origin);
        return new ManifestSource(
            ingested.StoreVersion,
            ingested.History.Vintages.Count(date => date <= plan.AsOf || date == vintage),
            vintage,
            vintage is null ? null : ingested.History.Digest(vintage.Value),
            ingested.Files.DistinctBy(file => file.Name).ToDictionary(file => file.Name, file => file.Sha256));
    }

    private RunReport ReportOf(BacktestPlan plan, Computation computed, Dictionary<string, ManifestSource> sources) => new()
    {
        Pipeline = pipeline.Name,
        Description = pipeline.Settings.Description,
        RunId = id,
        Version = Product.Version,
        Started = started,
        Models = plan.Models,
        Headline = pipeline.Settings.Headline?.Text ?? (plan.Models.ContainsKey("headline") ? "headline" : null),
        Scoring = plan.Scoring,
        Timeline = plan.Timeline,
        Results = computed.Results,
        Tables = computed.Tables,
        Warnings = [.. log.Warnings.Select(warning => warning.Message)],
        Provenance =
        [
            new("Pipeline file", $"{Path.GetFileName(pipeline.File)}, SHA-256 {pipeline.Sha256[..12]}"),
            .. sources.Select(source => KeyValuePair.Create(
                $"Source {source.Key}", source.Value.Vintage is { } vintage ? $"vintage of {vintage:O}; {source.Value.Vintages} in the store" : "no vintage yet")),
            new("Outturn", $"{plan.Scoring.Outturn}"),
            .. pipeline.Settings.Sources.Values.Where(source => source.Fred is not null).Take(1).Select(_ => KeyValuePair.Create("FRED", Data.Services.FredService.Notice)),
        ],
    };

    private Manifest ManifestOf(BacktestPlan plan, Computation computed, Dictionary<string, ManifestSource> sources, string fingerprint, string folder) => new()
    {
        Format = Manifest.CurrentFormat,
        Version = Product.Version,
        Pipeline = pipeline.Name,
        Run = id,
        Started = started,
        Origin = plan.Origin,
        Since = plan.Since,
        AsOf = options.AsOf,
        From = options.From,
        To = options.To,
        Fingerprint = fingerprint,
        PipelineSha256 = pipeline.Sha256,
        Settings = pipeline.Recorded,
        Sources = sources,
        ExternalForecasts = ExternalFiles.Digests(pipeline, plan.AsOf),
        FailedModels = ModelWarnings.FailedModels(computed.Results),
        Warnings = [.. log.Warnings.Select(warning => warning.Message)],
        Estimated = computed.Estimated,
        Seconds = new OrderedDictionary<string, double>(log.Seconds) { ["total"] = log.Elapsed },
        Files = RunArchive.Hashes(folder),
    };
}
