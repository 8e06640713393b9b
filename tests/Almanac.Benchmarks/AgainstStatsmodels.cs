using System.Diagnostics;
using System.Text.Json;
using Almanac.Models;
using Almanac.Testing;

namespace Almanac.Benchmarks;

/// <summary>Times models against a script in tests/reference that prints each case's seconds and log-likelihood as JSON.</summary>
internal static class AgainstStatsmodels
{
    public static async Task CompareAsync(TextWriter output, string scriptName, IEnumerable<KeyValuePair<string, (ModelSettings, ModelContext)>> cases)
    {
        using var peer = await RunAsync(scriptName, "--time");
        await output.WriteLineAsync(
            "| Model | Almanac, ms | statsmodels, ms | Times faster | Log-likelihood above statsmodels' | Steps |\n|---|---|---|---|---|---|");
        foreach (var (name, (settings, context)) in cases)
        {
            var theirs = peer.RootElement.GetProperty(name);
            var (seconds, peerSeconds, fit) = (BestTime(settings, context), theirs.GetProperty("seconds").GetDouble(), settings.Run(context).Fits[0]);
            var gain = fit.LogLikelihood - theirs.GetProperty("log_likelihood").GetDouble();
            await output.WriteLineAsync(
                $"| {name} | {1000 * seconds:0.00} | {1000 * peerSeconds:0.0} | {peerSeconds / seconds:0.0} | {gain:0.000000} | {fit.Iterations} |");
        }
    }

    /// <summary>What a script prints, run on one thread.</summary>
    public static async Task<JsonDocument> RunAsync(string scriptName, params string[] arguments)
    {
        // Debian's statsmodels falls back on the reference BLAS, which is many times slower and would flatter us.
        if (!Directory.EnumerateDirectories("/usr/lib", "*-linux-gnu").SelectMany(folder => Directory.EnumerateFiles(folder, "libopenblas.so*")).Any())
        {
            throw new InvalidOperationException("A fair comparison needs OpenBLAS: apt-get install python3-statsmodels libopenblas0-pthread");
        }

        var script = Path.Combine(Folders.Root, "tests", "reference", scriptName);
        var start = new ProcessStartInfo("/usr/bin/python3", [script, .. arguments])
        {
            RedirectStandardOutput = true,
            Environment = { ["OPENBLAS_NUM_THREADS"] = "1" },
        };

        // An environment that pins OpenBLAS to an older processor would flatter us.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        using var python = Process.Start(start)!;
        return JsonDocument.Parse(await python.StandardOutput.ReadToEndAsync());
    }

    // Processor time, as in the scripts, so that other work on the machine counts against neither side.
    private static double BestTime(ModelSettings settings, ModelContext context)
    {
        static double Used() => Environment.CpuUsage.TotalTime.TotalSeconds;
        var best = double.PositiveInfinity;
        for (var first = Used(); Used() - first < 2;)
        {
            var before = Used();
            settings.Run(context);
            best = Math.Min(best, Used() - before);
        }

        return best;
    }
}
