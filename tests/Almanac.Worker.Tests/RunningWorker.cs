using System.Text.Json;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Almanac.Worker.Hosting;
using Almanac.Worker.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Serilog.Core;
using Serilog.Events;

namespace Almanac.Worker.Tests;

/// <summary>The whole worker inside the test's process, on a clock that the test moves.</summary>
internal sealed class RunningWorker : IAsyncDisposable
{
    public static readonly HostSettings Quick = new()
    {
        Listen = HostSettings.NoHttp,
        Threads = 1,
        ReloadEvery = TimeSpan.FromMilliseconds(20),
        Log = new() { Format = LogFormat.Json },
    };

    private readonly CancellationTokenSource stopping = new();
    private Task running = Task.CompletedTask;

    public JsonLog Log { get; } = new();

    /// <summary>Called on the thread that logs, so it can hold a run up.</summary>
    public Action<string, JsonElement>? OnEvent { get; set; }

    public Uri Address => new(JsonLog.Text(Log.Named("http_listening")[0], "address")!);

    /// <summary>A Monday, ten seconds past noon.</summary>
    public static FakeTimeProvider Clock(string now = "2030-01-07T12:00:10Z") => new JumpingClock(DateTimeOffset.Parse(now));

    public static async Task<RunningWorker> StartAsync(Site site, TimeProvider clock, HostSettings? settings = null, string? database = null)
    {
        var worker = new RunningWorker();
        var installation = new Installation(site.Pipelines, new Home(site.Home) { Database = database }, settings ?? Quick) { Clock = clock };
        worker.running = Task.Run(() => WorkerHost.RunAsync(installation, new Sink(worker), worker.stopping.Token));
        await worker.Log.UntilAsync(() => worker.running.IsCompleted || worker.Log.Named("worker_started").Count > 0, "the start");
        await (worker.running.IsCompleted ? worker.running : Task.CompletedTask);
        return worker;
    }

    public static Task<RunOutcome> RunByHandAsync(Site site, string file, TimeProvider clock) =>
        new PipelineRunner(NullLogger.Instance, clock).RunAsync(PipelineReader.Read(file), new RunOptions(new Home(site.Home)), TestContext.Current.CancellationToken);

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await running.WaitAsync(TimeSpan.FromMinutes(1));
    }

    // Apart from the worker, because Serilog disposes of its sinks.
    private sealed class Sink(RunningWorker worker) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter();
            new JsonLines().Format(logEvent, line);
            var entry = worker.Log.Add(line.ToString());
            worker.OnEvent?.Invoke(JsonLog.Text(entry, "event")!, entry);
        }
    }
}
