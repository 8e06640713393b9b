using Almanac.Pipelines;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Worker.Cluster;
using Almanac.Worker.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;

namespace Almanac.Worker.Scheduling;

/// <summary>One firing of a pipeline. Quartz stores this type's name, so it must keep it.</summary>
internal sealed class PipelineJob(Installation installation, Catalogue catalogue, BacktestSharing sharing, ILogger logger) : IJob
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromHours(6);
    private static readonly TimeSpan StoreRetry = TimeSpan.FromSeconds(2);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var name = context.JobDetail.Key.Name;
        using var scope = logger.About(name);
        var cause = context.Recovering ? "recovery" : Timetable.CauseOf(context.Trigger);
        if (Due(name, cause) is not { } pipeline)
        {
            return;
        }

        logger.Triggered(cause);
        var retry = 1 + (context.MergedJobDataMap.TryGetValue(Timetable.Retry, out var count) ? Convert.ToInt32(count) : 0);
        var retries = pipeline.Settings.Retries;
        if (await MayGoBetterLaterAsync(pipeline, cancellationToken) && retry <= retries.Count)
        {
            var delay = retries.DelayBefore(retry);
            await InsistAsync(() => Timetable.RunOnceAsync(context.Scheduler, name, Timetable.Retry, delay, retry, cancellationToken), cancellationToken);
            logger.RetryScheduled(retry, retries.Count, delay.TotalSeconds);
        }
        else if (cause != Timetable.Retry)
        {
            // If this fails, the retry that is left over finds nothing new.
            await Timetable.CancelAsync(context.Scheduler, name, Timetable.Retry, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // What failed the run, a full disk or the database, may keep its retry from being stored. A stop hands the firing back to Quartz.
    private static async Task InsistAsync(Func<Task> store, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                await store();
                return;
            }
            catch (SchedulerException)
            {
                await Task.Delay(StoreRetry, cancellation);
            }
        }
    }

    private Pipeline? Due(string name, string cause)
    {
        try
        {
            catalogue.Refresh(retryRejected: true);

            // Every node of a cluster may notice the same publication, and only the first request is needed.
            return catalogue.Find(name) is { } pipeline && (cause != Timetable.After || Upstream.IsAhead(installation.Home, pipeline)) ? pipeline : null;
        }
        catch (Exception error) when (!Failures.IsDefect(error))
        {
            return catalogue.Find(name); // The run reports the trouble if it lasts, and is retried.
        }
    }

    private async Task<bool> MayGoBetterLaterAsync(Pipeline pipeline, CancellationToken cancellation)
    {
        var options = new RunOptions(installation.Home)
        {
            Threads = installation.Settings.Threads,
            Offline = installation.Settings.Offline,
            Csv = installation.Settings.Csv,
            DefaultTimeout = DefaultTimeout,
            Sharing = installation.IsCluster ? sharing : null,
        };
        try
        {
            return (await new PipelineRunner(logger, installation.Clock).RunAsync(pipeline, options, cancellation)).Unreachable && !options.Offline;
        }
        catch (Exception error) when (!(error is OperationCanceledException && cancellation.IsCancellationRequested))
        {
            return error is not PipelineException; // The runner has logged it. A pipeline that does not fit its data needs an edit.
        }
    }
}
