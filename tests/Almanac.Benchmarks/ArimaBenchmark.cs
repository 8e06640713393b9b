using Almanac.Models;
using Almanac.Models.Arima;
using Almanac.Models.VectorAutoregression;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;

namespace Almanac.Benchmarks;

/// <summary>
/// <c>type: arima</c> and <c>type: var</c> against statsmodels' SARIMAX and VARMAX on one thread: a fit and a forecast, as at each origin
/// of a backtest. Almanac searches from all its starts, and statsmodels from its one.
/// </summary>
internal sealed class ArimaBenchmark : IBenchmark
{
    public string Name => "arima";

    public Task RunAsync(TextWriter output)
    {
        var series = Snapshots.UsMacro();
        var unemployment = series["unemp"][Panel.NoUnit];
        series["gapped"] = new(
            new TimeSeries(unemployment.Start, [.. unemployment.Values.ToArray().Select((value, row) => row is 50 or 51 or 120 or 200 ? double.NaN : value)]));
        series["housing"] = new(Housing());
        var context = new ModelContext(Snapshots.Of(series)) { Horizon = 4 };
        var cases = new Dictionary<string, ModelSettings>
        {
            ["ARIMA(2,1,1)"] = Arima("unemp", 2, 1, 1),
            ["ARIMA(1,1,1), gaps"] = Arima("gapped", 1, 1, 1),
            ["ARIMA(1,1,1), a regressor"] = Arima("unemp", 1, 1, 1) with
            {
                Regressors = new Dictionary<Formula, IReadOnlyList<int>> { ["100 * log(realgdp)"] = [0] },
                Paths = new Dictionary<Formula, ScenarioPath> { ["100 * log(realgdp)"] = ScenarioPath.Following([948, 949, 950, 951]) },
            },
            ["ARIMA(1,1,1)(1,0,1)[4]"] = Arima("100 * log(m1)", 1, 1, 1) with { Seasonal = SeasonalOrder.Of([1, 0, 1]) },
            ["ARIMA(0,1,1)(0,1,1)[12]"] = Arima("100 * log(housing)", 0, 1, 1) with { Seasonal = SeasonalOrder.Of([0, 1, 1]) },
            ["VAR(2), 3 series"] = Var("realgdp, realcons, realinv", 2, 0),
            ["VMA(1), 3 series"] = Var("realgdp, realcons, realinv", 0, 1),
            ["VARMA(1,1), 2 series"] = Var("realgdp, realcons", 1, 1),
            ["VARMA(1,1), 3 series"] = Var("realgdp, realcons, realinv", 1, 1),
        };
        return AgainstStatsmodels.CompareAsync(output, "sarimax_varmax_speed.py", cases.ToDictionary(one => one.Key, one => (one.Value, context)));
    }

    private static ArimaSettings Arima(string target, params int[] order) => new() { Target = target, Order = ArimaOrder.Of(order) };

    private static VarSettings Var(string names, int lags, int ma) => new() { Series = [$"100 * dlog({names})"], Order = VarOrder.Of(lags), Ma = ma };

    private static TimeSeries Housing()
    {
        var rows = File.ReadLines(Path.Combine(Folders.SampleData, "nyfed", "2016-06-29.csv")).Select(line => line.Split(',')).ToList();
        var column = Array.IndexOf(rows[0], "HOUST");
        return new(Period.Month(1985, 1), [.. rows.Skip(1).Select(row => double.TryParse(row[column], out var value) ? value : double.NaN)]);
    }
}
