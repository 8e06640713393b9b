using Almanac.Models.Factors;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using MathNet.Numerics.Distributions;

namespace Almanac.Models.Tests.Factors;

/// <summary>Simulated and shipped data, and short ways to run a factor model on them.</summary>
internal static class FactorCases
{
    public static Period Start { get; } = Period.Month(2000, 1);

    public static FactorSettings Nowcast { get; } = new()
    {
        Series = ["annualized(GDPC1)", "pct(INDPRO, PAYEMS, RSAFS, DGORDER, BOPTEXP, BUSINV)"],
        Target = ["GDPC1"],
        Order = 2,
        Starts = 1,
    };

    /// <summary>For <see cref="Simulate"/> with <see cref="WithQuarterly"/>.</summary>
    public static FactorSettings Plain { get; } = new() { Series = ["data.*"], Target = ["gdp"], Specific = new() { Ar = 1 }, Starts = 1 };

    /// <summary>A shipped New York Fed vintage, from 2000 on.</summary>
    public static ModelContext NewYorkFed(string day)
    {
        var rows = File.ReadLines(Path.Combine(Folders.SampleData, "nyfed", $"{day}.csv")).Select(line => line.Split(',')).ToList();
        double[] Column(int column) => [.. rows.Skip(1).Select(row => row[column] == "" ? double.NaN : double.Parse(row[column]))];
        var series = rows[0].Index().Skip(1).Select(one => (one.Item, one.Item == "GDPC1"
            ? new TimeSeries(Period.Quarter(1985, 1), [.. Column(one.Index).Where((_, month) => month % 3 == 2)])
            : new TimeSeries(Period.Month(1985, 1), Column(one.Index))));
        return new(Snapshots.Of([.. series])) { Horizon = 2, Sample = new(Start.Start, []) };
    }

    public static double[] Autoregression(Random random, int periods, double root)
    {
        var value = 0.0;
        return [.. Enumerable.Range(0, periods + 50).Select(_ => value = (root * value) + Normal.Sample(random, 0, 1)).ToList().Skip(50)];
    }

    /// <summary>Monthly series s0, s1, … on AR(1) factors with the given roots, of which 1 makes a trend.</summary>
    public static Dictionary<string, TimeSeries> Simulate(int seed, int series, int periods, double[] roots, double ownRoot = 0)
    {
        var random = new Random(seed);
        var factors = Array.ConvertAll(roots, root => Autoregression(random, periods, root));
        return Enumerable.Range(0, series).ToDictionary(index => $"s{index}", index =>
        {
            // Cosines of different frequencies keep the factors' loadings apart.
            var loadings = roots.Select((_, factor) => Math.Cos(Math.PI * factor * (index + 0.5) / series) + Normal.Sample(random, 0, 0.2)).ToArray();
            var own = Autoregression(random, periods, ownRoot);
            return new TimeSeries(
                Start, [.. own.Select((noise, period) => index + (0.6 * noise) + loadings.Select((loading, k) => loading * factors[k][period]).Sum())]);
        });
    }

    /// <summary>Turns s0 into gdp, its quarterly growth, through the last quarter but one.</summary>
    public static Dictionary<string, TimeSeries> WithQuarterly(this Dictionary<string, TimeSeries> data)
    {
        data.Remove("s0", out var monthly);
        var ends = Enumerable.Range(2, (monthly!.Values.Length / 3) - 2).Select(quarter => Start + ((3 * quarter) - 1));
        data["gdp"] =
            new(Period.Quarter(2000, 2), [.. ends.Select(end => new[] { 1, 2, 3, 2, 1 }.Select((weight, back) => weight * monthly[end - back]).Sum())]);
        return data;
    }

    public static Dictionary<string, TimeSeries> With(this Dictionary<string, TimeSeries> data, string name, TimeSeries series) =>
        new(data) { [name] = series };

    public static TimeSeries Map(this TimeSeries series, Func<Period, double, double> change) =>
        new(series.Start, [.. series.Values.ToArray().Select((value, offset) => change(series.Start + offset, value))]);

    public static ModelContext Context(this Dictionary<string, TimeSeries> data, IReadOnlyDictionary<string, VariableSettings>? variables = null) =>
        new(Snapshots.Of(data.ToDictionary(one => one.Key, one => new Panel(one.Value)), variables)) { Horizon = 2 };

    public static ModelResult Detailed(this FactorSettings settings, ModelContext context) => settings.Run(context with { Detailed = true });

    public static double Forecast(this ModelResult result, int step = 0) => result.Forecasts[0].Steps[step].Mean;

    public static Parameter Parameter(this ModelResult result, string name) => result.Parameters.Single(parameter => parameter.Name == name);

    public static double? Statistic(this ModelResult result, string test) => result.Diagnostics.Single(row => row.Test == test).Statistic;
}
