using Almanac.Models.Calibrated;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Testing;
using MathNet.Numerics.Distributions;

namespace Almanac.Models.Tests.Calibrated;

public sealed class CalibratedTests
{
    private static readonly CalibratedSettings Plain = new() { Of = "member", Robust = false, Prior = 0 };
    private static readonly Predictive Today = Predictive.StudentT(5, 2, 9);
    private static readonly Period Next = Period.Year(2500);

    [Fact]
    public void The_scale_is_the_root_mean_square_of_standardized_errors_with_the_prior()
    {
        var result = Run(Plain with { Prior = 2 }, [Past(1, 6, sd: 2), Past(2, -5), Past(3, 100) with { Horizon = 2 }]);

        Assert.Equal(Predictive.StudentT(5, 2 * 3, 9), result.Forecasts[0].Steps[0]);
        Assert.Equal([("scale.y.1", 3), ("errors.y.1", 2)], result.Parameters.Select(parameter => (parameter.Name, parameter.Estimate)));
    }

    [Fact]
    public void Without_a_record_the_bands_stay_and_a_warning_says_so()
    {
        var result = Run(Plain, []);

        Assert.Equal(Today, result.Forecasts[0].Steps[0]);
        Assert.Contains("start the backtest earlier", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Older_errors_count_less_and_forecasts_of_one_value_count_once() =>
        Assert.Equal(Math.Sqrt((5 + (0.81 * 4)) / 1.81), Scale(Plain with { Discount = 0.9 }, [Past(1, 1), Past(1, 3), Past(3, 2)]), 1e-12);

    [Fact]
    public void Raw_errors_ignore_the_past_bands() =>
        Assert.Equal(3 / Today.Sd, Scale(Plain with { Errors = CalibrationErrors.Raw }, [Past(1, 3, sd: 50)]), 1e-12);

    [Fact]
    public void Units_share_a_scale_unless_told_not_to()
    {
        PastForecast[] record = [Past(1, 1), Past(1, 7) with { Unit = "B" }];

        Assert.Equal(5, Scale(Plain, record), 1e-12);
        Assert.Equal(1, Scale(Plain with { Pooled = false }, record), 1e-12);
    }

    [Fact]
    public void Months_ahead_match_if_they_can_and_horizons_otherwise()
    {
        var early = Past(2, 4) with { Origin = new DateOnly(2498, 3, 31) };

        Assert.Equal(2, Scale(Plain with { By = CalibrationLead.MonthsAhead }, [Past(1, 2), early]), 1e-12);
        Assert.Equal(4, Scale(Plain with { By = CalibrationLead.MonthsAhead }, [early]), 1e-12);
    }

    [Fact]
    public void One_huge_error_does_not_widen_robust_bands()
    {
        List<PastForecast> record = [.. Enumerable.Range(1, 400).Select(age => Past(age, Normal.InvCDF(0, 2, (age - 0.5) / 400)))];
        var robust = Plain with { Robust = true };

        Assert.Equal(2, Scale(robust, record), 0.002);
        Assert.Equal(2, Scale(robust, [.. record, Past(401, 1000)]), 0.02);
        Assert.True(Scale(Plain, [.. record, Past(401, 1000)]) > 40);
    }

    [Fact]
    public void Periods_excluded_from_the_sample_are_left_out()
    {
        var context = Context([Past(1, 2), Past(2, 1000)], Today) with { Sample = new(null, [PeriodRange.Only(Next - 2)]) };

        Assert.Equal(2 * Today.Sd, Plain.Run(context).Forecasts[0].Steps[0].Sd, 1e-12);
    }

    [Fact]
    public void A_point_forecast_gets_bands_after_four_errors()
    {
        List<PastForecast> record = [.. Enumerable.Range(1, 4).Select(age => Past(age, 3, sd: 0))];
        Predictive Bands(int errors) => (Plain with { Prior = 4 }).Run(Context(record[..errors], new PointPredictive(5))).Forecasts[0].Steps[0];

        Assert.Equal(new PointPredictive(5), Bands(3));
        Assert.Equal(Predictive.StudentT(5, 3, 4), Bands(4));
    }

    [Fact]
    public void Bands_that_were_half_as_wide_as_they_should_be_come_to_cover_nine_in_ten()
    {
        var random = new Random(3);
        var covered = Enumerable.Range(0, 2000).Average(_ =>
        {
            var record = Enumerable.Range(1, 40).Select(age => Past(age, Normal.Sample(random, 0, 2))).ToList();
            var bands = new CalibratedSettings { Of = "member" }.Run(Context(record, Predictive.Normal(0, 1))).Forecasts[0].Steps[0];
            return 1 - (2 * Normal.CDF(0, 2, bands.Quantile(0.05)));
        });

        Assert.InRange(covered, 0.87, 0.91);
    }

    [Fact]
    public void A_shorter_horizon_keeps_the_paths_correlation_and_its_news()
    {
        var path = new ForecastPath("y", "A", Next, [Today, Today, Today]) { Correlation = [1, 0.5, 0.2, 0.5, 1, 0.6, 0.2, 0.6, 1] };
        var context = Context([], Today) with { Horizon = 2, Inputs = new Dictionary<ModelName, ModelResult> { ["member"] = new() { Forecasts = [path] } } };
        var result = Plain.Run(context);
        NewsItem[] news = [new("y", "A", Next + 1, NewsKind.Release, 0.3), new("y", "A", Next + 2, NewsKind.Release, 0.1)];

        Assert.Equal([1, 0.5, 0.5, 1], result.Forecasts[0].Correlation);
        Assert.Equal(
            [news[0]],
            ((IExplainsNews)Plain).Explain(context, result, context, result, new Dictionary<ModelName, IReadOnlyList<NewsItem>> { ["member"] = news }));
    }

    private static PastForecast Past(int age, double error, double sd = 1) =>
        new("y", "A", (Next - age - 1).End, Next - age, 1, Predictive.Normal(10, sd), 10 + error);

    private static double Scale(CalibratedSettings settings, IReadOnlyList<PastForecast> record) => Run(settings, record).Forecasts[0].Steps[0].Sd / Today.Sd;

    private static ModelResult Run(CalibratedSettings settings, IReadOnlyList<PastForecast> record) =>
        settings.Run(Context(record, Today) with { Detailed = true });

    private static ModelContext Context(IReadOnlyList<PastForecast> record, Predictive today) => new(Snapshots.Of(("y", new TimeSeries(Next - 1, [1]))))
    {
        Inputs = new Dictionary<ModelName, ModelResult> { ["member"] = new() { Forecasts = [new("y", "A", Next, [today])] } },
        Record = new Dictionary<ModelName, IReadOnlyList<PastForecast>> { ["member"] = record },
    };
}
