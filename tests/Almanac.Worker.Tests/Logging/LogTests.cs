using System.Reflection;
using Almanac.Data;
using Almanac.Pipelines;
using Almanac.Pipelines.Running;
using Almanac.Testing;
using Almanac.Worker.Hosting;
using Almanac.Worker.Monitoring;
using Microsoft.Extensions.Logging;

namespace Almanac.Worker.Tests.Logging;

public class LogTests
{
    [Fact]
    public async Task Every_event_of_a_run_has_its_pipeline_run_step_and_duration_in_the_file_too()
    {
        using var site = new Site();
        var clock = RunningWorker.Clock();
        site.Write("gdp", "schedule: { cron: \"0 * * * *\" }");
        var settings = RunningWorker.Quick with { Log = RunningWorker.Quick.Log with { File = site.Files["logs/almanac-.log"] } };
        var worker = await RunningWorker.StartAsync(site, clock, settings);
        await using (worker)
        {
            worker.OnEvent = (name, _) => clock.Advance(TimeSpan.FromSeconds(name == "source_ingested" ? 7 : 0));
            clock.Advance(TimeSpan.FromHours(1));
            await worker.Log.WaitAsync("run_published");
        }

        var ofRun = worker.Log.All.Where(entry => JsonLog.Text(entry, "run") == "20300107-130010-000").ToList();
        Assert.Equal(
            ["run_started start 0", "source_ingested ingest 0", "backtest_progress backtest 7", "backtest_finished backtest 7", "run_published publish 7"],
            ofRun.Where(entry => JsonLog.Text(entry, "level") != "debug").Select(entry => $"{entry.GetProperty("event")} {entry.GetProperty("step")} {entry.GetProperty("duration")}"));
        Assert.All(ofRun, entry => Assert.Equal("gdp", JsonLog.Text(entry, "pipeline")));
        Assert.All(worker.Log.All, entry => Assert.Equal(
            ["time", "level", "event", "message", "pipeline", "run", "step", "duration"], entry.EnumerateObject().Take(8).Select(field => field.Name)));
        Assert.Equal(worker.Log.All.Select(entry => $"{entry}").Order(), Directory.GetFiles(site.Files["logs"]).SelectMany(File.ReadLines).Order());
    }

    [Fact]
    public void Every_event_and_metric_is_documented()
    {
        var events = new[] { typeof(Product), typeof(WorkerHost) }.SelectMany(type => type.Assembly.GetTypes())
            .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Select(method => method.GetCustomAttribute<LoggerMessageAttribute>()?.EventName).OfType<string>()
            .Concat(Enum.GetValues<SourceWarningKind>().Select(Ingestion.EventOf));
        var page = File.ReadAllText(Path.Combine(Folders.Root, "docs", "monitoring.md"));
        Assert.All(events.Concat(Metrics.All.Select(metric => metric.Name)), name => Assert.Contains($"`{name}`", page));
    }
}
