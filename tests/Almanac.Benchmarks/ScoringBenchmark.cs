using System.Diagnostics;
using Almanac.Evaluation;
using Almanac.Evaluation.Tests;
using Almanac.Models.Distributions;
using MathNet.Numerics.Distributions;

namespace Almanac.Benchmarks;

/// <summary>Scoring runs on every run, cached fits or not, so its cost must grow no faster than the backtest.</summary>
internal sealed class ScoringBenchmark : IBenchmark
{
    private const int Models = 10;
    private const int Origins = 50;

    public string Name => "scoring";

    public async Task RunAsync(TextWriter output)
    {
        await output.WriteLineAsync($"{Models} models, {Origins} origins, two steps ahead, one thread.\n");
        await output.WriteLineAsync("| Units | Forecasts | CPU seconds | Cost of a forecast against the first row | Allocated MB |\n|---|---|---|---|---|");
        Measure(45);
        double? first = null;
        foreach (var units in new[] { 45, 180 })
        {
            var (forecasts, seconds, bytes) = Measure(units);
            first ??= seconds / forecasts;
            await output.WriteLineAsync($"| {units} | {forecasts} | {seconds:F2} | {seconds / forecasts / first:F2} | {bytes >> 20} |");
        }
    }

    private static (int Forecasts, double Seconds, long Bytes) Measure(int units)
    {
        var random = new Random(1);
        var trial = Trial.Of([.. Enumerable.Range(0, units).Select(_ => Normal.Samples(random, 2, 2).Take(Origins + 11).ToArray())]);
        trial = trial with { Origins = [.. Enumerable.Range(10, Origins)], Horizon = 2 };
        Predictive Forecast(int unit, int t, int horizon) => Predictive.StudentT(Normal.Sample(random, 2, 0.5), 2, t);
        trial = Enumerable.Range(0, Models).Aggregate(trial, (sofar, model) => sofar.With($"m{model}", Forecast).WithCurrent($"m{model}", Forecast));
        var input = trial.Input(new() { Benchmark = "m0" });
        var (started, allocated) = (Process.GetCurrentProcess().TotalProcessorTime, GC.GetTotalAllocatedBytes());
        var forecasts = Evaluator.Evaluate(input).Backtest.Count;
        return (forecasts, (Process.GetCurrentProcess().TotalProcessorTime - started).TotalSeconds, GC.GetTotalAllocatedBytes() - allocated);
    }
}
