using Almanac.Pipelines.Definition;
using Quartz;

namespace Almanac.Worker.Scheduling;

/// <summary>The pipelines in Quartz's store: a job for each, with a trigger for its schedule, for a retry, and for following another.</summary>
internal static class Timetable
{
    public const string Schedule = "schedule";
    public const string Retry = "retry";
    public const string After = "after";

    private const string Pipelines = "pipelines";

    /// <summary>Changes only what differs, since storing a trigger again would forget the firing that it missed.</summary>
    public static async Task MatchAsync(IScheduler scheduler, IReadOnlyCollection<Pipeline> pipelines, CancellationToken cancellation)
    {
        var stored = await scheduler.GetJobKeys(GroupMatcher<JobKey>.GroupEquals(Pipelines), cancellation);
        var wanted = pipelines.Select(pipeline => JobOf(pipeline.Name)).ToList();
        foreach (var gone in stored.Except(wanted))
        {
            await scheduler.DeleteJob(gone, cancellation);
        }

        foreach (var added in wanted.Except(stored))
        {
            var job = JobBuilder.Create<PipelineJob>().WithIdentity(added).StoreDurably().RequestRecovery().DisallowConcurrentExecution().Build();
            await scheduler.AddJob(job, AddJobOptions.Replacing, cancellation);
        }

        foreach (var pipeline in pipelines)
        {
            await MatchScheduleAsync(scheduler, pipeline, cancellation);
        }
    }

    /// <summary>Asks for one more run. It replaces any that is pending for the same cause.</summary>
    public static async Task RunOnceAsync(IScheduler scheduler, string pipeline, string cause, TimeSpan delay, int retry, CancellationToken cancellation)
    {
        // Quartz deletes a spent trigger by its key, so each request has a key of its own: one made during a run must outlast that run.
        await CancelAsync(scheduler, pipeline, cause, cancellation);
        await scheduler.ScheduleJob(
            TriggerBuilder.Create(scheduler.TimeProvider).WithIdentity($"{Guid.NewGuid():N}", $"{cause}/{pipeline}").ForJob(JobOf(pipeline))
                .UsingJobData(Retry, $"{retry}").StartAt(scheduler.TimeProvider.GetUtcNow() + delay).Build(),
            default,
            cancellation);
    }

    public static async Task CancelAsync(IScheduler scheduler, string pipeline, string cause, CancellationToken cancellation)
    {
        foreach (var key in await scheduler.GetTriggerKeys(GroupMatcher<TriggerKey>.GroupEquals($"{cause}/{pipeline}"), cancellation))
        {
            await scheduler.UnscheduleJob(key, cancellation);
        }
    }

    public static string CauseOf(ITrigger trigger) => trigger.Key.Group.Split('/')[0];

    public static async Task<DateTimeOffset?> NextAsync(IScheduler scheduler, string pipeline, CancellationToken cancellation) =>
        (await scheduler.GetTriggersOfJob(JobOf(pipeline), cancellation)).Min(trigger => trigger.NextFireTimeUtc);

    private static JobKey JobOf(string pipeline) => new(pipeline, Pipelines);

    private static async Task MatchScheduleAsync(IScheduler scheduler, Pipeline pipeline, CancellationToken cancellation)
    {
        var key = new TriggerKey(pipeline.Name, Schedule);
        if (pipeline.Settings.Schedule is not { } schedule)
        {
            await scheduler.UnscheduleJob(key, cancellation);
            return;
        }

        var expression = FireTimes.ExpressionOf(schedule);
        if (await scheduler.GetTrigger(key, cancellation) is ICronTrigger stored
            && stored.CronExpressionString == expression.CronExpressionString && stored.TimeZone.Id == schedule.Zone.Id
            && await scheduler.GetTriggerState(key, cancellation) != TriggerState.Error)
        {
            return;
        }

        var times = CronScheduleBuilder.Create(expression).InTimeZone(schedule.Zone).WithMisfireInstruction(CronTriggerMisfireInstruction.FireAndProceed);
        var trigger = TriggerBuilder.Create(scheduler.TimeProvider).WithIdentity(key).ForJob(JobOf(pipeline.Name)).WithSchedule(times).Build();
        await scheduler.ScheduleTrigger(trigger, TriggerConflict.Replace, cancellation);
    }
}
