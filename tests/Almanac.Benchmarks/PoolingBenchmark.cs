using System.Diagnostics;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Testing;
using MathNet.Numerics.Distributions;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Benchmarks;

/// <summary>Cold runs, from the data file to the report, of a panel over 50 origins. A country's cost must not grow with their number.</summary>
internal sealed class PoolingBenchmark : IBenchmark
{
    private const int Few = 45;
    private const int Many = 180;

    private static readonly string[] Variants =
    [
        "pooling: complete",
        "pooling: { gamma: auto }",
        "pooling: { gamma: auto, eta: auto }, tuning: { per: unit }",
        "pooling: { lindley_smith: auto }",
        "pooling: complete, coefficients: { drift: auto }",
        "pooling: { method: gls, covariance: diagonal }",
    ];

    public string Name => "pooling";

    public async Task RunAsync(TextWriter output)
    {
        await output.WriteLineAsync($"Eight coefficients, 50 origins, {Environment.ProcessorCount} threads. The aim for {Many} countries is under 10 s.\n");
        await output.WriteLineAsync($"| Model | Seconds for {Many} countries | CPU seconds | CPU a country, against {Few} countries |\n|---|---|---|---|");
        await MeasureAsync(Variants[2], Few);
        foreach (var variant in Variants)
        {
            var (few, many) = (await MeasureAsync(variant, Few), await MeasureAsync(variant, Many));
            await output.WriteLineAsync($"| `{variant}` | {many.Seconds:F1} | {many.Cpu:F1} | {many.Cpu / Many / (few.Cpu / Few):F2} |");
        }
    }

    private static async Task<(double Seconds, double Cpu)> MeasureAsync(string variant, int countries)
    {
        using var scratch = new Scratch();
        scratch.Write("panel-2020-06.csv", string.Join('\n', Rows(countries).Prepend("country,year,growth,stocks,money")));
        var pipeline = PipelineReader.Read(scratch.Write("pooling.yaml", $$"""
            name: pooling
            sources:
              panel: { path: panel-2020-06.csv, columns: { period: year, unit: country }, publication_lag: 0d }
            models:
              pooled: { type: regression, target: growth, regressors: { growth: [1, 2, 3], stocks: [1, 2], money: [1], median(stocks): [1] }, {{variant}} }
            backtest: { from: 1969-12-31, to: 2018-12-31, every: year }
            """));
        var (clock, started) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        var outcome = await new PipelineRunner(NullLogger.Instance, TimeProvider.System)
            .RunAsync(pipeline, new RunOptions(new Home(scratch["home"])), CancellationToken.None);
        return outcome.Report?.Tables.Backtest.Count == 50 * countries
            ? (clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - started).TotalSeconds)
            : throw new InvalidOperationException($"'{variant}' did not forecast every country at every origin.");
    }

    private static IEnumerable<string> Rows(int countries)
    {
        var normal = new Normal(new Random(1));
        double[] world = [.. normal.Samples().Take(70)];
        for (var country = 0; country < countries; country++)
        {
            double mean = 2 + normal.Sample(), growth = mean, stocks = 0, money = 0;
            for (var year = 0; year < world.Length; year++)
            {
                growth = mean + (0.3 * growth) + (0.03 * stocks) + (0.1 * money) + world[year] + (2 * normal.Sample());
                (stocks, money) = (15 * normal.Sample(), 5 * normal.Sample());
                yield return $"C{country:000},{1950 + year},{growth:F4},{stocks:F4},{money:F4}";
            }
        }
    }
}
