using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using MathNet.Numerics.Distributions;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Regression;

public sealed class MixedFrequencyTests
{
    private static readonly Period Quarter = Period.Quarter(2000, 1);
    private static readonly Period Month = Period.Month(2000, 1);
    private static readonly RegressionSettings Bridge = new()
    {
        Target = "g",
        Regressors = Lags(("g", [1])),
        Bridge = Lags(("a", [0]), ("b", [0])),
        BridgeOrder = 1
    };
    private static readonly RegressionSettings Midas = new()
    {
        Target = "g",
        Regressors = Lags(("g", [1])),
        Midas = Lags(("a", [0, 1, 2, 3, 4]), ("b", [0, 1, 2, 3]))
    };

    /// <summary>Quarterly g = 1 + 2a + b + noise, in the growth-rate sums of two correlated monthly autoregressions, from 1970 to 2000.</summary>
    internal static Dictionary<string, Panel> Economy(int seed, double noise = 1)
    {
        var normal = new Normal(new Random(seed));
        double[] a = new double[372], b = new double[372];
        for (var t = 1; t < a.Length; t++)
        {
            var shock = normal.Sample();
            (a[t], b[t]) = ((0.6 * a[t - 1]) + shock, (0.3 * b[t - 1]) + shock + normal.Sample());
        }

        double Sum(double[] x, int t) => (x[t] + (2 * x[t - 1]) + (3 * x[t - 2]) + (2 * x[t - 3]) + x[t - 4]) / 3;
        double[] g = [.. Enumerable.Range(1, 123).Select(q => 1 + (2 * Sum(a, (3 * q) + 2)) + Sum(b, (3 * q) + 2) + (noise * normal.Sample()))];
        return new() { ["a"] = new(new(Month - 360, a)), ["b"] = new(new(Month - 360, b)), ["g"] = new(new(Quarter - 119, g)) };
    }

    /// <summary>As known with some months of 2000 out for each indicator, and the target up to some quarter of 2000.</summary>
    internal static Dictionary<string, Panel> Edge(Dictionary<string, Panel> data, int a, int b, int quarters = 0) => data
        .Change("a", Panel.NoUnit, series => series.Through(Month + a - 1))
        .Change("b", Panel.NoUnit, series => series.Through(Month + b - 1))
        .Change("g", Panel.NoUnit, series => series.Through(Quarter + quarters - 1));

    [Fact]
    public void With_every_month_known_both_recover_an_exact_relation()
    {
        var data = Economy(1, noise: 0);
        var actual = data["g"][Panel.NoUnit][Quarter];

        Assert.Equal(actual, Bridge.On(Edge(data, 4, 3)).Means()[0], 1e-9);
        Assert.Equal(actual, (Midas with { Midas = Lags(("a", [0, 1, 2, 3, 4]), ("b", [0, 1, 2, 3, 4])) }).On(Edge(data, 4, 3)).Means()[0], 1e-9);
    }

    [Fact]
    public void A_bridge_completes_the_quarter_by_the_indicators_autoregression()
    {
        var data = Edge(Economy(2, noise: 0), 2, 3);
        var march = new RegressionSettings { Target = "a", Regressors = Lags(("a", [1])) }.On(data);
        var completed = data.Change("a", Panel.NoUnit, series => new(series.Start, [.. series.Values, march.Means()[0]]));
        var viaInput = (Bridge with { Inputs = new Dictionary<Formula, ModelName> { ["a"] = "ar" } }).Run(At(data).Given(("ar", march)));

        Assert.Equal(Bridge.On(completed).Means()[0], Bridge.On(data).Means()[0], 1e-9);
        Assert.Equal(2.0 / 3 * march.Sds()[0], Bridge.On(data).Sds()[0], 1e-9);
        Close(Bridge.On(data).Sds(), viaInput.Sds());
    }

