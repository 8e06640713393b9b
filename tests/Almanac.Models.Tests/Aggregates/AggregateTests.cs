using Almanac.Models.Aggregates;
using Almanac.Models.Results;
using Almanac.Models.Tests.Regression;
using Almanac.Series;
using MathNet.Numerics.Statistics;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Aggregates;

public sealed class AggregateTests
{
    private static readonly AggregateSettings Sum = new() { Target = "total", Of = ["parts"], Parts = ["y"] };
    private static readonly ModelSettings Autoregression = Arx with { Regressors = Lags(("y", [1])) };

    [Fact]
    public void A_weighted_sum_has_the_variance_of_correlated_parts()
    {
        var data = Simulate(1, units: 2, periods: 60, common: 1.5);
        data["total"] = new(new(Start, [.. data["y"]["U0"].Observations().Select(value => value.Value - (2 * data["y"]["U1"][value.Period]))]));
        var parts = Autoregression.On(data, 2, detailed: true);
        var result = (Sum with { Weights = new Dictionary<string, double> { ["U1"] = -2 } }).Run(At(data, 2).Given(("parts", parts)));
        var (sds, correlation) = (parts.Sds(), Correlation.Pearson(parts.Residuals[0].Values, parts.Residuals[1].Values));

        Assert.Equal(parts.Means(1)[0] - (2 * parts.Means(1)[1]), result.Means(1)[0], 1e-12);
        Assert.Equal(Math.Sqrt((sds[0] * sds[0]) + (4 * sds[1] * sds[1]) - (4 * correlation * sds[0] * sds[1])), result.Sds()[0], 1e-8);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("100 * dlog(level)")]
    [InlineData("pct(level)")]
    public void Growth_rates_are_added_as_levels(string rate)
    {
        var data = Simulate(2, units: 2);
        data["level"] = data["y"].Map(series => new(Start, [.. series.Values.ToArray().Select((y, t) => (10 * series.Values[0]) + y + (3 * t) + 100)]));
        var parts = new Models.Naive.NaiveSettings { Target = rate }.On(data, 2);
        var settings = Sum with { Target = rate.Replace("level", "sum(level)"), Parts = [rate], Levels = ["level"], Rule = AggregateRule.Growth };
        double Total(int steps) =>
            data["level"].Units.Select(unit => data["level"][unit]).Sum(level => level.Values[^1] * Math.Pow(level.Values[^1] / level.Values[^2], steps));
        var context = At(data, 2).Given(("parts", parts));

        Assert.Equal(rate[0] == 'p' ? 100 * ((Total(2) / Total(1)) - 1) : 100 * Math.Log(Total(2) / Total(1)), settings.Run(context).Means(1)[0], 1e-9);
        Assert.Contains("not the growth rates of the levels", Assert.Throws<InputException>(() => (settings with { Levels = ["x"] }).Run(context)).Message);
    }

    [Fact]
    public void A_missing_part_stops_a_sum_but_not_a_median()
    {
        var data = Simulate(3);
        var parts = Autoregression.On(data);
        var context = At(data).Given(("parts", parts with { Forecasts = [.. parts.Forecasts.Skip(1)] }));
        var median = (Sum with { Target = "median(y)", Rule = AggregateRule.Median }).Run(context);

        Assert.Equal(Fit.Skipped(Panel.NoUnit, "there is no forecast for 1980 of y U0"), (Sum with { Target = "sum(y)" }).Run(context).Fits[0]);
        Assert.Equal(parts.Means().Skip(1).Median(), median.Means()[0]);
        Assert.Contains("y U0", Assert.Single(median.Warnings));
    }

    [Fact]
    public void A_published_part_counts_without_error_and_a_wrong_rule_is_noticed()
    {
        var data = Simulate(4, units: 2);
        data["total"] = At(data).Snapshot.Get("sum(y)").Panel.Map(series => series.Through(Start + 28));
        data = data.Change("y", "U1", series => series.Through(Start + 28));
        var parts = Autoregression.On(data);
        var context = At(data).Given(("parts", parts));

        Close([data["y"]["U0"][Start + 29] + parts.Means()[1], parts.Sds()[1]], [Sum.Run(context).Means()[0], Sum.Run(context).Sds()[0]], 1e-8);
        Assert.Contains("check 'parts' and 'rule'", Assert.Single((Sum with { Rule = AggregateRule.Mean }).Run(context).Warnings));
    }

    [Theory]
    [InlineData("mean(y)", AggregateRule.Mean)]
    [InlineData("median(y)", AggregateRule.Median)]
    public void Bands_cover_simulated_outcomes(string target, AggregateRule rule) => CoverageTests.Covers(Enumerable.Range(0, 3000).Select(seed =>
    {
        var data = Simulate(seed, 3, 51, common: 1);
        var known = data.Through(Start + 49);
        return ((Sum with { Target = target, Rule = rule }).Run(At(known).Given(("parts", Autoregression.On(known)))), At(data).Snapshot.Get(target).Panel);
    }));
}
