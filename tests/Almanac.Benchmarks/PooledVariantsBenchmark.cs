using System.Diagnostics;
using Almanac.Testing;

namespace Almanac.Benchmarks;

/// <summary>Twelve pooled, drifting and combined models over 26 origins, as a whole process of the published product with an empty home.</summary>
internal sealed class PooledVariantsBenchmark : IBenchmark
{
    private const int Runs = 3;

    public string Name => "pooled-variants";

    public async Task RunAsync(TextWriter output)
    {
        var pipeline = Path.GetFullPath(Path.Combine(Folders.Root, "..", "shared", "acceptance", "cases", "pooled-variants", "pipeline.yaml"));
        if (Environment.GetEnvironmentVariable("ALMANAC") is not { } almanac || !File.Exists(pipeline))
        {
            await output.WriteLineAsync("Skipped: this needs the reference data in ../shared, and ALMANAC set to the path of a published `almanac`.");
            return;
        }

        List<(double Start, double Run)> runs = [];
        for (var run = 0; run < Runs; run++)
        {
            using var scratch = new Scratch();
            runs.Add((await SecondsAsync(almanac, "--version"), await SecondsAsync(almanac, "run", pipeline, "--home", scratch.Folder, "--csv")));
        }

        var (start, whole) = (runs.Min(run => run.Start), runs.Min(run => run.Run));
        await output.WriteLineAsync($"| Seconds, best of {Runs} | Aim | Against only starting the process |\n|---|---|---|");
        await output.WriteLineAsync($"| {whole:F2} | under 3 | {whole / start:F1} |");
    }

    private static async Task<double> SecondsAsync(string almanac, params string[] arguments)
    {
        var start = new ProcessStartInfo(almanac, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["DATA"] = Folders.Reference;
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException(printed[1]);
    }
}
