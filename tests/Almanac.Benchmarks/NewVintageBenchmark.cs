using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Benchmarks;

/// <summary>What a night costs with no new data and with one new vintage, against a cold run of a long backtest.</summary>
internal sealed class NewVintageBenchmark : IBenchmark
{
    private const int Origins = 240;

    public string Name => "new-vintage";

    public async Task RunAsync(TextWriter output)
    {
        // The first pass only warms up the compiler, which would otherwise make the cold run look dearer than it is.
        await MeasureAsync(Origins / 10, TextWriter.Null);
        await MeasureAsync(Origins, output);
    }

    private static async Task MeasureAsync(int origins, TextWriter output)
    {
        using var site = new Site(origins);
        var pipeline = PipelineReader.Read(site.Write("gdp", """
              cycle: { type: arima, target: y, order: [2, 0, 1] }
              both: { type: combination, of: [ar, cycle] }
            backtest: { every: vintage }
            """));
        output.WriteLine($"Four models at {origins} monthly vintages, on one thread.\n");
        output.WriteLine("| Run | New fits | Estimation, s | Share of cold | Whole run, s |\n|---|--:|--:|--:|--:|");
        double? cold = null;
        foreach (var (name, added) in new[] { ("Cold", 0), ("No new data", 0), ("One new vintage", 1) })
        {
            site.AddVintages(added);
            var started = TimeProvider.System.GetTimestamp();
            var run = await new PipelineRunner(NullLogger.Instance, TimeProvider.System).RunAsync(pipeline, new(new Home(site.Home)) { Threads = 1 }, default);
            var (fits, seconds) = run.Report is null ? (0, 0) : (run.Manifest.Estimated, run.Manifest.Seconds["estimation"]);
            cold ??= seconds;
            output.WriteLine($"| {name} | {fits} | {seconds:0.000} | {seconds / cold:0.0%} | {TimeProvider.System.GetElapsedTime(started).TotalSeconds:0.00} |");
        }
    }
}
