using System.Diagnostics;
using Almanac.Evaluation.Backtests;
using Almanac.Models;
using Almanac.Testing;

namespace Almanac.Benchmarks;

/// <summary>The AR(1) factor model re-estimated on every FRED-MD vintage by the backtester, without a cache. It needs two idle cores.</summary>
internal sealed class FactorVintagesBenchmark : IBenchmark
{
    public string Name => "factor-vintages";

    public async Task RunAsync(TextWriter output)
    {
        using var scratch = new Scratch();
        var clock = Stopwatch.StartNew();
        var newPlan = await FredMdFactors.IngestAsync(scratch, "*.csv", new DateOnly(2021, 12, 31));
        await output.WriteLineAsync($"Ingesting the vintages, once, took {clock.Elapsed.TotalSeconds:0.0} s.\n");
        await output.WriteLineAsync(
            $"| Threads | Fits of {FredMdFactors.Steps} E-steps | Seconds | CPU seconds | Speed against one thread |\n|---|---|---|---|---|");
        double? alone = null;
        foreach (var threads in new[] { 1, 2 })
        {
            var plan = newPlan();
            plan = plan with { Models = new Dictionary<string, ModelSettings> { ["ar1"] = plan.Models["ar1"] } };
            var started = Environment.CpuUsage.TotalTime;
            clock.Restart();
            var result = new Backtester(plan, threads: threads).Run();
            var (seconds, cpu) = (clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - started).TotalSeconds);
            var fits = result.Past.Count(run => run.Result.Fits is [{ Iterations: FredMdFactors.Steps }]);
            await output.WriteLineAsync($"| {threads} | {fits} | {seconds:0.0} | {cpu:0.0} | {(alone ??= seconds) / seconds:0.00} |");
        }
    }
}
