using System.Diagnostics;
using System.Text.Json;
using Almanac.Models;
using Almanac.Models.Tests.Components;
using Almanac.Testing;

namespace Almanac.Benchmarks;

/// <summary>
/// <c>type: components</c> against statsmodels' UnobservedComponents, each with its defaults and on one thread: a fit, standard
/// errors, smoothed states and a forecast. Both sides give their best time after warming up.
/// </summary>
internal sealed class ComponentsBenchmark : IBenchmark
{
    public string Name => "components";

    public async Task RunAsync(TextWriter output)
    {
        var script = Path.Combine(Folders.Root, "tests", "reference", "unobserved_components.py");
        var start = new ProcessStartInfo("/usr/bin/python3", [script, "--time"])
        {
            RedirectStandardOutput = true,
            Environment = { ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        using var python = Process.Start(start)!;
        using var peer = JsonDocument.Parse(await python.StandardOutput.ReadToEndAsync());
        await output.WriteLineAsync(
            "| Model | Almanac, ms | statsmodels, ms | Times faster | Log-likelihood above statsmodels' | Steps |\n|---|---|---|---|---|---|");
        foreach (var (name, (settings, context)) in ComponentsCases.All())
        {
            var theirs = peer.RootElement.GetProperty(name);
            var (seconds, peerSeconds, fit) = (BestTime(settings, context), theirs.GetProperty("seconds").GetDouble(), settings.Run(context).Fits[0]);
            var gain = fit.LogLikelihood - theirs.GetProperty("log_likelihood").GetDouble();
            await output.WriteLineAsync(
                $"| {name} | {1000 * seconds:0.00} | {1000 * peerSeconds:0.0} | {peerSeconds / seconds:0.0} | {gain:0.000000} | {fit.Iterations} |");
        }
    }

    private static double BestTime(ModelSettings settings, ModelContext context)
    {
        var best = double.PositiveInfinity;
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 2;)
        {
            var one = Stopwatch.StartNew();
            settings.Run(context);
            best = Math.Min(best, one.Elapsed.TotalSeconds);
        }

        return best;
    }
}
