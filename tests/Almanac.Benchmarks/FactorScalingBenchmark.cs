using Almanac.Models;
using Almanac.Models.Factors;
using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Models.Results;
using Almanac.Models.Tests.Factors;
using Almanac.Series;

namespace Almanac.Benchmarks;

/// <summary>
/// What ten times the series, or ten times the months, cost: on simulated panels with 4 factors, AR(1) own terms, one quarterly series,
/// late starts, a ragged edge and one value in 500 missing.
/// </summary>
internal sealed class FactorScalingBenchmark : IBenchmark
{
    private static readonly FactorSettings Settings =
        FactorCases.Plain with { Factors = 4, Order = 2, Method = FactorMethod.Em, Iterations = 100, Tolerance = 0 };

    public string Name => "factor-scaling";

    public async Task RunAsync(TextWriter output)
    {
        await output.WriteLineAsync("Best of three in CPU time, with the ratio to the first row in brackets.\n");
        await output.WriteLineAsync("| Series | Months | Fit of 100 E-steps, ms | Components and weights, ms | News, ms | Memory of the data and system, MB |\n|---|---|---|---|---|---|");
        Measure(128, 420);
        double[]? first = null;
        foreach (var (series, months) in new[] { (128, 420), (1280, 420), (128, 4200) })
        {
            var figures = Measure(series, months);
            first ??= figures;
            await output.WriteLineAsync(
                $"| {series} | {months} | {string.Join(" | ", figures.Zip(first, (figure, basis) => $"{figure:0.0} ({figure / basis:0.0})"))} |");
        }
    }

    private static double[] Measure(int series, int months)
    {
        var random = new Random(1);
        var data = FactorCases.Simulate(1, series, months, [0.9, 0.7, 0.5, 0.3], 0.3).WithQuarterly().ToDictionary(one => one.Key, one =>
        {
            var (from, to) = (one.Value.Start + (random.Next(10) == 0 ? random.Next(100) : 0), one.Value.End - random.Next(3));
            return one.Value.Map((period, value) => period < from || period > to || random.Next(500) == 0 ? double.NaN : value);
        });
        var (now, before) =
            (data.Context(), data.ToDictionary(one => one.Key, one => one.Key == "gdp" ? one.Value : one.Value.Through(one.Value.End - 1)).Context());
        ModelResult later = null!;
        var fit = Best(() => later = Settings.Run(now));
        var earlier = Settings.Run(before with { WarmStart = later.State, Reestimate = false });
        return
        [
            fit,
            Best(() => Settings.Detailed(now with { WarmStart = later.State, Reestimate = false })),
            Best(() => ((IExplainsNews)Settings).Explain(before, earlier, now, later, new Dictionary<ModelName, IReadOnlyList<NewsItem>>())),
            Megabytes(new(Settings, now)),
        ];
    }

    private static double Best(Action work) => Enumerable.Range(0, 3).Min(_ =>
    {
        var started = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - started).TotalMilliseconds;
    });

    private static double Megabytes(FactorPlan plan)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var panel = plan.Panel(Screening.Usable(plan, Panel.NoUnit, []));
        var system = new FactorSystem(plan.Structure(Screening.Floors(panel), new(0, 4)), panel);
        var bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive((panel, system));
        return bytes / 1048576.0;
    }
}
