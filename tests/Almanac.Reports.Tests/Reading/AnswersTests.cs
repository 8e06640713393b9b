using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Reports.Reading;
using Almanac.Series.Vintages;

namespace Almanac.Reports.Tests.Reading;

public sealed class AnswersTests
{
    private const int Forecast = 0, Sureness = 1, Change = 2, Best = 3, Wrong = 4;

    [Fact]
    public void The_forecast_is_told_in_the_users_own_label_and_measure() => Assert.Equal(
        "GDP growth is forecast at 2.50% a year in 2016Q3, then 3.00 in 2016Q4. The newest figure is 1.25, for 2016Q2.", Text(SampleRun.Report(), Forecast));

    [Fact]
    public void Ranges_that_no_backtest_has_checked_are_called_so() => Assert.Equal(
        "The model gives a 90% chance of 0.86 to 4.14, and an even chance of 1.83 to 3.17. No past forecasts have been scored to check that.",
        Text(SampleRun.Report(), Sureness));

    [Fact]
    public void A_point_forecast_is_given_no_range()
    {
        var point = new ModelResult { Forecasts = [new ForecastPath("gdp", "", SampleRun.Quarter, [new PointPredictive(2)])] };

        Assert.StartsWith("This model gives no range.", Text(SampleRun.Report(factor: point), Sureness), StringComparison.Ordinal);
    }

    [Fact]
    public void A_change_is_split_into_its_causes() => Assert.Equal(
        "The forecast for 2016Q3 has risen from 2.00 on 29 Jun 2016 to 2.50: +0.60 from new data and -0.10 from revisions. " +
        "The biggest news was in jobs (+0.60). 2016Q2 has come in at 1.25, against a forecast of 1.90.",
        Text(SampleRun.Report(), Change));

    [Theory]
    [InlineData(0.01, "The gap is statistically significant.")]
    [InlineData(0.2, "The gap could be chance.")]
    public void The_best_model_is_named_with_the_strength_of_the_evidence(double p, string verdict) => Assert.Equal(
        $"Factor model, with an RMSE of 0.80 over 40 forecasts: 20% below that of the benchmark, AR(2). {verdict}",
        Text(SampleRun.Report().WithBacktest(40, Information.Real, p), Best));

    [Fact]
    public void A_short_or_pseudo_real_time_backtest_is_owned_up_to()
    {
        var text = Text(SampleRun.Report().WithBacktest(6, Information.Pseudo, 0.5), Best);

        Assert.Contains("The backtest is pseudo-real-time", text, StringComparison.Ordinal);
        Assert.Contains("only 6 quarters scored", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Another_winner_on_real_vintages_is_named()
    {
        var report = SampleRun.Report().WithBacktest(40, Information.Pseudo, 0.5);
        var real = report.Tables.Ranking[0] with { Window = "real", Model = "ar", N = 20 };

        Assert.EndsWith(
            "On real vintages alone, the best model was AR(2).",
            Text(report with { Tables = report.Tables with { Ranking = [.. report.Tables.Ranking, real] } }, Best),
            StringComparison.Ordinal);
    }

    [Fact]
    public void The_pipelines_headline_comes_before_the_best_model()
    {
        var report = SampleRun.Report().WithBacktest(40, Information.Real, 0.5) with { Headline = "ar" };

        Assert.Equal("ar", report.Opening().Model);
        Assert.EndsWith("AR(2) ranks 2 of 2.", Text(report, Best), StringComparison.Ordinal);
    }

    [Fact]
    public void A_headline_model_that_failed_gives_way_to_one_with_a_forecast_and_says_why_when_chosen()
    {
        var failed = new ModelResult { Fits = [Fit.Failed("", "the likelihood is flat")] };
        var view = (SampleRun.Report(factor: failed).WithBacktest(40, Information.Real, 0.5) with { Headline = "factor" }).Opening();

        Assert.Equal("ar", view.Model);
        Assert.Equal("Factor model has no current forecast of GDP growth. It failed: the likelihood is flat.",
            Answers.For(view with { Model = "factor" })[Forecast].Text);
    }

    [Fact]
    public void Warnings_reach_the_first_screen()
    {
        var quiet = Answers.For(SampleRun.Report().Opening())[Wrong];
        var warned = Answers.For((SampleRun.Report() with { Warnings = ["The source is stale.", "A model failed."] }).Opening())[Wrong];

        Assert.Equal(("The run raised no warnings.", false), (quiet.Text, quiet.Alert));
        Assert.Equal(("2 warnings; the first: The source is stale.", true), (warned.Text, warned.Alert));
    }

    private static string Text(RunReport report, int question) => Answers.For(report.Opening())[question].Text;
}
