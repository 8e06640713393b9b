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

    [Theory]
    [InlineData("dlog(y)", "", "gdp.yaml:7: 'y' is zero or negative in 2004-02 and in 1 more cases, so dlog gives missing values there")]
    [InlineData("1 / y", "", "gdp.yaml:7: 'y' is zero in 2004-02, so dividing by it gives missing values there")]
    [InlineData("log(y + 2)", "", null)]
    [InlineData("log(y)", "sample: { from: 2004-03 }", null)]
    [InlineData("y", "sample: { from: 2030 }", "gdp.yaml:8: 'sample' starts on 2030-01-01")]
    public async Task Values_that_a_formula_or_the_sample_loses_are_named(string formula, string keys, string? expected)
    {
        using var site = new Site(vintages: 0);
        int[] values = [-1, 0, 1, 2, 4, 3, 5, 4, 6, 7, 5, 8];
        site.Files.Write("pipelines/data/2005-01.csv", "month,y\n" + string.Concat(values.Select((value, month) => $"2004-{month + 1:00},{value}\n")));
        var file = site.Write("gdp", keys, $"models:\n  walk: {{ type: naive, target: z, rule: last }}\nvariables:\n  z: {formula}");

        var warnings = (await site.RunAsync(file)).Manifest.Warnings;

        Assert.Equal(expected, warnings.SingleOrDefault(warning => warning.StartsWith("gdp.yaml", StringComparison.Ordinal))?.Split(';')[0]);
    }

    [Fact]
    public async Task A_look_back_is_not_what_the_next_night_is_compared_with()
    {
        using var site = new Site(vintages: 6);
        var file = site.Write("gdp");
        var night = await site.RunAsync(file);
        await site.RunAsync(file, site.Options() with { AsOf = new DateOnly(2005, 2, 28) });
        site.AddVintages(2);

        Assert.Equal(night.Manifest.Origin, (await site.RunAsync(file)).Manifest.Since);
    }

    private static BacktestRow Row(string model, int year, double error) => new(
        model, "y", "", new DateOnly(year, 1, 1), Period.Parse($"{year}"), default, 1, 11, default, 0, null, null, null, null, null, null, error, error, null, null, null);
}
