using Almanac.Models.Distributions;
using Almanac.Models.External;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Models.Tests.External;

/// <summary>The origin is 2019-12-31, and the target is last observed in 2019Q3.</summary>
public sealed class ExternalTests
{
    private static readonly ExternalSettings Survey = new() { Target = "gdp", Path = "survey.csv" };

    [Fact]
    public void Each_period_takes_its_newest_forecast_dated_by_the_origin()
    {
        var result = Run(
            Survey, Row("2019-11-30", "2019Q4", 1), Row("2019-12-31", "2019Q4", 2), Row("2020-01-01", "2019Q4", 3),
            Row("2019-08-31", "2020Q1", 4) with { Sd = 2 },
            Row("2019-08-31", "2019Q3", 5), Row("2019-08-31", "2020Q4", 6));

        Assert.Equal([new PointPredictive(2), Predictive.Normal(4, 2)], Assert.Single(result.Forecasts).Steps);
    }

    [Theory]
    [InlineData("2019-09-30", true)]
    [InlineData("2019-09-29", false)]
    public void A_forecast_beyond_the_maximum_age_is_not_used(string date, bool used)
    {
        var result = Run(Survey with { MaxAge = CalendarSpan.Parse("3m") }, Row(date, "2019Q4", 1));

        Assert.Equal(used ? 1 : 0, result.Forecasts.Count);
        Assert.Equal(
            used ? "published on 2019-09-30" : "survey.csv has no forecast of 2019Q4 to 2020Q3 dated from 2019-09-30 to 2019-12-31",
            result.Fits[0].Message);
    }

    [Fact]
    public void Skipped_periods_keep_the_later_horizons() => Assert.Equal(
        [("2020Q1", 2), ("2020Q3", 4)],
        Run(Survey, Row("2019-11-30", "2020Q1", 1), Row("2019-11-30", "2020Q3", 2)).Forecasts.Select(path => (path.First.ToString(), path.FirstHorizon)));

    [Theory]
    [InlineData("0d", 1)]
    [InlineData("1d", 0)]
    public void A_lag_dates_forecasts_from_the_end_of_the_targets_period(string lag, int paths) =>
        Assert.Equal(
            paths,
            Run(Survey with { PublicationLag = CalendarSpan.Parse(lag) }, new ExternalForecast(null, "", Period.Parse("2019-10-01"), 1)).Forecasts.Count);

    [Fact]
    public void A_file_that_does_not_fit_the_target_is_refused()
    {
        string Refusal(params ExternalForecast[] rows) => Assert.Throws<InputException>(() => Run(Survey, rows)).Message;
        var row = Row("2019-11-30", "2019Q4", 1);

        Assert.Contains("forecasts 2020, but 'gdp' is quarterly", Refusal(Row("2019-11-30", "2020", 1)));
        Assert.Contains("where: { unit: CAN }", Refusal(row with { Unit = "CAN" }, row with { Unit = "USA" }));
        Assert.Contains("several forecasts of 2019Q4", Refusal(row, Row("2019-11-30", "2019-10-01", 2)));
    }

    [Fact]
    public void The_digest_covers_exactly_what_an_origin_can_see()
    {
        static string Digest(params ExternalForecast[] rows) => new ExternalForecasts(rows).Digest(new DateOnly(2019, 12, 31));
        var row = Row("2019-12-31", "2019Q4", 1);

        Assert.Equal(Digest(row), Digest(Row("2020-01-01", "2019Q4", 2), row));
        Assert.NotEqual(Digest(row), Digest(row with { Value = 1.0000001 }));
        Assert.NotEqual(Digest(row), Digest(row, Row("2019-01-01", "2019Q4", 2)));
    }

    private static ExternalForecast Row(string origin, string period, double value) => new(DateOnly.Parse(origin), Panel.NoUnit, Period.Parse(period), value);

    private static ModelResult Run(ExternalSettings settings, params ExternalForecast[] rows) => (settings with { Forecasts = new(rows) }).Run(
        new(Snapshots.Of(("gdp", new TimeSeries(Period.Quarter(2019, 3), [2])), ("jobs", new TimeSeries(Period.Month(2019, 12), [1])))) { Horizon = 4 });
}
