using System.Diagnostics;
using Almanac.Models;
using Almanac.Testing;

namespace Almanac.Benchmarks;

/// <summary>
/// An EM iteration against statsmodels' DynamicFactorMQ on 128 series, 420 months and 4 factors, in CPU time on one thread. Our time is a
/// whole fit's, starting values and forecast included, over its E-steps. A process's first fit also pays for compiling the code.
/// </summary>
internal sealed class FactorBenchmark : IBenchmark
{
    public string Name => "factor";

    public async Task RunAsync(TextWriter output)
    {
        using var scratch = new Scratch();
        var plan = (await FredMdFactors.IngestAsync(scratch, "2019-12.csv", new DateOnly(2019, 12, 31)))();
        var context = new ModelContext(plan.Timeline.At(plan.Origin)) { Sample = plan.Sample.At(plan.Origin) };
        double Milliseconds(ModelSettings settings)
        {
            var started = Environment.CpuUsage.TotalTime;
            var steps = settings.Run(context).Fits[0].Iterations!.Value;
            return (Environment.CpuUsage.TotalTime - started).TotalMilliseconds / steps;
        }

        var ours = plan.Models.Select(model => (model.Key, Times: Enumerable.Range(0, 6).Select(_ => Milliseconds(model.Value)).ToList())).ToList();
        var megabytes = Process.GetCurrentProcess().PeakWorkingSet64 >> 20;
        using var peer = await AgainstStatsmodels.RunAsync("dynamic_factor.py", "--time", Folders.Reference);
        await output.WriteLineAsync(
            "| Own terms | Almanac, ms an E-step | In its first fit | statsmodels, ms | Times faster | In its first fit |\n|---|---|---|---|---|---|");
        foreach (var (name, times) in ours)
        {
            var theirs = 1000 * peer.RootElement.GetProperty(name).GetDouble();
            await output.WriteLineAsync($"| {name} | {times.Min():0.00} | {times[0]:0.00} | {theirs:0} | {theirs / times.Min():0} | {theirs / times[0]:0} |");
        }

        var peerMegabytes = peer.RootElement.GetProperty("megabytes").GetDouble();
        await output.WriteLineAsync($"\nPeak memory: this process {megabytes} MB, earlier benchmarks included; statsmodels {peerMegabytes:0} MB.");
    }
}
