using Almanac.Pipelines;
using Almanac.Pipelines.Storage;
using Almanac.Series.Settings;
using Almanac.Worker.Hosting;
using Almanac.Worker.Scheduling;

namespace Almanac.Worker.Monitoring;

internal sealed record Metric(string Name, string Help)
{
    public bool IsCounter => Name.EndsWith("_total", StringComparison.Ordinal);
}

internal sealed record Sample(Metric Metric, double Value, params (string Name, string Value)[] Labels);

/// <summary>What the worker reports. Gauges are read from the ledger and the runs, so they survive a restart and agree on all nodes.</summary>
internal sealed class Metrics(Installation installation, Catalogue catalogue, Supervisor supervisor, EventCounts counts)
{
    private static readonly Metric Build = new("almanac_build_info", "Always 1, with the version as a label.");
    private static readonly Metric Free = new("almanac_home_free_bytes", "Free space on the disk that holds the home.");
    private static readonly Metric Rejected = new("almanac_pipeline_file_rejected", "1 for each pipeline file whose present text is not in use.");
    private static readonly Metric Events = new("almanac_events_total", "Finished runs, warnings and errors that this process has logged.");
    private static readonly Metric Next = new("almanac_next_run_timestamp_seconds", "When the next run is due.");
    private static readonly Metric Success = new("almanac_last_success_timestamp_seconds", "When a run last published or found nothing new; 0 if never.");
    private static readonly Metric Status = new("almanac_last_run_status", "1 for the status of the last finished run, 0 for the others.");
    private static readonly Metric Duration = new("almanac_last_run_duration_seconds", "How long the last finished run took.");
    private static readonly Metric Warning = new("almanac_warning", "1 for each kind of warning that stands.");
    private static readonly Metric Published = new("almanac_last_publication_timestamp_seconds", "When the newest published run started.");
    private static readonly Metric Step = new("almanac_step_duration_seconds", "How long each step of the newest published run took.");
    private static readonly Metric Age = new("almanac_data_age_seconds", "Time since the date of the vintage that the newest published run read.");

    public static IReadOnlyList<Metric> All { get; } = [Build, Free, Rejected, Events, Next, Success, Status, Duration, Warning, Published, Step, Age];

    public async Task<IReadOnlyList<Sample>> ReadAsync(CancellationToken cancellation)
    {
        List<Sample> samples =
        [
            new(Build, 1, ("version", Product.Version)),
            new(Free, new DriveInfo(installation.Home.Folder).AvailableFreeSpace),
            .. catalogue.Rejected.Keys.Select(file => new Sample(Rejected, 1, ("file", Path.GetFileName(file)))),
            .. counts.All.Select(count => new Sample(Events, count.Value, ("pipeline", count.Key.Pipeline), ("event", count.Key.Event))),
        ];
        using var ledger = Ledger.Open(installation.Home);
        foreach (var name in catalogue.Pipelines.Select(pipeline => pipeline.Name))
        {
            var next = await supervisor.NextRunAsync(name, cancellation);
            var manifest = new RunArchive(installation.Home, name).Manifests().FirstOrDefault();
            IEnumerable<Sample> own = [.. next is null ? [] : new Sample[] { new(Next, next.Value.ToUnixTimeSeconds()) }, .. OfAttempts(ledger, name), .. OfRun(manifest)];
            samples.AddRange(own.Select(sample => sample with { Labels = [("pipeline", name), .. sample.Labels] }));
        }

        return samples;
    }

    private static IEnumerable<Sample> OfAttempts(Ledger ledger, string pipeline)
    {
        var success = ledger.Newest(pipeline, LedgerEntry.Finished.Except([RunStatus.Failed]));
        yield return new(Success, success?.Started.AddSeconds(success.Seconds ?? 0).ToUnixTimeSeconds() ?? 0);
        if (ledger.Newest(pipeline, LedgerEntry.Finished) is { } last)
        {
            yield return new(Duration, last.Seconds ?? 0);
            foreach (var status in LedgerEntry.Finished)
            {
                yield return new(Status, status == last.Status ? 1 : 0, ("status", Spelling.Of(status)));
            }
        }

        foreach (var name in success?.Warnings ?? [])
        {
            yield return new(Warning, 1, ("event", name));
        }
    }

    private IEnumerable<Sample> OfRun(Manifest? run) => run is null ? [] :
    [
        new(Published, run.Started.ToUnixTimeSeconds()),
        .. run.Seconds.Select(step => new Sample(Step, step.Value, ("step", step.Key))),
        .. run.Sources.Where(source => source.Value.Vintage is not null).Select(source => new Sample(
            Age, Math.Round((installation.Clock.GetUtcNow().UtcDateTime - source.Value.Vintage!.Value.ToDateTime(default)).TotalSeconds), ("source", source.Key))),
    ];
}
