using Almanac.Evaluation.Tables;
using Almanac.Models.External;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.External;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Almanac.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Pipelines.Tests.External;

public sealed class ExternalFileTests : IDisposable
{
    private const string Header = "origin,period,value\n";
    private static readonly ExternalSettings Survey = new() { Target = "y", Path = "survey.csv" };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_publishers_layout_is_read_through_columns_and_where()
    {
        const string Text = "Survey results;;;;;\nRound;Who;Country;Target;Median;SD\n"
            + "2019Q4;IMF;NO;2020;1,5;0,25\n2019Q4;OECD;NO;2020;9;\n2020Q1;IMF;NO;2020;NA;\n";
        var settings = Survey with
        {
            Columns = new() { Origin = "round", Period = "Target", Unit = "Country", Value = "Median" },
            Where = new Dictionary<string, string> { ["Who"] = "IMF" },
        };

        Assert.Equal([new(new DateOnly(2019, 11, 30), "NO", Period.Year(2020), 1.5, 0.25)], Read(Text, settings).Rows);
    }

    [Theory]
    [InlineData("origin,period,valeu\n2019-11-30,2020,1\n", "line 1: no column 'value' (did you mean 'valeu'?)")]
    [InlineData("period,value\n2020,1\n", "'publication_lag'")]
    [InlineData(Header + "2019-11-30,2020,1\n2019-11-30,2021,high\n", "line 3: 'high' in the column 'value' is not a number")]
    [InlineData(Header + "2019-11-30,2020,1\n2019-11-30,soon,1\n", "line 3: 'soon' is not a period")]
    [InlineData(Header + "2019-11-30,2020,1\n2019-11-30,2020,2\n", "line 3: line 2 forecasts 2020 on the same date")]
    [InlineData(Header + "2019-11-30,2020,1\n2019-11-30,2021,1,5\n", "line 3: 4 cells stand under 3 column names")]
    [InlineData(Header + "2019-11-30,2020,\"1,234\"\n", "line 2: the comma in '1,234' could mark decimals or thousands")]
    [InlineData(Header + "2019-11-30,2020,1\n2019-11-30,20", "line 3: the file stops in the middle of a row")]
    [InlineData(Header + "2019-11-30,2020,\n", "holds no forecast")]
    [InlineData("origin,period,value,sd\n2019-11-30,2020,1,-1\n", "line 2: the standard deviation -1 is negative")]
    [InlineData("origin,period,value,value\n2019-11-30,2020,1,2\n", "two columns are named 'value'")]
    public void A_bad_file_is_refused_with_the_place_and_the_cause(string text, string expected)
    {
        var message = Assert.Throws<InputException>(() => Read(text, Survey)).Message;

        Assert.Contains("survey.csv", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void Validation_names_a_missing_file()
    {
        var problem = Assert.Single(PipelineValidator.ReadAll([WritePipeline()], withData: true).Problems);

        Assert.Equal(4, problem.Line);
        Assert.Contains("survey.csv: no such file", problem.Message);
    }

    [Fact]
    public async Task A_changed_file_recomputes_only_the_origins_that_see_the_change()
    {
        const string Rows = Header + "2016-11-30,2017,1\n2017-11-30,2018,2\n2018-11-30,2019,3\n";
        scratch.Write("survey.csv", Rows);
        await RunAsync(WritePipeline());
        var unchanged = await RunAsync(WritePipeline());
        scratch.Write("survey.csv", Rows + "2018-12-15,2019,7\n");

        var changed = await RunAsync(WritePipeline());

        Assert.Null(unchanged.Report);
        Assert.Equal([1, 2, 7], changed.Report!.Tables.Backtest.Select(row => row.Mean));
        Assert.Equal(2, changed.Manifest.Estimated);
        Assert.NotEqual(unchanged.Manifest.ExternalForecasts!["survey"], changed.Manifest.ExternalForecasts!["survey"]);
    }

    // The expected values come from tests/reference/evaluation.py.
    [Fact]
    public async Task The_SPFs_accuracy_depends_on_the_outturn()
    {
        var outcome = await RunAsync(scratch.Write("spf.yaml", $$"""
            name: spf
            sources: { rtdsm: { path: {{Folders.Reference}}/rtdsm/routputMvQd.xlsx } }
            variables: { gdp: annualized(ROUTPUT) }
            horizon: 2
            models:
              spf: { type: external, target: gdp, path: {{Folders.Reference}}/forecasters/spf-median.csv, max_age: 3m }
            backtest: { from: 1985-01-31, to: 2019-12-31, every: month }
            scoring: { outturn: first }
            """));
        var score = outcome.Report!.Tables.Scores.Single(row => row is { By: LeadKind.MonthsAhead, Lead: 1, Summary: ScoreSummary.Pooled });
        var revised = outcome.Report.Tables.RevisionErrors.Single(row => row is { By: LeadKind.MonthsAhead, Lead: 1 });

        Assert.Equal((140, 140), (score.N, revised.N));
        Assert.Equal(1.310795, score.Rmse!.Value, 1e-6);
        Assert.Equal(1.858803, revised.RmseLatest, 1e-6);
    }

    private ExternalForecasts Read(string text, ExternalSettings settings) => ForecastFile.Read(scratch.Write("survey.csv", text), settings, 2025);

    private string WritePipeline()
    {
        scratch.Write("data-2020-01-31.csv", "year,y\n2015,1\n2016,2\n2017,3\n2018,2\n2019,1\n");
        return scratch.Write("survey.yaml", """
            name: survey
            sources: { data: { path: data-2020-01-31.csv, publication_lag: 0d } }
            models:
              survey: { type: external, target: y, path: survey.csv }
            backtest: { from: 2016-12-31, to: 2018-12-31, every: year }
            """);
    }

    private Task<RunOutcome> RunAsync(string file) => new PipelineRunner(NullLogger.Instance, TimeProvider.System)
        .RunAsync(PipelineReader.Read(file), new RunOptions(new Home(scratch["home"])) { Offline = true }, TestContext.Current.CancellationToken);
}
