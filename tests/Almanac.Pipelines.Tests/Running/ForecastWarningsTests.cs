using Almanac.Evaluation.Tables;
using Almanac.Pipelines.Running;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Pipelines.Tests.Running;

public class ForecastWarningsTests
{
    // The series' shocks are within 0.5, and a two-step forecast's standard deviation is about 0.4.
    [Theory]
    [InlineData(0, "", false)]
    [InlineData(3, "", true)]
    [InlineData(3, "warnings: { jump: 20 }", false)]
    public async Task A_forecast_that_moves_by_more_than_it_was_uncertain_is_reported(double surprise, string keys, bool warned)
    {
        using var site = new Site(vintages: 3);
        site.AddVintages(surprise: surprise);
        var manifest = (await site.RunAsync(site.Write("gdp", $"horizon: 2\nheadline: walk\n{keys}"))).Manifest;

        Assert.Equal(warned, manifest.WarningEvents.Contains("forecast_jumped"));
        Assert.Equal(warned, manifest.Warnings.Any(warning => warning.StartsWith("The forecast of y in 2005-04 by 'walk' moved from", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(12, 1.5, null, "From 2004 to 2011, the RMSE of 'model' for y is 1.50 times that of the benchmark 'walk'; over the whole backtest it is 1.26 times.")]
    [InlineData(12, 1.1, null, null)]
    [InlineData(7, 1.5, null, null)]
    [InlineData(12, 1.1, "poor", "From 2004 to 2011, the RMSE of 'poor' for y is 3.00 times that of the benchmark 'walk'; over the whole backtest it is 3.00 times.")]
    public void The_headline_or_best_model_is_watched_over_recent_periods(int years, double recentError, string? headline, string? expected)
    {
        // The benchmark's errors are all 1, so over twelve years the ratio is sqrt((4 * 0.5^2 + 8 * 1.5^2) / 12) = 1.258.
        var rows = Enumerable.Range(2000, years).SelectMany(year => new[] { Row("walk", year, 1), Row("poor", year, 3), Row("model", year, year < 2004 ? 0.5 : recentError) });
        Assert.Equal(expected, ForecastWarnings.BehindBenchmark(rows, "walk", headline, new()).SingleOrDefault()?.Message);
    }

    [Fact]
    public async Task A_run_warns_of_a_headline_that_the_benchmark_beats()
    {
        using var site = new Site(vintages: 12);
        var file = site.Write("gdp", "  headline: { type: naive, target: y, rule: seasonal }\nbacktest: { every: vintage }\nscoring: { benchmark: ar }");
        Assert.Contains("accuracy_behind_benchmark", (await site.RunAsync(file)).Manifest.WarningEvents);
    }

    private static BacktestRow Row(string model, int year, double error) => new(
        model, "y", "", new DateOnly(year, 1, 1), Period.Parse($"{year}"), default, 1, 11, default, 0, null, null, null, null, null, null, error, error, null, null, null);
}
