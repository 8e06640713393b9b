using Almanac.Data.Discovery;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Starter;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Pipelines.Tests.Starter;

public sealed class StarterTests : IDisposable
{
    private static readonly DateOnly Today = new(2026, 6, 15);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("us-macro-quarterly.csv", "us-macro-quarterly", "100 * dlog(realgdp)", "naive ar factor")]
    [InlineData("nyfed/2016-06-29.csv", "nyfed", "100 * dlog(GDPC1)", "naive ar factor")]
    [InlineData("pwt/pwt-2019-04.csv", "pwt", "100 * dlog(rgdpna)", "naive ar pooled shrunk")]
    public void The_sample_data_get_valid_pipelines_about_growth(string file, string name, string formula, string models)
    {
        var (plan, settings) = Start(Path.Combine(Folders.SampleData, file));

        Assert.Equal((name, formula, models), (settings.Name, plan.Target.Formula, string.Join(' ', settings.Models.Keys)));
        Assert.Equal(name == "pwt" ? false : null, settings.Units?.Contains("ZWE"));
        Assert.NotNull(settings.Backtest);
    }

    [Fact]
    public void Rates_stay_levels_balances_are_differenced_and_seasons_get_their_lags()
    {
        var random = new Random(2);
        var file = scratch.Write("a.csv", "month,visits,interest_rate,balance,noise\n" + string.Concat(Enumerable.Range(0, 96).Select(at =>
            $"{Period.Month(2015, 1) + at},{(100 + (3 * at)) * (at % 12 == 6 ? 1.3 : 1) * (1 + (random.NextDouble() / 100))},"
                + $"{1 + (at / 20.0)},{at - 40 + random.NextDouble()},{random.NextDouble()}\n")));

        var (plan, _) = Start(file);

        Assert.Equal(["100 * dlog(visits)", "interest_rate", "diff(balance)", "noise"], plan.Series.Select(series => series.Formula));
        Assert.Equal([1, 12, 13], plan.Lags);
    }

    [Fact]
    public void Years_of_daily_data_become_months_and_a_short_series_gets_no_backtest()
    {
        var daily = scratch.Write("daily.csv", "date,price\n"
            + string.Concat(Enumerable.Range(0, 1200).Select(at => $"{new DateOnly(2020, 1, 1).AddDays(at):O},{100 + at + (at % 7)}\n")));

        Assert.Equal(Frequency.Monthly, Start(daily).Plan.Target.Frequency);
        Assert.Null(Start(scratch.Write("short.csv", "year,x\n2020,1\n2021,3\n2022,2\n2023,5\n")).Settings.Backtest);
    }

    [Fact]
    public void A_dated_file_brings_its_siblings_but_not_the_folders_other_files()
    {
        const string Table = "year,x\n2015,1\n2016,3\n2017,2\n2018,5\n";
        scratch.Write("gdp_2019m12.csv", Table);
        scratch.Write("weights.csv", Table);

        var (plan, _) = Start(scratch.Write("gdp_2020m1.csv", Table));

        Assert.Equal((scratch["gdp_*.csv"], 2), (plan.Found.Settings.Path, plan.Found.Vintages.Count));
    }

    private (StarterPlan Plan, PipelineSettings Settings) Start(string file)
    {
        var plan = new StarterPlan(FoundSource.At([file], new(), Today), null, Today);
        var text = new StarterText(plan, StarterText.NameFor(plan.Found.Settings.Path!), scratch["pipelines"]).Write();
        var (valid, problems) = PipelineValidator.ReadAll([scratch.Write("pipelines/p.yaml", text)], withData: true);
        Assert.Empty(problems);
        return (plan, valid[0].Settings);
    }
}
