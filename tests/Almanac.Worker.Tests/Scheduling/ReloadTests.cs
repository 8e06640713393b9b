using Almanac.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Almanac.Worker.Tests.Scheduling;

public sealed class ReloadTests : IDisposable
{
    private const string Hourly = "schedule: { cron: \"0 * * * *\" }";

    private readonly Site site = new();
    private readonly FakeTimeProvider clock = RunningWorker.Clock();

    [Fact]
    public async Task Added_edited_and_removed_pipelines_take_effect_without_a_restart()
    {
        await using var worker = await RunningWorker.StartAsync(site, clock, RunningWorker.Quick with { Listen = "127.0.0.1:0" });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = worker.Address };
        Task ScheduledAsync(string time) => worker.Log.UntilAsync(() => IndexOf(http).Contains($"Next run: Mon 2030-01-07 {time}"), time);

        var file = site.Write("gdp", Hourly);
        await ScheduledAsync("13:00");
        site.Write("gdp", "schedule: { cron: \"20 * * * *\" }\nhorizon: 3");
        await ScheduledAsync("12:20");
        clock.Advance(TimeSpan.FromMinutes(20));
        await worker.Log.WaitAsync("run_published");
        Assert.Equal("3", $"{Pipelines.Storage.Manifest.Read(Path.Combine(site.Home, "runs/gdp/latest")).Settings["horizon"]}");

        File.Delete(file);
        site.Write("witness", "schedule: { cron: \"0 14 * * *\" }");
        await ScheduledAsync("14:00");
        clock.Advance(TimeSpan.FromHours(2));
        await worker.Log.WaitAsync("run_published", pipeline: "witness");
        Assert.Single(worker.Log.Named("pipeline_removed", "gdp"));
        Assert.Single(worker.Log.Named("run_started", "gdp"));
    }

    [Theory]
    [InlineData("schedule: { cron: \"0 * * *\" }", "gdp.yaml:7: in 'schedule'")]
    [InlineData("schedule: [", "gdp.yaml:")]
    [InlineData("variables: { z: log(yy) }", "did you mean 'y'")]
    [InlineData("after: gdp", "form a cycle")]
    public async Task A_broken_edit_is_logged_and_the_last_good_version_keeps_running(string edit, string advice)
    {
        site.Write("gdp", Hourly);
        await using (var first = await RunningWorker.StartAsync(site, clock))
        {
            site.Write("gdp", edit);
            Assert.Contains(advice, JsonLog.Text(await first.Log.WaitAsync("pipeline_rejected"), "message"));
            clock.Advance(TimeSpan.FromHours(1));
            await first.Log.WaitAsync("run_published");
            Assert.Single(first.Log.Named("pipeline_rejected"));
        }

        await using var restarted = await RunningWorker.StartAsync(site, clock);
        clock.Advance(TimeSpan.FromHours(1));
        await restarted.Log.WaitAsync("run_unchanged");
        Assert.Single(restarted.Log.Named("pipeline_rejected"));
    }

    [Fact]
    public async Task A_copy_cannot_take_a_name_and_a_follower_waits_for_its_leader()
    {
        var file = site.Write("gdp", Hourly);
        await using var worker = await RunningWorker.StartAsync(site, clock);
        site.Write("budget", "after: prices");
        await worker.Log.WaitAsync("pipeline_rejected");
        site.Write("prices");
        await worker.Log.WaitAsync("pipeline_loaded", pipeline: "budget");
        File.Copy(file, site.Files["copy"]);
        File.Move(site.Files["copy"], Path.Combine(site.Pipelines, "a-copy.yaml"));

        Assert.Contains("a-copy.yaml:1: ", JsonLog.Text(await worker.Log.WaitAsync("pipeline_rejected", 2), "message"));
        Assert.Empty(worker.Log.Named("pipeline_removed"));
    }

    [Fact]
    public async Task A_folder_that_vanishes_removes_nothing()
    {
        site.Write("gdp", Hourly);
        await using var worker = await RunningWorker.StartAsync(site, clock);
        Directory.Move(site.Pipelines, site.Files["away"]);
        await worker.Log.WaitAsync("worker_trouble");
        Directory.Move(site.Files["away"], site.Pipelines);
        clock.Advance(TimeSpan.FromHours(1));
        await worker.Log.WaitAsync("run_published");

        Assert.Empty(worker.Log.Named("pipeline_removed"));
    }

    public void Dispose() => site.Dispose();

    private static string IndexOf(HttpClient http)
    {
        using var response = http.Send(new HttpRequestMessage(HttpMethod.Get, "/"));
        return new StreamReader(response.Content.ReadAsStream()).ReadToEnd();
    }
}
