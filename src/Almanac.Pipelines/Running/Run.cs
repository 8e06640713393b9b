using Almanac.Data;
using Almanac.Evaluation.Backtests;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.External;
using Almanac.Pipelines.Storage;
using Almanac.Reports;

namespace Almanac.Pipelines.Running;

/// <summary>The steps of one run, under the pipeline's lock: ingest, plan, estimate, score, publish.</summary>
internal sealed class Run(Pipeline pipeline, RunOptions options, RunArchive archive, FitCache cache, Ledger ledger, RunLog log, TimeProvider clock)
{
    private readonly DateTimeOffset started = clock.GetUtcNow();
    private readonly string id = log.Run!;

    public async Task<RunOutcome> ExecuteAsync(CancellationToken cancellation)
    {
        log.Started();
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
            return new RunOutcome(archive.FolderOf(last.Run), last, null, unreachable);
        }

        var plan = Planner.Plan(pipeline, ingested.ToDictionary(source => source.Key, source => source.Value.History), options, EarlierOrigins());
        if (plan.Origins.Count == 0 && (pipeline.Settings.Backtest is not null || (options.From ?? options.To) is not null))
        {
            log.Warn([new RunWarning("backtest_incomplete", $"The backtest has no origin up to {plan.AsOf:O}; give it an earlier 'from' or a shorter step in 'every'.")]);
        }

        log.Warn(FormulaWarnings.Of(pipeline, plan));
        var sources = ingested.ToDictionary(source => source.Key, source => Seen(plan, source.Key, source.Value));
        var computed = await Computation.OfAsync(plan, cache, options.Threads, log, Sharing(plan, sources, cancellation), cancellation);
        WarnOf(computed);
        var report = ReportOf(plan, computed, sources);
        var staging = await log.StepAsync("write", async () =>
        {
            ledger.RequireConnected();
            var folder = archive.Stage(id);
            await RunFiles.WriteAsync(report, folder, options, cancellation);
            return folder;
        });

        var manifest = ManifestOf(plan, computed, sources, fingerprint, staging);
        return await log.Step("publish", () =>
        {
            manifest.Write(staging);
            ledger.RequireConnected(); // A node that has lost its session has lost its lock, and another may be publishing.
            return new RunOutcome(archive.Publish(id), manifest, report, unreachable);
        });
    }

    // A look back with --as-of, made after a run with newer data, is not what the next night should be compared with.
    private IEnumerable<DateOnly> EarlierOrigins() => archive.Manifests()
        .Where(run => options.AsOf is not null || run.AsOf is null
            || !archive.Manifests().Any(other => string.CompareOrdinal(other.Run, run.Run) < 0 && other.Origin > run.Origin))
        .Select(run => run.Origin);

    private Func<int, int, Task>? Sharing(BacktestPlan plan, Dictionary<string, ManifestSource> sources, CancellationToken cancellation)
    {
        var inputs = new RunInputs(RunInputs.VersionsOf(sources), options.AsOf, options.From, options.To, plan.Since);
        return options.Sharing is not { } sharing
            ? null
            : (depth, fits) => sharing.ShareAsync(new SharedLayer(pipeline.Name, id, pipeline.Sha256, Product.Build, inputs, depth), fits, log, cancellation);
    }

    private void WarnOf(Computation computed)
    {
        var settings = pipeline.Settings;
        var scored = computed.Tables.Backtest.Where(row => !settings.Scoring.Exclude.Any(range => range.Overlaps(row.Period)));
        log.Warn(ForecastWarnings.Jumps(computed.Results, settings.HeadlineModel, settings.Warnings));
        log.Warn(ForecastWarnings.BehindBenchmark(scored, settings.Scoring.Benchmark?.Text, settings.HeadlineModel, settings.Warnings));
        if (computed.Results.Current.All(run => run.Result.Forecasts.Count == 0) && settings.Sample.At(computed.Results.Origin).From is { } from)
        {
            var place = $"{Path.GetFileName(pipeline.File)}:{pipeline.Root.LineOf(["sample"])}";
            log.Warn([new RunWarning("model_skipped", $"{place}: 'sample' starts on {from:O}; if that leaves too few data, start it earlier.")]);
        }

        if (cache.Damaged > 0)
        {
            log.CacheDamaged(cache.Damaged);
        }
    }

    private bool StillStands(Manifest last, string fingerprint) => last.Fingerprint == fingerprint
        && (!options.Csv || last.Files.ContainsKey("forecasts.csv"))
        && !RunArchive.Damage(archive.FolderOf(last.Run), last).Any();

    private static ManifestSource Seen(BacktestPlan plan, string name, IngestResult ingested)
    {
        var vintage = plan.Timeline.Sources.First(source => source.Name == name).VintageRead(plan.Origin);
        return new ManifestSource(
            ingested.StoreVersion,
            ingested.History.Vintages.Count(date => date <= plan.AsOf || date == vintage),
            vintage,
            vintage is null ? null : ingested.History.Digest(vintage.Value),
            ingested.Files.DistinctBy(file => Secrets.Mask(file.Name)).ToDictionary(file => Secrets.Mask(file.Name), file => file.Sha256));
    }

    private RunReport ReportOf(BacktestPlan plan, Computation computed, Dictionary<string, ManifestSource> sources) => new()
    {
        Pipeline = pipeline.Name,
        Description = pipeline.Settings.Description is { } description ? Secrets.Mask(description) : null,
        RunId = id,
        Version = Product.Version,
        Started = started,
        Models = plan.Models,
        Headline = pipeline.Settings.HeadlineModel,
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
        PipelineFolder = Secrets.Mask(Path.GetRelativePath(options.Home.Folder, pipeline.Folder)),
        Settings = pipeline.Recorded,
        Sources = sources,
        ExternalForecasts = ExternalFiles.Digests(pipeline, plan.AsOf),
        FailedModels = ModelWarnings.FailedModels(computed.Results),
        Warnings = [.. log.Warnings.Select(warning => warning.Message)],
        WarningEvents = [.. log.Warnings.Select(warning => warning.Event).Distinct()],
        Estimated = computed.Estimated,
        Seconds = new OrderedDictionary<string, double>(log.Seconds) { ["total"] = log.Elapsed },
        Files = RunArchive.Hashes(folder),
    };
}
