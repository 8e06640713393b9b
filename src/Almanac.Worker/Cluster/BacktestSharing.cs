using System.Text.Json;
using Almanac.Pipelines.Running;
using Almanac.Worker.Hosting;
using Almanac.Worker.Scheduling;
using Microsoft.Extensions.Logging;
using Quartz;

namespace Almanac.Worker.Cluster;

/// <summary>Splits a backtest into Quartz jobs that any node takes. They only fill the shared cache, so a lost or repeated one does no harm.</summary>
internal sealed class BacktestSharing(ISchedulerFactory factory) : IBacktestSharing
{
    // Handing a part over costs about a second, which a short backtest does not win back.
    private const int FewestFits = 48;
    private const int PartsPerNode = 4;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    public async Task ShareAsync(SharedLayer layer, int fits, ILogger logger, CancellationToken cancellation)
    {
        try
        {
            await SplitAsync(await factory.GetScheduler(cancellation), layer, fits, logger, cancellation);
        }
        catch (SchedulerException)
        {
            // The worker is stopping or the database is away, and the run is about to find that out for itself.
        }
    }

    private static async Task SplitAsync(IScheduler scheduler, SharedLayer layer, int fits, ILogger logger, CancellationToken cancellation)
    {
        var ofPipeline = GroupMatcher<JobKey>.GroupEquals($"{QuartzSetup.Parts}/{layer.Pipeline}");
        await scheduler.DeleteJobs(ofPipeline, cancellation); // Those of a run whose node died.
        var nodes = (await scheduler.QueryClusterNodes(cancellation)).Count(node => node.State == ClusterNodeState.Alive);
        if (nodes < 2 || fits < FewestFits)
        {
            return;
        }

        var parts = Math.Min(nodes * PartsPerNode, fits);
        logger.Shared(fits, parts, nodes);
        try
        {
            await scheduler.ScheduleJobs(Enumerable.Range(0, parts).ToDictionary(part => JobOf(layer, part, parts, ofPipeline.CompareToValue), _ => Now(scheduler)), default, cancellation);
            while ((await scheduler.GetJobKeys(ofPipeline, cancellation)).Count > 0)
            {
                await Task.Delay(Poll, cancellation);
            }
        }
        catch (OperationCanceledException) when (scheduler.Status == SchedulerStatus.Running)
        {
            await scheduler.DeleteJobs(ofPipeline, CancellationToken.None); // The run timed out.
            throw;
        }
    }

    private static IJobDetail JobOf(SharedLayer layer, int part, int parts, string group) => JobBuilder.Create<BacktestPartJob>()
        .WithIdentity($"{Guid.NewGuid():N}", group)
        .UsingJobData(BacktestPartJob.Order, JsonSerializer.Serialize(new BacktestPart(layer, part, parts)))
        .RequestRecovery()
        .Build();

    private static IReadOnlyCollection<ITrigger> Now(IScheduler scheduler) =>
    [
        TriggerBuilder.Create(scheduler.TimeProvider).WithIdentity($"{Guid.NewGuid():N}", QuartzSetup.Parts).WithExecutionGroup(QuartzSetup.Parts)
            .WithSchedule(SimpleScheduleBuilder.Create().WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)).StartNow().Build(),
    ];
}
