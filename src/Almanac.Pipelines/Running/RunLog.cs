using Microsoft.Extensions.Logging;

namespace Almanac.Pipelines.Running;

/// <summary>One run's steps, with their times, and its warnings, each logged as it happens and kept for the manifest.</summary>
internal sealed class RunLog(ILogger logger, TimeProvider clock)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(2);

    private readonly long started = clock.GetTimestamp();
    private long lastProgress = clock.GetTimestamp();

    public ILogger Logger => logger;

    public OrderedDictionary<string, double> Seconds { get; } = [];

    public List<RunWarning> Warnings { get; } = [];

    public double Elapsed => Math.Round(clock.GetElapsedTime(started).TotalSeconds, 3);

    public async Task<T> StepAsync<T>(string step, Func<Task<T>> work)
    {
        using var scope = logger.BeginScope(new Dictionary<string, object> { ["step"] = step });
        var before = Elapsed;
        var result = await work();
        var seconds = Seconds[step] = Math.Round(Elapsed - before, 3);
        logger.StepFinished(step, seconds);
        return result;
    }

    public Task<T> Step<T>(string step, Func<T> work) => StepAsync(step, () => Task.FromResult(work()));

    public void Warn(IEnumerable<RunWarning> warnings)
    {
        foreach (var warning in warnings)
        {
            Warnings.Add(warning);
            logger.Warn(warning);
        }
    }

    /// <summary>May be called from any thread, as often as wanted.</summary>
    public void Progress(int done, int total)
    {
        var last = Volatile.Read(ref lastProgress);
        if (clock.GetElapsedTime(last) >= ProgressInterval && Interlocked.CompareExchange(ref lastProgress, clock.GetTimestamp(), last) == last)
        {
            logger.Progress(done, total);
        }
    }
}
