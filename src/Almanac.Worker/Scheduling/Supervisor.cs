using System.Data.Common;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Almanac.Worker.Hosting;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;

namespace Almanac.Worker.Scheduling;

/// <summary>Starts and stops the scheduler, and meanwhile keeps it in step with the pipeline files and with what they follow.</summary>
internal sealed class Supervisor(Installation installation, Catalogue catalogue, ISchedulerFactory factory, ILogger logger) : BackgroundService
{
    private readonly Dictionary<string, string> followed = [];
    private IReadOnlyCollection<Pipeline>? scheduled;
    private IScheduler? scheduler;
    private string? trouble;

    /// <summary>False before the start and once the scheduler or this loop has ended.</summary>
    public bool IsAlive => scheduler?.Status == SchedulerStatus.Running && ExecuteTask is { IsCompleted: false };

    public async Task<DateTimeOffset?> NextRunAsync(string pipeline, CancellationToken cancellation) =>
        scheduler?.Status == SchedulerStatus.Running ? await Timetable.NextAsync(scheduler, pipeline, cancellation) : null;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            // Nodes that start together must not both create Quartz's tables.
            using var ledger = Ledger.Open(installation.Home);
            await PipelineLock.WaitAsync(() => ledger.TryLock("quartz tables"), () => { }, cancellationToken);
            scheduler = await factory.GetScheduler(cancellationToken);
            await KeepInStepAsync(scheduler, cancellationToken);
            await scheduler.Start(cancellationToken);
        }
        catch (Exception error) when (error is SchedulerException or DbException)
        {
            var cure = installation.IsCluster ? "check that the database's user may create tables" : $"check the free disk space, or delete {installation.Home.Schedules}";
            throw new InputException($"the schedules could not be loaded: {error.GetBaseException().Message.TrimEnd('.')}; {cure}", error);
        }

        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);

        // A fit that does not end in time is abandoned, which is as safe as being killed.
        await (scheduler?.Shutdown(waitForJobsToComplete: true, cancellationToken).AsTask() ?? Task.CompletedTask)
            .WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // Polling, unlike file notifications, also works on network shares and on mounted Kubernetes ConfigMaps.
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(installation.Settings.ReloadEvery);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await KeepInStepAsync(scheduler!, stoppingToken);
                trouble = null;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                if (error.Message != trouble)
                {
                    logger.Trouble(Failures.Describe(error), error is not SchedulerException && Failures.IsDefect(error) ? error : null);
                }

                trouble = error.Message;
            }
        }
    }

    private async Task KeepInStepAsync(IScheduler quartz, CancellationToken cancellation)
    {
        catalogue.Refresh(retryRejected: false);
        var pipelines = catalogue.Pipelines;
        if (!ReferenceEquals(pipelines, scheduled))
        {
            await Timetable.MatchAsync(quartz, pipelines, cancellation);
            scheduled = pipelines;
        }

        // Looking at what is published, rather than being told, also covers manual runs and a crash just after publishing.
        foreach (var pipeline in pipelines)
        {
            if (Upstream.Of(installation.Home, pipeline) is { } runs && runs != followed.GetValueOrDefault(pipeline.Name))
            {
                await Timetable.RunOnceAsync(quartz, pipeline.Name, Timetable.After, TimeSpan.Zero, retry: 0, cancellation);
                followed[pipeline.Name] = runs;
            }
        }

        if (!Directory.Exists(installation.Folder))
        {
            throw new InputException($"the folder {installation.Folder} is gone; its pipelines keep running as they were");
        }
    }
}
