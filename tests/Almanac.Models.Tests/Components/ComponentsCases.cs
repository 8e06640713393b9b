using Almanac.Models.Components;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Models.Tests.Components;

/// <summary>The models and data of <c>tests/reference/unobserved_components.py</c>, under the same names.</summary>
internal static class ComponentsCases
{
    public static Dictionary<string, (ComponentsSettings Settings, ModelContext Context)> All()
    {
        var macro = Snapshots.UsMacro();
        var (output, inflation) = (Logged(macro["realgdp"][Panel.NoUnit]), macro["infl"][Panel.NoUnit]);
        var production = WithSeasons(Logged(Production()), 12);
        var plain = new ComponentsSettings { Target = "y" };
        return new()
        {
            ["local level"] = (plain with { Trend = TrendKind.Level }, On(inflation)),
            ["drift and cycle"] = (plain with { Trend = TrendKind.Drift, Cycle = new() }, On(output)),
            ["local linear trend and cycle"] = (plain with { Cycle = new() }, On(output)),
            ["smooth trend"] = (plain with { Trend = TrendKind.Smooth }, On(output)),
            ["quarterly seasons"] = (plain with { Trend = TrendKind.Level, Seasonal = new() }, On(WithSeasons(inflation, 4))),
            ["monthly seasons"] = (plain with { Seasonal = new() }, On(production)),
            ["two harmonics"] = (plain with { Seasonal = new() { Harmonics = 2 } }, On(production)),
        };
    }

    private static ModelContext On(TimeSeries series) => new(Snapshots.Of(("y", series))) { Horizon = 4, Detailed = true };

    private static TimeSeries Production()
    {
        var rows = File.ReadLines(Path.Combine(Folders.SampleData, "nyfed", "2016-07-29.csv")).Select(line => line.Split(',')).ToList();
        var column = Array.IndexOf(rows[0], "INDPRO");
        return new(Period.Month(1985, 1), [.. rows.Skip(1).Where(row => row[column] != "").Select(row => double.Parse(row[column]))]);
    }

    private static TimeSeries Logged(TimeSeries series) => new(series.Start, [.. series.Values.ToArray().Select(value => 100 * Math.Log(value))]);

    private static TimeSeries WithSeasons(TimeSeries series, int seasons) => new(series.Start, [.. series.Values.ToArray().Select((value, period) =>
        value + ((2 + Math.Sin(period / 30.0)) * Math.Cos(2 * Math.PI * period / seasons)) + Math.Sin((4 * Math.PI * period / seasons) + 1))]);
}
