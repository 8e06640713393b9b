using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;
using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Tables;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Vintages;
using Almanac.Testing;

namespace Almanac.Reports.Tests;

public sealed partial class HtmlReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Sections_with_nothing_to_show_are_left_out()
    {
        Assert.Equal(["overview", "forecasts", "news", "data", "provenance"], Sections(Page(SampleRun.Report())));
        Assert.Equal(
            ["overview", "forecasts", "news", "ranking", "errors", "data", "warnings", "provenance"],
            Sections(Page(SampleRun.Report().WithBacktest(8, Information.Real, 0.5) with { Warnings = ["Stale."] })));
    }

    [Fact]
    public void News_bars_lead_from_the_earlier_forecast_to_the_new_one()
    {
        var page = Page(SampleRun.Report());

        Assert.Contains("\t29 Jun 2016\t29 Jul 2016\nForecast\t2.00\t2.50\njobs\t\t0.60\nRevisions\t\t-0.10\n", page, StringComparison.Ordinal);
        Assert.Contains("jobs|2016-06|9.00|7.00|+0.60", Rows(page));
        Assert.Contains("Total change||||+0.50", Rows(page));
    }

    [Fact]
    public void Beside_a_level_far_from_zero_the_news_bars_keep_their_values_and_the_axis_leaves_zero_out()
    {
        var results = SampleRun.Report(factor: SampleRun.Forecast(SampleRun.Quarter, 900.5)).Results with { News = SampleRun.Report().Results.News };
        var page = Page(SampleRun.Report() with { Results = results, Tables = PlainTables.Of(results) });

        Assert.Contains("Forecast\t900.00\t900.50\njobs\t\t0.60\nRevisions\t\t-0.10\n", page, StringComparison.Ordinal);
        Assert.Contains(">900.2</text>", page, StringComparison.Ordinal);
    }

    [Fact]
    public void The_cumulative_gain_adds_up_the_squared_errors_saved() => Assert.Contains(
        "\t2015Q4\t2016Q1\t2016Q2\nFactor model\t0.36\t0.72\t1.08\n", Page(SampleRun.Report().WithBacktest(3, Information.Real, 0.5)),
        StringComparison.Ordinal);

    [Fact]
    public void The_ragged_edge_marks_what_is_new_and_what_was_revised()
    {
        var rows = Rows(Page(SampleRun.Report()));

        Assert.Contains("Series|Jan|Feb|Mar|Apr|May|Jun|Ends", rows);
        Assert.Contains("GDP growth|◐|◐|◐|★|★|★|2016Q2", rows);
        Assert.Contains("jobs|||●|●|◐|★|2016-06", rows);
    }

    [Fact]
    public void Scenarios_multipliers_loadings_weights_and_findings_show_even_when_another_model_is_the_headline()
    {
        var detailed = SampleRun.Forecast(SampleRun.Quarter, 2.5) with
        {
            Scenarios =
            [
                new("boom", SampleRun.Forecast(SampleRun.Quarter, 4).Forecasts[0]),
                new("fixed_at_zero", new ForecastPath("gdp", "", SampleRun.Quarter, [new PointPredictive(0)])),
            ],
            Responses = [new("", "gdp", "jobs", [1, 0.5, 0.25])],
            Parameters = [new("", "loading.gdp.f1", 0.7, 0.1)],
            Components = [new("f1", null, "", Period.Month(2016, 1), [0, 0], [-1, 1], [1, 1])],
            Weights = [new(WeightKind.Pooling, "gdp", "", SampleRun.Quarter, "jobs", 0.4)],
            Findings = ["The data reject the implied lag structure."],
        };

        var page = Page(SampleRun.Report(factor: detailed) with { Headline = "ar" });

        Assert.Contains("2016Q3|2.50 (0.86 to 4.14)|4.00 (2.36 to 5.64)|0.00", Rows(page));
        Assert.Contains("GDP growth|0.70|0.10", Rows(page));
        Assert.Contains("Boom|jobs|held at 10 in 2016-07, 12.5 in 2016-08 to 2016-09", Rows(page));
        Assert.Contains("jobs|0.40", Rows(page));
        string[] expected =
        [
            "+1.00 at once, and +1.75 in all after 2 quarters", "90% range\t-2.64 to 0.64\t-0.64 to 2.64",
            "<li>The data reject the implied lag structure.</li>", "From Factor model, as the chosen model",
        ];
        Assert.All(expected, text => Assert.Contains(text, page, StringComparison.Ordinal));
    }

    [Fact]
    public void A_run_in_which_every_model_failed_still_has_a_report_that_says_why()
    {
        var failed = new ModelResult { Fits = [Fit.Failed("", "singular matrix")] };
        var results = new BacktestResult(
            SampleRun.July, [new("ar", SampleRun.July, Information.Real, failed), new("factor", SampleRun.July, Information.Real, failed)], [], []);
        var report = SampleRun.Report() with { Results = results, Tables = PlainTables.Of(results) };

        Assert.Contains("has no current forecast of GDP growth. It failed: singular matrix.", Page(report), StringComparison.Ordinal);
        Assert.Contains("It failed: singular matrix.", Summary.Markdown(report), StringComparison.Ordinal);
    }

    [Fact]
    public void A_label_adds_no_tag_and_is_not_read_as_a_placeholder()
    {
        IEnumerable<string> Tags(string label) =>
            Tag().Matches(Page(SampleRun.Report(label) with { Pipeline = label, Description = label, Warnings = [label], Provenance = [new(label, label)] }))
                .Select(tag => tag.Value);

        Assert.Equal(Tags("plain"), Tags("\"></title></script><img src=x>{{script}}<!--"));
    }

    [Fact]
    public void Over_its_budget_the_page_keeps_the_answers_and_says_what_it_left_out()
    {
        List<string> Packed(long budget)
        {
            HtmlReport.Write(SampleRun.Report(), scratch["report.html"], budget: budget);
            var pack = JsonElement.Parse(Views().Match(File.ReadAllText(scratch["report.html"])).Groups[1].Value).GetProperty("units")[0].GetBytesFromBase64();
            using var unpacked = new GZipStream(new MemoryStream(pack), CompressionMode.Decompress);
            using var json = JsonDocument.Parse(unpacked);
            return [.. json.RootElement.GetProperty("fragments").EnumerateArray().Select(html => html.GetString()!)];
        }

        static int Count(List<string> fragments, string text) => fragments.Count(html => html.Contains(text, StringComparison.Ordinal));
        var (whole, cut) = (Packed(1_000_000), Packed(100));

        Assert.Equal([2, 0], [Count(whole, "What is the forecast?"), Count(whole, "left out here")]);
        Assert.Equal([2, 1, 0], [Count(cut, "What is the forecast?"), Count(cut, "left out here"), Count(cut, "<figure")]);
    }

    private static IEnumerable<string> Sections(string page) => Section().Matches(page).Select(section => section.Groups[1].Value);

    private static List<string> Rows(string page) =>
        [.. Row().Matches(page).Select(row => string.Join('|', Cell().Matches(row.Value).Select(cell => cell.Groups[1].Value)))];

    [GeneratedRegex("<section id=\"([a-z-]+)\"")]
    private static partial Regex Section();

    [GeneratedRegex("<script id=\"views\"[^>]*>(.*?)</script>")]
    private static partial Regex Views();

    [GeneratedRegex("<tr.*?</tr>")]
    private static partial Regex Row();

    [GeneratedRegex("<t[hd](?! class=\"picture\")[^>]*>(.*?)</t[hd]>")]
    private static partial Regex Cell();

    [GeneratedRegex("<[/!]?[a-z]*")]
    private static partial Regex Tag();

    private string Page(RunReport report)
    {
        HtmlReport.Write(report, scratch["report.html"]);
        return File.ReadAllText(scratch["report.html"]);
    }
}
