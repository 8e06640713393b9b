using Almanac.Testing;

namespace Almanac.Cli.Tests.Operations;

public sealed class CommandTests : IDisposable
{
    private readonly Site site = new(vintages: 6);

    private string Home => site.Files[".almanac"];

    [Fact]
    public async Task Validate_shows_the_next_fire_times_and_checks_what_a_pipeline_follows()
    {
        site.Write("gdp", "schedule: { cron: \"30 2 * * 2\", timezone: Asia/Tokyo }");
        site.Write("budget", "after: gpd");
        var result = await AlmanacAsync("validate");

        Assert.Equal(2, result.Code);
        Assert.Matches(@"It runs next at (Tue [\d-]+ 02:30,? ){3}\(Asia/Tokyo\)", result.Out);
        Assert.Contains("budget.yaml:7: no pipeline in this folder is named 'gpd'; did you mean 'gdp'?", result.Out);
    }

    [Fact]
    public async Task Verify_passes_a_whole_home_and_names_each_damaged_file()
    {
        var run = await Homes.RunAsync(site.Write("gdp"), Home);
        Assert.Equal(0, (await AlmanacAsync("verify")).Code);
        string[] damaged = [Directory.GetFiles(Path.Combine(Home, "store/gdp/data"), "*.parquet")[0], Path.Combine(run.Folder, "forecasts.parquet")];
        Array.ForEach(damaged, file => File.AppendAllText(file, "x"));
        var result = await AlmanacAsync("verify", "gdp");

        Assert.Equal(1, result.Code);
        Assert.All(damaged, file => Assert.Contains(file, result.Out));
    }

    [Fact]
    public async Task Replay_reproduces_a_past_run_without_its_pipeline_or_files()
    {
        var past = await Homes.RunAsync(site.Write("gdp", Homes.Backtest), Home);
        site.AddVintages(2);
        await Homes.RunAsync(site.Write("gdp", "horizon: 4"), Home);
        Directory.Delete(site.Pipelines, recursive: true);
        var result = await AlmanacAsync("replay", past.Manifest.Run, "--out", "again");

        Assert.True(result.Code == 0, result.Out + result.Error);
        Assert.Equal(Site.TablesOf(past.Folder), Site.TablesOf(site.Files["again"]));
    }

    [Theory]
    [InlineData("serve nowhere", 2, "no such folder")]
    [InlineData("serve --listen 8080", 2, "an IP address and a port")]
    [InlineData("serve --config absent.yaml", 2, "no such file")]
    [InlineData("serve --home newer", 1, "Upgrade Almanac")]
    [InlineData("verify", 2, "nothing to verify")]
    [InlineData("replay gdp", 2, "holds no runs")]
    public async Task A_mistake_gets_its_cure(string line, int code, string cure)
    {
        site.Files.Write("newer/format", "2");
        var result = await AlmanacAsync(line.Split(' '));
        Assert.Equal(code, result.Code);
        Assert.Contains(cure, result.Error);
    }

    [Fact]
    public async Task A_run_loads_nothing_of_the_scheduler_the_web_server_or_the_cluster()
    {
        Folders.Require(OperatingSystem.IsLinux(), "Linux, to list what a process has loaded");
        site.Write("gdp", "schedule: { cron: \"30 2 * * *\" }");
        site.Write("held");
        using var held = Pipelines.Storage.PipelineLock.TryAcquire(new Pipelines.Storage.Home(site.Home).Lock("held"));
        using var run = new LiveProcess(site, "run");
        await run.Log.WaitAsync("run_waiting");

        Assert.Contains("Parquet.dll", run.Libraries);
        Assert.DoesNotContain(run.Libraries, name => name.Split('.') is ["Quartz" or "Npgsql" or "OpenTelemetry", ..] or ["Microsoft", "AspNetCore", ..]);
    }

    public void Dispose() => site.Dispose();

    private Task<AlmanacProcess> AlmanacAsync(params string[] arguments) => AlmanacProcess.RunAsync(site.Files.Folder, arguments);
}
