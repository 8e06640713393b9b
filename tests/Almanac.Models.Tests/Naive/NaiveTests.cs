using Almanac.Models.Naive;
using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Models.Tests.Regression;
using Almanac.Series;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Naive;

public sealed class NaiveTests
{
    private static readonly TimeSeries Values = new(Period.Quarter(2000, 1), [1, 3, 2, 6, 2, 5, 4, 8]);

    // The squared scale and the degrees of freedom are worked out by hand for the fifth step.
    [Theory]
    [InlineData(NaiveRule.Zero, 0, 159.0 / 8, 8)]
    [InlineData(NaiveRule.Last, 8, 5 * 63.0 / 7, 7)]
    [InlineData(NaiveRule.Drift, 13, (5 + (25.0 / 7)) * 56 / 6, 6)]
    [InlineData(NaiveRule.Seasonal, 2, 2 * 13.0 / 4, 4)]
    public void Each_rule_has_its_mean_and_band(NaiveRule rule, double mean, double squaredScale, double freedom)
    {
        var step = Run(rule, Values).Forecasts[0].Steps[4];

        Assert.Equal(mean, step.Mean, 1e-12);
        Assert.Equal(Math.Sqrt(squaredScale * freedom / (freedom - 2)), step.Sd, 1e-12);
    }

    [Fact]
    public void The_mean_is_a_regression_on_an_intercept()
    {
        ForecastPath naive = Run(NaiveRule.Mean, Values).Forecasts[0],
            regression = new RegressionSettings { Target = "y" }.On(new() { ["y"] = new(Values) }, 5).Forecasts[0];

        Close(regression.Steps.Select(step => step.Quantile(0.9)), naive.Steps.Select(step => step.Quantile(0.9)));
        Close(regression.Correlation!, naive.Correlation!);
    }

    [Fact]
    public void A_missing_season_reaches_a_year_further_back()
    {
        var series = new TimeSeries(Values.Start - 4, [0, 1, 2, 3, .. Values.Values]).With(Values.End - 3, double.NaN);

        Assert.Equal(1, Run(NaiveRule.Seasonal, series).Means()[0]);
    }

    [Fact]
    public void Too_few_values_skip_the_unit() =>
        Assert.Equal(Fit.Skipped(Panel.NoUnit, "2 usable observations of 'y', and the rule needs 3"),
            Run(NaiveRule.Last, Values.Through(Values.Start + 2)).Fits[0]);

    private static ModelResult Run(NaiveRule rule, TimeSeries series) => new NaiveSettings { Target = "y", Rule = rule }.On(new() { ["y"] = new(series) }, 5);
}
