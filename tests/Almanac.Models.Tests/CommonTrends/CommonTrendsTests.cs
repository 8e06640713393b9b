using Almanac.Models.CommonTrends;
using Almanac.Models.Results;
using Almanac.Models.Tests.Components;
using Almanac.Models.Tests.StateSpaceForm;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using static Almanac.Models.Tests.StateSpaceForm.Shorthands;

namespace Almanac.Models.Tests.CommonTrends;

public sealed class CommonTrendsTests
{
    private static readonly CommonTrendsSettings Pair = new() { Series = ["a", "b"], Starts = 1 };

    // From tests/reference/unobserved_components.py: with one series the model is a trend and a cycle.
    [Fact]
    public void One_series_with_a_slope_has_the_maximum_of_statsmodels_trend_and_cycle()
    {
        var result = new CommonTrendsSettings { Series = ["y"], Order = 2, Slopes = 1 }.Run(ComponentsCases.All()["drift and cycle"].Context);

        Assert.Equal(-250.439564, result.Fits[0].LogLikelihood!.Value, 2e-6);
        Assert.Equal(Math.Sqrt(0.00089536), result.Parameter("slope_loading.trend1.slope1").Estimate, 1e-4);
    }

    // Without the slope, statsmodels stops at a lower maximum, of −251.7626, whose cycle is clearly stationary.
    [Fact]
    public void A_remainder_that_turns_into_a_trend_is_reported()
    {
        var result = new CommonTrendsSettings { Series = ["y"], Order = 2 }.Run(ComponentsCases.All()["drift and cycle"].Context);

        Assert.InRange(result.Fits[0].LogLikelihood!.Value, -251.7626, -251.6);
        Assert.Contains("acts like one more trend", Assert.Single(result.Findings));
    }

    [Fact]
    public void The_papers_illustration_is_recovered_and_its_forecasts_stay_cointegrated()
    {
        var result = Pair.Run(Cointegrated() with { Horizon = 60 });

        result.Recovers("loading.b.trend1", 2, 0.01);
        result.Recovers("cointegration.b.a", -2, 0.01);
        result.Recovers("sd_trend1", 0.5, 0.08);
        result.Recovers("drift1", 0.2, 0.03);
        result.Recovers("constant.b", 10, 0.5);
        result.Recovers("ar1.a.a", 0.6, 0.08);
        result.Recovers("ar1.b.b", 0.3, 0.2);
        result.Recovers("ar1.a.b", 0, 0.1);
        var (a, b) = (result.Forecasts[0].Steps[^1].Mean, result.Forecasts[1].Steps[^1].Mean);
        Assert.Equal(result.Parameter("constant.b").Estimate, b + (result.Parameter("cointegration.b.a").Estimate * a), 1e-6);
    }

    [Fact]
    public void Autoregressive_steps_are_recovered()
    {
        var (random, level) = (new Random(5), 0.0);
        double[] trend = [.. Simulate(random, 500, 0.7, 1).Select(step => level += step)];

        var result = (Pair with { TrendOrder = 1, Order = 0, Drift = false })
            .Run(On(("a", trend.Plus(Simulate(random, 500, 0, 0.5))), ("b", Simulate(random, 500, 0, 0.5).Plus(trend, -1))));

        result.Recovers("trend_ar1.trend1.trend1", 0.7, 0.05);
        result.Recovers("sd_trend1", 1, 0.1);
        result.Recovers("loading.b.trend1", -1, 0.01);
    }

    [Fact]
    public void One_slope_can_drive_two_trends()
    {
        var (random, level) = (new Random(6), 0.0);
        double[] curve = [.. Simulate(random, 400, 1, 0.2).Select(slope => level += slope)];

        var result = (Pair with { Trends = 2, Slopes = 1, Order = 0 })
            .Run(On(("a", Simulate(random, 400, 1, 0.5).Plus(curve)), ("b", Simulate(random, 400, 1, 0.5).Plus(curve, -0.5))));

        result.Recovers("slope_loading.trend1.slope1", 0.2, 0.03);
        var (first, second) = (result.Component("slope1").Smoothed, result.Component("slope2").Smoothed);
        var slopeOfB = second.Plus(first, result.Parameter("loading.b.trend1").Estimate);
        Assert.Equal(-0.5, MathNet.Numerics.Fit.Line(first, slopeOfB).B, 0.05);
    }

