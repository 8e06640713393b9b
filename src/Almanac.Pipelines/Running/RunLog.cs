using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Almanac.Pipelines.Running;

/// <summary>One run's log. It adds the pipeline, run, step and duration to each event, and keeps the steps' times and the warnings for the manifest.</summary>
internal sealed class RunLog(ILogger logger, TimeProvider clock, string pipeline) : ILogger
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(2);

    private long started = clock.GetTimestamp();
    private long lastProgress = clock.GetTimestamp();
    private string currentStep = "start";

    /// <summary>A span for each run and each of its steps, if anything listens.</summary>
    public static ActivitySource Traces { get; } = new("Almanac");

    /// <summary>Null while the run waits for its pipeline's lock.</summary>
    public string? Run { get; private set; }

    public OrderedDictionary<string, double> Seconds { get; } = [];

    public List<RunWarning> Warnings { get; } = [];

    public double Elapsed => Math.Round(clock.GetElapsedTime(started).TotalSeconds, 3);

    /// <summary>Names the run, and counts its duration from now.</summary>
    public void Begin(string run) => (Run, started) = (run, clock.GetTimestamp());

    /// <summary>The step stays the current one until the next starts, so a failure is logged with the step that it happened in.</summary>
    public async Task<T> StepAsync<T>(string step, Func<Task<T>> work)
    {
        using var span = Traces.StartActivity(step);
        currentStep = step;
        var before = Elapsed;
        var result = await work();
        var seconds = Seconds[step] = Math.Round(Elapsed - before, 3);
        this.StepFinished(step, seconds);
        return result;
    }

    public Task<T> Step<T>(string step, Func<T> work) => StepAsync(step, () => Task.FromResult(work()));

    public void Warn(IEnumerable<RunWarning> warnings)
    {
        foreach (var warning in warnings.Select(warning => warning with { Message = Secrets.Mask(warning.Message) }))
        {
            Warnings.Add(warning);
            KeyValuePair<string, object>[] fields = [new("{OriginalFormat}", "{warning}"), new("warning", warning.Message)];
            Log(LogLevel.Warning, new EventId(0, warning.Event), fields, null, (_, _) => warning.Message);
        }
    }

    /// <summary>May be called from any thread, as often as wanted.</summary>
    public void Progress(int done, int total)
    {
        var last = Volatile.Read(ref lastProgress);
        if (clock.GetElapsedTime(last) >= ProgressInterval && Interlocked.CompareExchange(ref lastProgress, clock.GetTimestamp(), last) == last)
        {
            this.Fitted(done, total);
        }
    }

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        using var scope = logger.BeginScope(new Dictionary<string, object?> { ["pipeline"] = pipeline, ["run"] = Run, ["step"] = currentStep, ["duration"] = Elapsed });
        logger.Log(logLevel, eventId, state, exception, formatter);
    }

    public bool IsEnabled(LogLevel logLevel) => logger.IsEnabled(logLevel);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => logger.BeginScope(state);
}