    [Fact]
    public void Any_ragged_edge_gives_a_forecast_whose_band_narrows_as_months_arrive()
    {
        var data = Economy(3).Change("a", Panel.NoUnit, series => series.With(Month - 2, double.NaN));
        foreach (var settings in new[] { Bridge, Midas })
        {
            ModelResult[] results = [.. new[] { (-14, -1), (0, -1), (1, 0), (2, 1), (3, 3) }.Select(edge =>
                settings.On(Edge(data, edge.Item1, edge.Item2), 3))];

            Assert.All(results, result => Assert.Equal(3, result.Forecasts[0].Steps.Count));
            Assert.Equal(results.OrderByDescending(result => result.Sds()[0]), results);
        }
    }

    [Fact]
    public void Bridge_news_is_weight_times_surprise_and_adds_up()
    {
        var data = Economy(4);
        var revised = Edge(data, 3, 2).Change("b", Panel.NoUnit, series => series.With(Month - 1, 5));
        var news = News(Bridge, At(Edge(data, 1, 1), 2), At(revised, 2)).Where(item => item.Period == Quarter).ToList();
        var slope = Bridge.On(Edge(data, 1, 1), detailed: true).Estimate("a[0]");

        Assert.Equal(["Revision b ", "Release a 2000-02", "Release b 2000-02", "Release a 2000-03", "Reestimation  "],
            news.Select(item => $"{item.Kind} {item.Series} {item.SeriesPeriod}"));
        Assert.Equal(slope / 3, news[3].Weight!.Value, 1e-9);
        Assert.Equal(new RegressionSettings { Target = "a", Regressors = Lags(("a", [1])) }.On(Edge(data, 1, 1)).Means()[0], news[1].Expected!.Value, 1e-9);
    }

    [Fact]
    public void Without_new_estimation_data_nothing_is_put_down_to_reestimation()
    {
        var data = Economy(5);
        var news = News(Midas, At(Edge(data, 1, 0), 2), At(Edge(data, 3, 2), 2));

        Close([0, 0], news.Where(item => item.Kind == NewsKind.Reestimation).Select(item => item.Impact));
        Assert.Contains(News(Bridge, At(Edge(data, 3, 3), 2), At(Edge(data, 4, 4, quarters: 1), 2)), item => item is { Series: "g", Weight: not null });
        Assert.All(News(Midas, At(Edge(data, 3, 3), 2), At(Edge(data, 4, 4, quarters: 1), 2)), item => Assert.Null(item.Weight));
    }

    [Fact]
    public void An_inputs_news_is_passed_on()
    {
        var (data, input) = (Economy(6), Bridge);
        data["h"] = data["g"].Map(series => new(series.Start, [.. series.Through(Quarter - 1).Values.ToArray().Select(g => 3 * g)]));
        ModelContext before = At(Edge(data, 1, 1)), now = At(Edge(data, 2, 1));
        var settings = new RegressionSettings { Target = "h", Regressors = Lags(("g", [0])), Inputs = new Dictionary<Formula, ModelName> { ["g"] = "input" } };
        var causes = News(input, before, now);
        var news = News(settings, before.Given(("input", input.Run(before))), now.Given(("input", input.Run(now))), causes);

        Assert.Equal(("h", "a"), (news[0].Variable, news[0].Series));
        Assert.Equal(3 * causes[0].Impact, news[0].Impact, 1e-9);
    }

    private static IReadOnlyList<NewsItem> News(RegressionSettings settings, ModelContext before, ModelContext now, IReadOnlyList<NewsItem>? input = null)
    {
        ModelResult earlier = settings.Run(before), later = settings.Run(now);
        var news = ((IExplainsNews)settings)
            .Explain(before, earlier, now, later, new Dictionary<ModelName, IReadOnlyList<NewsItem>> { ["input"] = input ?? [] });
        Assert.All(news.GroupBy(item => item.Period), period =>
            Assert.Equal(later.Forecasts[0].At(period.Key)!.Mean - earlier.Forecasts[0].At(period.Key)!.Mean, period.Sum(item => item.Impact), 1e-9));
        Assert.All(news.Where(item => item.Weight is not null), item => Assert.Equal(item.Impact, (item.Weight * (item.Actual - item.Expected))!.Value, 1e-9));
        return news;
    }
}