    [Fact]
    public void Varimax_finds_the_separate_trends_behind_a_mixed_first_series_and_changes_no_fit()
    {
        var random = new Random(7);
        double[] one = Simulate(random, 300, 1, 1), two = Simulate(random, 300, 1, 1);
        double[] Noisy(double[] values) => values.Plus(Simulate(random, 300, 0, 0.3));
        var settings = Pair with { Series = ["mixed", "a", "b"], Trends = 2, Order = 0 };

        var result = settings.Run(On(("mixed", Noisy(one.Plus(two))), ("a", Noisy(one)), ("b", Noisy(two))));

        double[] Loadings(string name) =>
            [result.Parameter($"rotated_loading.{name}.trend1").Estimate, result.Parameter($"rotated_loading.{name}.trend2").Estimate];
        Assert.All(new[] { "a", "b" }, name => Assert.InRange(Loadings(name).Min(Math.Abs) / Loadings(name).Max(Math.Abs), 0, 0.1));
        var rebuilt = new double[300].Plus(result.Component("rotated_trend1").Smoothed, Loadings("a")[0])
            .Plus(result.Component("rotated_trend2").Smoothed, Loadings("a")[1]);
        Assert.All(rebuilt.Zip(result.Component("trend", "a").Smoothed), pair => Assert.Equal(pair.Second, pair.First, 1e-8));
        result.Recovers("cointegration.b.mixed", -1, 0.02);
        result.Recovers("cointegration.b.a", 1, 0.02);
    }

    [Fact]
    public void A_scenario_gives_the_forecast_that_its_values_would_give_as_data()
    {
        var context = Cointegrated() with { Horizon = 3 };
        var a = context.Snapshot.Get("a").Panel[Panel.NoUnit];
        double[] assumed = [a.Values[^1] + 3, a.Values[^1] + 6];
        var paths = new Dictionary<Formula, ScenarioPath> { ["a"] = ScenarioPath.Following(assumed) };
        var settings =
            Pair with { Refit = RefitInterval.Year, Scenarios = new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> { ["boom"] = paths } };

        var result = settings.Run(context);

        var extended = On(("a", [.. a.Values, .. assumed]), ("b", context.Snapshot.Get("b").Panel[Panel.NoUnit].Values.ToArray()));
        var asData = settings.Run(extended with { Horizon = 3, WarmStart = result.State, Reestimate = false, Detailed = false });
        Assert.Equal(asData.Forecasts[1].Steps, result.Scenarios[1].Path.Steps);
        Assert.Equal((assumed[1], 0), (result.Scenarios[0].Path.Steps[1].Mean, result.Scenarios[0].Path.Steps[1].Sd));
        Assert.InRange(result.Scenarios[1].Path.Steps[2].Mean - result.Forecasts[1].Steps[2].Mean, 1, 12);
    }

    [Fact]
    public void Series_without_variation_are_left_out_by_name()
    {
        var settings = Pair with { Series = ["flat", "a", "lone"], Trends = 2 };

        var result = settings.Run(On(("flat", new double[99]), ("a", Simulate(new(1), 99, 1, 1)), ("lone", [3])) with { Detailed = false });

        Assert.Equal(["flat is constant, and is left out", "lone has fewer than 5 values, and is left out"], result.Warnings);
        Assert.Equal("a", Assert.Single(result.Forecasts).Variable);
    }

    [Fact]
    public void Two_copies_of_a_series_are_named()
    {
        var values = Simulate(new(1), 99, 1, 1);

        var fit = Pair.Run(On(("a", values), ("b", values.Plus(values)))).Fits[0];

        Assert.Equal(FitStatus.Failed, fit.Status);
        Assert.Matches("a.*b|b.*a", fit.Message);
    }

    [Fact]
    public void Settings_that_contradict_each_other_are_named()
    {
        var paths = new Dictionary<Formula, ScenarioPath> { ["log(a)"] = ScenarioPath.Following([1]) };

        Assert.Equal("trends", Assert.Single((Pair with { Trends = 3 }).Check()).Key);
        Assert.Equal("slopes", Assert.Single((Pair with { Slopes = 2 }).Check()).Key);
        Assert.Equal("rotation", Assert.Single((Pair with { Trends = 2, Rotation = TrendRotation.Given([[1, 1], [0, 1]]) }).Check()).Key);
        Assert.Equal("scenarios.x",
            Assert.Single((Pair with { Scenarios = new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> { ["x"] = paths } }).Check()).Key);
    }

    // Equation 8 of the paper.
    private static ModelContext Cointegrated()
    {
        var random = new Random(4);
        var trend = Simulate(random, 400, 1, 0.5, drift: 0.2);
        return On(("a", trend.Plus(Simulate(random, 400, 0.6, 1))), ("b", [.. Simulate(random, 400, 0.3, 1).Plus(trend, 2).Select(value => value + 10)]));
    }

    private static ModelContext On(params (string Name, double[] Values)[] series) =>
        new(Snapshots.Of([.. series.Select(one => (one.Name, new TimeSeries(Period.Month(1970, 1), one.Values)))])) { Detailed = true };
}
