using System.Net;
using System.Net.Sockets;
using Almanac.Pipelines.Definition;
using Almanac.Testing;

namespace Almanac.Cli.Tests;

public sealed class DataCommandTests : IDisposable
{
    private const string Models = "models: { last: { type: naive, target: x } }\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Init_says_what_it_found_and_its_pipeline_runs_unedited()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 48)
            .Select(month => $"{new DateOnly(2020, 1, 1).AddMonths(month):dd.MM.yyyy};{(int)(1000 * Math.Exp(0.01 * month)) + random.Next(20)},5\n");
        scratch.Write("my sales.csv", "Monatsbericht\n\nDatum;Umsatz: Nord, netto\n" + string.Concat(rows));

        var init = await Almanac("init", "my sales.csv");
        var run = await Almanac("run", "--csv", "--out", "out");

        Assert.Equal((0, 0), (init.Code, run.Code));
        Assert.Contains("1 monthly, 2020-01 to 2023-12: Umsatz: Nord, netto", init.Out);
        Assert.Contains("'100 * dlog(`Umsatz: Nord, netto`)'", File.ReadAllText(scratch["pipelines/my-sales.yaml"]));
        Assert.Contains(",2024-01,", File.ReadAllText(scratch["out/forecasts.csv"]));
        Assert.True(File.ReadAllLines(scratch["out/backtest.csv"]).Length > 100);
    }

    [Fact]
    public async Task Init_names_the_flag_that_settles_a_doubt_and_overwrites_nothing()
    {
        scratch.Write("a.csv", "year;x\n2015;1.234\n2016;1.345\n2017;1.456\n2018;1.567\n");
        scratch.Write("pipelines/a.yaml", "mine");

        var doubt = await Almanac("init", "a.csv");
        var taken = await Almanac("init", "a.csv", "--decimal", "comma", "--name", "a");

        Assert.Equal((2, 2, "mine"), (doubt.Code, taken.Code, File.ReadAllText(scratch["pipelines/a.yaml"])));
        Assert.Contains("the flag --decimal", doubt.Error);
        Assert.Contains("--force", taken.Error);
    }

    [Fact]
    public async Task Init_without_a_file_writes_the_samples_with_their_data()
    {
        Assert.Equal(0, (await Almanac("init")).Code);

        var (valid, problems) = PipelineValidator.ReadAll(PipelineFiles.In(scratch["pipelines"]), withData: true);
        Assert.Empty(problems);
        Assert.Equal(["us-nowcast", "world-growth"], valid.Select(pipeline => pipeline.Name));
        Assert.True(File.Exists(scratch["pipelines/data/nyfed/LICENSE"]));
    }

    [Fact]
    public async Task A_vintage_is_set_aside_listed_accepted_and_shown_among_the_revisions()
    {
        scratch.Write("pipelines/p.yaml", "name: p\nsources: { s: { path: '../*.csv', checks: { max_revised: 0.4 } } }\n" + Models);
        scratch.Write("2020-01.csv", "year,x\n2018,1\n2019,2\n");
        scratch.Write("2020-02.csv", "year,x\n2018,1\n2019,2.5\n");

        var ingest = await Almanac("ingest", "p");
        var list = await Almanac("vintages", "p");
        await Almanac("ingest", "p", "--accept");
        var revisions = await Almanac("vintages", "p", "x");

        Assert.Equal(0, ingest.Code);
        Assert.All([ingest.Error, list.Out], text => Assert.Contains("the vintage of 2020-02-29 is set aside, as it revises 50% of the values", text));
        Assert.Matches(@"2019\W+2020-01-31\W+2\W+2020-02-29\W+2\.5\W+1\W+0\.5", revisions.Out);
    }

    [Fact]
    public async Task A_run_whose_download_fails_publishes_from_the_files_at_hand_and_exits_3()
    {
        // It takes connections and never answers.
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        scratch.Write("pipelines/p.yaml", $"name: p\nsources: {{ s: {{ path: ../in, url: 'http://{silent.LocalEndpoint}/x.csv?key=sesame', download: "
            + $"{{ timeout: 0.1, retries: 0 }} }} }}\n{Models}");
        scratch.Write("in/2020-01.csv", "year,x\n2015,1\n2016,3\n2017,2\n2018,4\n2019,5\n");

        var run = await Almanac("run", "--out", "out");

        Assert.Equal(3, run.Code);
        Assert.Contains("source 's' was not updated", run.Error);
        Assert.All([run.Out, run.Error, .. Directory.GetFiles(scratch["out"]).Select(File.ReadAllText)], text => Assert.DoesNotContain("sesame", text));
    }

    private Task<AlmanacProcess> Almanac(params string[] arguments) => AlmanacProcess.RunAsync(scratch.Folder, arguments);
}
