using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Almanac.Worker.Tests.Scheduling;

public sealed class ScheduleTests : IDisposable
{
    private const string Hourly = "schedule: { cron: \"0 * * * *\" }";

    private readonly Site site = new();
    private FakeTimeProvider clock = RunningWorker.Clock();

    [Fact]
    public async Task A_pipeline_runs_when_due_and_publishes_only_what_is_new()
    {
        site.Write("gdp", Hourly);
        await using var worker = await RunningWorker.StartAsync(site, clock);
        await AtAsync(worker, "13:00", "run_published");
        await AtAsync(worker, "14:00", "run_unchanged");
        site.AddVintages();
        await AtAsync(worker, "15:00", "run_published", 2);

        Assert.Equal(["13:00 Done", "14:00 Unchanged", "15:00 Done"], Attempts("gdp"));
    }

    [Fact]
    public async Task After_downtime_one_run_catches_up()
    {
        site.Write("gdp", Hourly);
        await (await RunningWorker.StartAsync(site, clock)).DisposeAsync();
        MoveTo("17:20");
        await using var worker = await RunningWorker.StartAsync(site, clock);
        await worker.Log.WaitAsync("run_published");
        await AtAsync(worker, "18:00", "run_unchanged");

        Assert.Equal(["17:20 Done", "18:00 Unchanged"], Attempts("gdp"));
    }

    [Theory]
    [InlineData("2030-03-31", "01:00")]
    [InlineData("2030-10-27", "00:30")]
    public async Task A_night_on_which_the_clocks_change_has_one_run(string day, string utc)
    {
        clock = RunningWorker.Clock($"{day}T00:00:00Z");
        site.Write("gdp", "schedule: { cron: \"30 1 * * *\", timezone: Europe/London }");
        site.Write("witness", "schedule: { cron: \"0 3 * * *\" }");
        await using var worker = await RunningWorker.StartAsync(site, clock, RunningWorker.Quick with { RunsAtOnce = 1 });
        await AtAsync(worker, utc, "run_published");
        await AtAsync(worker, "03:00", "run_published", 2);

        Assert.Equal([$"{utc} Done"], Attempts("gdp"));
    }

    [Fact]
    public async Task A_run_longer_than_its_interval_is_followed_by_one_run_and_never_overlapped()
    {
        site.Write("gdp", Hourly);
        site.Write("witness", "schedule: { cron: \"30 16 * * *\" }");
        await using var worker = await RunningWorker.StartAsync(site, clock);
        using var held = Hold(worker, "gdp");
        await AtAsync(worker, "13:00", "run_started");
        await AtAsync(worker, "16:30", "run_published");
        Assert.Single(worker.Log.Named("run_triggered", "gdp"));
        held.Set();
        await worker.Log.WaitAsync("run_unchanged");
        await AtAsync(worker, "17:00", "run_unchanged", 2);

        Assert.Equal(["13:00 Done", "16:30 Unchanged", "17:00 Unchanged"], Attempts("gdp"));
    }

    [Fact]
    public async Task A_firing_waits_for_a_manual_run()
    {
        site.Write("gdp", Hourly);
        await using var worker = await RunningWorker.StartAsync(site, clock);
        using (PipelineLock.TryAcquire(new Home(site.Home).Lock("gdp")))
        {
            await AtAsync(worker, "13:00", "run_waiting");
            Assert.Empty(worker.Log.Named("run_started"));
        }

        await worker.Log.WaitAsync("run_published");
    }

    [Fact]
    public async Task A_failed_run_is_retried_with_doubling_waits_even_across_a_restart()
    {
        site.Write("gdp", $"{Hourly}\nretries: {{ count: 2, delay: 5min }}");
        var unreadable = site.Files.Write("pipelines/data/2005-06.csv", "date,y\n2000-01,1\n2000-02,1..2\n2000-03,2\n");
        await using (var first = await RunningWorker.StartAsync(site, clock))
        {
            await AtAsync(first, "13:00", "retry_scheduled");
            await AtAsync(first, "13:05", "retry_scheduled", 2);
        }

        await using var worker = await RunningWorker.StartAsync(site, clock);
        await AtAsync(worker, "13:15", "run_failed");
        await AtAsync(worker, "14:00", "retry_scheduled");
        File.Delete(unreadable);
        await AtAsync(worker, "14:05", "run_published");

        Assert.Equal(["13:00 Failed", "13:05 Failed", "13:15 Failed", "14:00 Failed", "14:05 Done"], Attempts("gdp"));
    }

    [Fact]
    public async Task A_run_past_its_timeout_fails_and_is_retried()
    {
        site.Write("gdp", $"{Hourly}\ntimeout: 10min");
        await using var worker = await RunningWorker.StartAsync(site, clock);
        using var held = Hold(worker, "gdp");
        await AtAsync(worker, "13:00", "run_started");
        MoveTo("13:10");
        held.Set();
        await worker.Log.WaitAsync("retry_scheduled");
        Assert.Contains("timeout", JsonLog.Text(worker.Log.Named("run_failed")[0], "message"));
        await AtAsync(worker, "13:11", "run_published");

        Assert.Equal(["13:00 Failed", "13:11 Done"], Attempts("gdp"));
    }

    [Fact]
    public async Task A_follower_runs_once_for_each_publication_by_the_worker_or_by_hand()
    {
        var file = site.Write("gdp", Hourly);
        site.Write("budget", "after: gdp");
        await using (var first = await RunningWorker.StartAsync(site, clock))
        {
            await AtAsync(first, "13:00", "run_published", 2);
            await AtAsync(first, "14:00", "run_unchanged");
        }

        await using var worker = await RunningWorker.StartAsync(site, clock);
        await AtAsync(worker, "15:00", "run_unchanged");
        site.AddVintages();
        MoveTo("15:30");
        await RunningWorker.RunByHandAsync(site, file, clock);
        await worker.Log.WaitAsync("run_published", pipeline: "budget");

        Assert.Equal(["13:00 Done", "15:30 Done"], Attempts("budget"));
    }

    [Fact]
    public async Task A_second_worker_on_one_SQLite_home_is_refused()
    {
        await using var worker = await RunningWorker.StartAsync(site, clock);
        Assert.Contains("ALMANAC_DATABASE", (await Assert.ThrowsAsync<Series.InputException>(() => RunningWorker.StartAsync(site, clock))).Message);
    }

    public void Dispose() => site.Dispose();

    private static ManualResetEventSlim Hold(RunningWorker worker, string pipeline)
    {
        var released = new ManualResetEventSlim();
        worker.OnEvent = (name, entry) => _ = name == "run_started" && JsonLog.Text(entry, "pipeline") == pipeline && released.Wait(TimeSpan.FromMinutes(2));
        return released;
    }

    private void MoveTo(string time) => clock.SetUtcNow(DateTimeOffset.Parse($"{clock.GetUtcNow():yyyy-MM-dd}T{time}Z"));

    private async Task AtAsync(RunningWorker worker, string time, string awaited, int count = 1)
    {
        MoveTo(time);
        await worker.Log.WaitAsync(awaited, count);
    }

    private List<string> Attempts(string pipeline)
    {
        using var ledger = Ledger.Open(new Home(site.Home));
        return [.. ledger.Recent(pipeline, 100).Reverse().Select(attempt => $"{attempt.Started:HH:mm} {attempt.Status}")];
    }
}
