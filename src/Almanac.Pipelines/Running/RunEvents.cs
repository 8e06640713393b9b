using Microsoft.Extensions.Logging;

namespace Almanac.Pipelines.Running;

/// <summary>The log events of a run. Operators rely on their names.</summary>
internal static partial class RunEvents
{
    [LoggerMessage(EventName = "run_started", Level = LogLevel.Information, Message = "Started")]
    public static partial void Started(this ILogger logger);

    [LoggerMessage(EventName = "run_waiting", Level = LogLevel.Information, Message = "Waiting for another run of this pipeline to end")]
    public static partial void Waiting(this ILogger logger);

    [LoggerMessage(EventName = "step_finished", Level = LogLevel.Debug, Message = "Finished the step {step} in {seconds} s")]
    public static partial void StepFinished(this ILogger logger, string step, double seconds);

    [LoggerMessage(EventName = "source_ingested", Level = LogLevel.Information, Message = "Source {source}: vintages {vintages}, new {added}")]
    public static partial void SourceIngested(this ILogger logger, string source, int vintages, int added);

    [LoggerMessage(EventName = "backtest_progress", Level = LogLevel.Information, Message = "Fitted {done} of {total}")]
    public static partial void Fitted(this ILogger logger, int done, int total);

    [LoggerMessage(EventName = "backtest_finished", Level = LogLevel.Information, Message = "{models} models at {origins} past origins and {origin}: {estimated} new fits")]
    public static partial void BacktestFinished(this ILogger logger, int models, int origins, string origin, int estimated);

    [LoggerMessage(EventName = "run_unchanged", Level = LogLevel.Information, Message = "No new data; run {published} still stands")]
    public static partial void Unchanged(this ILogger logger, string published);

    [LoggerMessage(EventName = "run_published", Level = LogLevel.Information, Message = "Published in {seconds} s")]
    public static partial void Published(this ILogger logger, double seconds);

    [LoggerMessage(EventName = "run_interrupted", Level = LogLevel.Warning, Message = "Stopped before publishing; the next run resumes from the finished fits")]
    public static partial void Interrupted(this ILogger logger);

    [LoggerMessage(EventName = "run_failed", Level = LogLevel.Error, Message = "Failed: {reason}")]
    public static partial void Failed(this ILogger logger, string reason, Exception? defect);

    [LoggerMessage(EventName = "cache_damaged", Level = LogLevel.Warning, Message = "{fits} cached fits failed their hash, and were estimated again")]
    public static partial void CacheDamaged(this ILogger logger, int fits);

    [LoggerMessage(EventName = "retention_applied", Level = LogLevel.Debug, Message = "Deleted {count} old {what}")]
    public static partial void Pruned(this ILogger logger, int count, string what);

    [LoggerMessage(EventName = "housekeeping_failed", Level = LogLevel.Warning, Message = "Could not tidy up or update the ledger: {reason}")]
    public static partial void HousekeepingFailed(this ILogger logger, string reason);
}
