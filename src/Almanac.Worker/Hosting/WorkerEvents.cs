using Microsoft.Extensions.Logging;

namespace Almanac.Worker.Hosting;

/// <summary>The worker's own log events. Operators rely on their names.</summary>
internal static partial class WorkerEvents
{
    [LoggerMessage(EventName = "worker_started", Level = LogLevel.Information, Message = "Almanac {version} serves {folder} into {home}, with schedules in {store}")]
    public static partial void WorkerStarted(this ILogger logger, string version, string folder, string home, string store);

    [LoggerMessage(EventName = "worker_stopped", Level = LogLevel.Information, Message = "Stopped")]
    public static partial void WorkerStopped(this ILogger logger);

    [LoggerMessage(EventName = "worker_trouble", Level = LogLevel.Error, Message = "The worker will keep trying: {reason}")]
    public static partial void Trouble(this ILogger logger, string reason, Exception? defect);

    [LoggerMessage(EventName = "http_listening", Level = LogLevel.Information, Message = "Runs, health and metrics are at {address}")]
    public static partial void Listening(this ILogger logger, string address);

    [LoggerMessage(EventName = "pipeline_loaded", Level = LogLevel.Information, Message = "Loaded {file}; it runs {when}")]
    public static partial void Loaded(this ILogger logger, string file, string when);

    [LoggerMessage(EventName = "pipeline_rejected", Level = LogLevel.Error, Message = "{file} is not used, and {consequence}:\n{reason}")]
    public static partial void Rejected(this ILogger logger, string file, string consequence, string reason);

    [LoggerMessage(EventName = "pipeline_removed", Level = LogLevel.Information, Message = "No longer served; its runs and vintages stay")]
    public static partial void Removed(this ILogger logger);

    [LoggerMessage(EventName = "run_triggered", Level = LogLevel.Information, Message = "Triggered by {cause}")]
    public static partial void Triggered(this ILogger logger, string cause);

    [LoggerMessage(EventName = "retry_scheduled", Level = LogLevel.Information, Message = "Retry {retry} of {retries} follows in {seconds} s")]
    public static partial void RetryScheduled(this ILogger logger, int retry, int retries, double seconds);

    [LoggerMessage(EventName = "backtest_shared", Level = LogLevel.Information, Message = "Split {fits} fits into {parts} jobs for {nodes} nodes")]
    public static partial void Shared(this ILogger logger, int fits, int parts, int nodes);

    [LoggerMessage(EventName = "part_started", Level = LogLevel.Information, Message = "Took part {part} of {parts} of the backtest")]
    public static partial void PartStarted(this ILogger logger, int part, int parts);

    [LoggerMessage(EventName = "part_finished", Level = LogLevel.Information, Message = "Finished part {part} of {parts}: {estimated} new fits")]
    public static partial void PartFinished(this ILogger logger, int part, int parts, int estimated);

    [LoggerMessage(EventName = "part_failed", Level = LogLevel.Warning, Message = "Part {part} is left to the node that runs the pipeline: {reason}")]
    public static partial void PartFailed(this ILogger logger, int part, string reason);

    public static IDisposable? About(this ILogger logger, string? pipeline) => logger.BeginScope(new Dictionary<string, object?> { ["pipeline"] = pipeline });
}
