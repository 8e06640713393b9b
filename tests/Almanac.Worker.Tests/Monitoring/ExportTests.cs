using System.Text.Json;
using Almanac.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Almanac.Worker.Tests.Monitoring;

public sealed class ExportTests : IDisposable
{
    private const string Hourly = "schedule: { cron: \"0 * * * *\" }\nretries: 0";

    private readonly Site site = new();
    private readonly FakeTimeProvider clock = RunningWorker.Clock();

    [Fact]
    public async Task The_webhook_gets_each_new_warning_and_failure_once_and_is_retried()
    {
        await using var receiver = await Receiver.StartAsync(503);
        var file = site.Write("gdp", Hourly);
        File.WriteAllText(file, File.ReadAllText(file).Replace("*.csv", "*.csv, checks: { max_age: 1y }"));
        await using var worker = await RunningWorker.StartAsync(site, clock, RunningWorker.Quick with { Webhook = $"{receiver.Address}/hook" });
        foreach (var awaited in new[] { "run_published", "run_unchanged", "run_failed" })
        {
            _ = awaited == "run_failed" ? site.Files.Write("pipelines/data/2005-06.csv", "date,y\n2000-01,1\n2000-02,1..2\n2000-03,2\n") : null;
            clock.Advance(TimeSpan.FromHours(1));
            await worker.Log.WaitAsync(awaited);
        }

        await worker.Log.UntilAsync(() => receiver.Posts.Count == 3, "three posts");
        var notices = receiver.Posts.Select(post => JsonElement.Parse(post.Body)).ToList();
        Assert.Equal(["warning source_stale", "warning source_stale", "error run_failed"], notices.Select(notice =>
            $"{notice.GetProperty("level")} {notice.GetProperty("problems")[0].GetProperty("event")}"));
        Assert.StartsWith("gdp: ", JsonLog.Text(notices[2], "text"));
        Assert.Equal(JsonLog.Text(worker.Log.Named("run_failed")[0], "run"), JsonLog.Text(notices[2], "run"));
    }

    [Fact]
    public async Task A_refused_notice_is_logged_without_the_address_and_not_repeated()
    {
        await using var receiver = await Receiver.StartAsync(404);
        site.Write("gdp", "horizon: soon");
        await using var worker = await RunningWorker.StartAsync(site, clock, RunningWorker.Quick with { Webhook = $"{receiver.Address}/T0KEN-in-the-path" });

        Assert.Contains("404", JsonLog.Text(await worker.Log.WaitAsync("webhook_failed"), "message"));
        Assert.Contains("pipeline_rejected", Assert.Single(receiver.Posts).Body);
        Assert.DoesNotContain("T0KEN", $"{worker.Log}");
    }

    [Fact]
    public async Task Metrics_and_traces_reach_an_OpenTelemetry_collector()
    {
        await using var receiver = await Receiver.StartAsync();
        site.Write("traced", Hourly);
        await using (var worker = await RunningWorker.StartAsync(site, clock, RunningWorker.Quick with { Otlp = receiver.Address }))
        {
            clock.Advance(TimeSpan.FromHours(1));
            await worker.Log.WaitAsync("run_published");
        }

        // Protocol buffers hold their strings as plain UTF-8.
        string Sent(string path) => string.Concat(receiver.Posts.Where(post => post.Path == path).Select(post => post.Body));
        Assert.All(["almanac_last_success_timestamp_seconds", "almanac_events_total", "traced"], text => Assert.Contains(text, Sent("/v1/metrics")));
        Assert.All(["ingest", "backtest", "traced"], text => Assert.Contains(text, Sent("/v1/traces")));
    }

    public void Dispose() => site.Dispose();
}
