using Almanac.Data;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Storage;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Running;

/// <summary>Brings a pipeline's sources up to date. The caller holds the pipeline's lock.</summary>
internal static class Ingestion
{
    public static string EventOf(SourceWarningKind kind) => $"source_{Spelling.Of(kind)}";

    public static async Task<IReadOnlyDictionary<string, IngestResult>> RunAsync(
        Pipeline pipeline, RunOptions options, RunLog log, TimeProvider clock, CancellationToken cancellation)
    {
        var sources = pipeline.Settings.Sources.ToList();
        var results = new IngestResult[sources.Count];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = cancellation };
        await Parallel.ForAsync(0, sources.Count, parallel, async (position, stop) =>
            results[position] = await SourceIngestor.IngestAsync(sources[position].Key, sources[position].Value, new IngestOptions
            {
                BaseFolder = pipeline.Folder,
                StoreFolder = options.Home.Store(pipeline.Name, sources[position].Key),
                Clock = clock,
                AcceptSetAside = options.AcceptSetAside,
                Units = pipeline.Settings.Units,
                Offline = options.Offline,
                Cancellation = stop,
            }));

        var ingested = new OrderedDictionary<string, IngestResult>(sources.Zip(results, (source, result) => KeyValuePair.Create(source.Key, result)));
        foreach (var (name, result) in ingested)
        {
            // A run must not outlast, in a power cut, the vintages that it was made from.
            Durable.FlushFolder(options.Home.Store(pipeline.Name, name), parents: 3);
            log.SourceIngested(name, result.History.Vintages.Count, result.NewVintages.Count);
            log.Warn(result.Warnings.Select(warning => new RunWarning(EventOf(warning.Kind), warning.Message)));
        }

        return ingested;
    }
}
