using System.Diagnostics;
using Almanac.Data;
using Almanac.Data.Store;
using Almanac.Testing;

namespace Almanac.Benchmarks;

/// <summary>Ingests a tenth of FRED-MD's vintages and then all of them, checks them again, and reads snapshots.</summary>
internal sealed class IngestionBenchmark : IBenchmark
{
    public string Name => "ingestion";

    public async Task RunAsync(TextWriter output)
    {
        var files = Directory.GetFiles(Path.Combine(Folders.Reference, "fred-md")).Order(StringComparer.Ordinal).ToList();

        // The first round only compiles the code. Every tenth file has the same mix of sizes as all.
        await MeasureAsync(files[..12]);
        var tenth = await MeasureAsync([.. files.Where((_, at) => at % 10 == 4)]);
        var all = await MeasureAsync(files);

        output.WriteLine("| Vintages | Files (MB) | Store (MB) | Ingest (s) | Ingest (CPU s) | Check again (s) | Open and first snapshot (ms) | Median "
            + "snapshot (ms) | Slowest snapshot (ms) |");
        output.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (var one in new[] { tenth, all })
        {
            output.WriteLine(
                $"| {one.Snapshots.Count} | {one.Input / 1e6:0} | {one.Store / 1e6:0.0} | {one.Ingest:0.00} | {one.Cpu:0.00} | {one.Again:0.000} "
                    + $"| {one.Cold:0} "
                + $"| {one.Snapshots[one.Snapshots.Count / 2]:0.0} | {one.Snapshots[^1]:0.0} |");
        }

        output.WriteLine($"\n{(double)all.Input / tenth.Input:0.0} times the data take {all.Cpu / tenth.Cpu:0.0} times the CPU time. The store is "
            + $"{100.0 * all.Store / all.Input:0.0}% of the files' size.");
        output.WriteLine($"A snapshot builds every series. The process's memory peaked at {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:0} MB.");
    }

    private static async Task<Measurement> MeasureAsync(List<string> files)
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["in"]);
        files.ForEach(file => File.CreateSymbolicLink(Path.Combine(scratch["in"], Path.GetFileName(file)), file));
        var options = new IngestOptions { BaseFolder = scratch.Folder, StoreFolder = scratch["store"] };
        var (clock, cpu) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        TimeSpan Lap()
        {
            var elapsed = clock.Elapsed;
            clock.Restart();
            return elapsed;
        }

        await SourceIngestor.IngestAsync("md", new() { Path = "in" }, options);
        var (ingest, used) = (Lap(), Environment.CpuUsage.TotalTime - cpu);
        await SourceIngestor.IngestAsync("md", new() { Path = "in" }, options);
        var again = Lap();
        var history = await VintageStore.OpenAsync(options.StoreFolder);
        double Snapshot(DateOnly vintage) => history.Read(vintage).Values.Sum(panel => panel.Units.Count) > 100
            ? Lap().TotalMilliseconds
            : throw new InvalidDataException("Series are missing.");
        var cold = Snapshot(history.Vintages[^1]);
        List<double> snapshots = [.. history.Vintages.Select(Snapshot).Order()];
        long Size(IEnumerable<string> paths) => paths.Sum(path => new FileInfo(path).Length);
        return new(Size(files), Size(Directory.GetFiles(options.StoreFolder)), ingest.TotalSeconds, used.TotalSeconds, again.TotalSeconds, cold, snapshots);
    }

    private sealed record Measurement(long Input, long Store, double Ingest, double Cpu, double Again, double Cold, List<double> Snapshots);
}
