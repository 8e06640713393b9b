using Almanac.Data.Cells;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.External;
using Almanac.Pipelines.Storage;
using Almanac.Reports;
using Almanac.Series;
using Microsoft.Extensions.Logging;

namespace Almanac.Pipelines.Running;

/// <summary>A table of a replayed run. <paramref name="Difference"/> is null if it is the same as the published one.</summary>
internal sealed record ReplayedTable(string Name, string? Difference);

/// <summary>Makes a published run again from its manifest and the vintage store, without the pipeline's file, its sources or the cache.</summary>
internal static class Replay
{
    // The one column that two runs need not agree on.
    private const string Timings = "seconds";

    /// <summary>Writes the tables to <see cref="RunOptions.Out"/>, and compares them with those in <paramref name="runFolder"/>.</summary>
    /// <exception cref="InputException">The manifest cannot be read, or the store does not hold what the run saw.</exception>
    public static async Task<IReadOnlyList<ReplayedTable>> RunAsync(string runFolder, RunOptions options, ILogger logger, CancellationToken cancellation)
    {
        options.Home.RequireKnownFormat();
        var manifest = Manifest.Read(runFolder);
        var pipeline = ExternalFiles.Load(PipelineOf(manifest, runFolder) with { Folder = Path.GetFullPath(manifest.PipelineFolder, options.Home.Folder) }, TimeProvider.System);
        var plan = await RunInputs.Of(manifest).PlanAsync(pipeline, options.Home);
        if (ExternalFiles.Digests(pipeline, plan.AsOf).FirstOrDefault(file => file.Value != manifest.ExternalForecasts?.GetValueOrDefault(file.Key)).Key is { } changed)
        {
            throw new InputException($"the file of the external model '{changed}' no longer holds the forecasts that this run read; put that version back");
        }

        foreach (var source in plan.Timeline.Sources)
        {
            if (manifest.Sources[source.Name] is { Vintage: { } vintage } seen && !(source.History.Vintages.Contains(vintage) && source.History.Digest(vintage) == seen.Digest))
            {
                throw new InputException($"the store of '{source.Name}' in {options.Home} is not the one that this run read; name the run's own home with --home");
            }
        }

        var log = new RunLog(logger, TimeProvider.System, manifest.Pipeline);
        log.Begin(manifest.Run);
        var computed = await Computation.OfAsync(plan, cache: null, options.Threads, log, share: null, cancellation);
        await TableFiles.WriteAsync(computed.Tables, options.Out!, options.Csv, cancellation);
        var hashes = RunArchive.Hashes(options.Out!);
        return
        [
            .. manifest.Files.Where(file => Path.GetExtension(file.Key) == ".parquet").Select(file => new ReplayedTable(
                Path.GetFileNameWithoutExtension(file.Key),
                hashes.GetValueOrDefault(file.Key) == file.Value ? null : Difference(Path.Combine(runFolder, file.Key), file.Value, Path.Combine(options.Out!, file.Key)))),
        ];
    }

    // What the manifest leaves out is only needed to download.
    private static Pipeline PipelineOf(Manifest manifest, string runFolder)
    {
        var (pipeline, problems) = PipelineReader.Parse(
            manifest.Settings.ToJsonString(),
            Path.Combine(runFolder, Manifest.FileName),
            name => Environment.GetEnvironmentVariable(name) ?? Secrets.Hidden);
        return problems.Count == 0 ? pipeline! : throw new InputException(
            $"run {manifest.Run} was made by Almanac {manifest.Version}, and this version does not accept its settings:\n{string.Join('\n', problems)}");
    }

    private static string? Difference(string published, string hash, string replayed)
    {
        if (!File.Exists(replayed) || !File.Exists(published) || RunArchive.HashOf(published) != hash)
        {
            return File.Exists(replayed) ? "differs from the manifest's hash, and the published file is damaged" : "is not written by this version";
        }

        var (before, after) = (Cells(published), Cells(replayed));
        if (before.Count != after.Count || !before[0].SequenceEqual(after[0]))
        {
            return before.Count != after.Count ? $"has {after.Count - 1} rows, not {before.Count - 1}" : "has other columns";
        }

        var changed = before.Zip(after).SelectMany(rows => rows.First.Zip(rows.Second, before[0])).Where(cell => cell.First != cell.Second && cell.Third != Timings).ToList();
        var largest = changed.Select(cell => double.TryParse(cell.First, out var one) && double.TryParse(cell.Second, out var other) ? Math.Abs(one - other) : 0)
            .DefaultIfEmpty().Max();
        return changed.Count == 0 ? null
            : $"differs in {changed.Count} cells of {string.Join(", ", changed.Select(cell => cell.Third).Distinct())}{(largest > 0 ? $", by up to {largest:G3}" : "")}";
    }

    private static List<string[]> Cells(string file)
    {
        var sheet = ParquetCells.Read(file, File.ReadAllBytes(file));
        return [.. Enumerable.Range(0, sheet.Rows).Select(row => Enumerable.Range(0, sheet.Columns).Select(column => sheet.Text(row, column)).ToArray())];
    }
}
