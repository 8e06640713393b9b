using System.Text.Json;
using Almanac.Testing;

namespace Almanac.Cli.Tests;

public sealed class RunCommandTests : IDisposable
{
    private const string Pipeline = """
        name: demo
        sources:
          data: { path: "data/*.csv" }
        variables:
          copy: 2 * x
        models:
          average: { type: naive, target: x, rule: mean }
        backtest: { from: 2020, every: year }
        """;

    private readonly Scratch scratch = new();

    public RunCommandTests()
    {
        scratch.Write("pipelines/demo.yaml", Pipeline);
        Publish(2019);
        Publish(2020);
    }

    public void Dispose() => scratch.Dispose();

    // The values are 1 for 2000, 2 for 2001 and so on, so their mean is known.
    private void Publish(int last) =>
        scratch.Write($"pipelines/data/{last + 1}-03-01.csv", "year,x\n" + string.Concat(Enumerable.Range(2000, last - 1999).Select(year => $"{year},{year - 1999}\n")));

    private Task<AlmanacProcess> Almanac(params string[] arguments) => AlmanacProcess.RunAsync(scratch.Folder, arguments);

    private string[] Row(string table) => File.ReadAllLines(scratch[$".almanac/runs/demo/latest/{table}.csv"])[1].Split(',');

    private JsonElement Manifest() => JsonElement.Parse(File.ReadAllText(scratch[".almanac/runs/demo/latest/manifest.json"]));

    [Fact]
    public async Task Each_night_publishes_only_what_is_new()
    {
        var first = await Almanac("run", "--csv", "--out", "copy");
        Assert.Equal(0, first.Code);
        Assert.Contains("report.html", first.Out);
        Assert.Contains("run_published", first.Events);
        Assert.Equal(["average", "x", "", "2021-03-01", "2021", "2021-01-01", "1", "9", "real"], Row("forecasts")[..9]);
        Assert.Equal(11, double.Parse(Row("forecasts")[9]), 1e-12);
        Assert.All(Manifest().GetProperty("files").EnumerateObject(), file => Assert.True(File.Exists(scratch[$"copy/{file.Name}"])));

        Assert.Contains("run_unchanged", (await Almanac("run", "demo", "--csv")).Events);

        Publish(2021);
        Assert.Equal(0, (await Almanac("run", "--csv")).Code);
        Assert.Equal(11.5, double.Parse(Row("forecasts")[9]), 1e-12);
        Assert.Equal((2, "2021-03-01"), (Manifest().GetProperty("estimated").GetInt32(), Manifest().GetProperty("since").GetString()));
        Assert.Matches(@"(?s)done.*unchanged.*done", (await Almanac("runs", "demo")).Out);
    }

    [Fact]
    public async Task As_of_hides_later_vintages_and_outturns()
    {
        Assert.Equal(0, (await Almanac("run", "--csv", "--as-of", "2021-02-28", "--to", "2020")).Code);
        Assert.Equal("2020-03-01", Row("forecasts")[3]);
        Assert.Equal(("2020-12-31", "2020", ""), (Row("backtest")[3], Row("backtest")[4], Row("backtest")[16]));
    }

    [Fact]
    public async Task A_failed_model_gives_exit_3_and_the_others_are_published()
    {
        scratch.Write("pipelines/demo.yaml", Pipeline.Replace("backtest:", "  twins: { type: regression, target: x, regressors: { x: [1], copy: [1] } }\nbacktest:"));
        var run = await Almanac("run", "--csv");
        Assert.Equal(3, run.Code);
        Assert.Contains("model_failed", run.Events);
        Assert.Equal("average", Row("forecasts")[0]);
    }

    [Fact]
    public async Task A_damaged_file_gives_exit_1_and_leaves_the_last_run_standing()
    {
        await Almanac("run");
        var before = Manifest().GetProperty("run").GetString();
        scratch.Write("pipelines/data/2022-03-01.csv", "year,x\n2000,1\n2000,2\n2001,3\n");
        var run = await Almanac("run");
        Assert.Equal(1, run.Code);
        Assert.Contains("2022-03-01.csv", run.Error);
        Assert.DoesNotContain("Exception", run.Error);
        Assert.Equal(before, Manifest().GetProperty("run").GetString());
    }

    [Theory]
    [InlineData("run")]
    [InlineData("validate")]
    public async Task A_wrong_name_gives_exit_2_with_its_line(string command)
    {
        scratch.Write("pipelines/demo.yaml", Pipeline.Replace("target: x", "target: cpoy"));
        var run = await Almanac(command);
        Assert.Equal(2, run.Code);
        Assert.Contains("demo.yaml:7: no series 'cpoy'; did you mean 'copy'?", run.Out + run.Error);
    }

    [Theory]
    [InlineData("rnu", "did you mean 'run'?")]
    [InlineData("run --cvs", "did you mean '--csv'?")]
    [InlineData("run --as-of yesterday", "a date like 2019-12-31")]
    [InlineData("run --threads 0", "from 1")]
    [InlineData("run --from 2020 --to 2019", "swap them")]
    [InlineData("run missing.yaml", "no such file")]
    public async Task A_wrong_argument_gives_exit_2_with_its_cure(string line, string cure)
    {
        var run = await Almanac(line.Split(' '));
        Assert.Equal(2, run.Code);
        Assert.Contains(cure, run.Error);
    }
}
