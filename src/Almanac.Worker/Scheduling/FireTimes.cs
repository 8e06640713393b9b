using Almanac.Pipelines.Definition;
using Quartz;

namespace Almanac.Worker.Scheduling;

/// <summary>When a schedule fires. A time that the clocks skip fires as they jump, and a repeated one fires the first time.</summary>
internal static class FireTimes
{
    public static CronExpression ExpressionOf(ScheduleSettings schedule) => new(UnixCron.ToQuartz(schedule.Cron), schedule.Zone);

    /// <summary>In the schedule's own time zone.</summary>
    public static IEnumerable<DateTimeOffset> After(ScheduleSettings schedule, DateTimeOffset now)
    {
        var expression = ExpressionOf(schedule);
        for (var next = expression.GetNextValidTimeAfter(now); next is { } time; next = expression.GetNextValidTimeAfter(time))
        {
            yield return TimeZoneInfo.ConvertTime(time, schedule.Zone);
        }
    }

    /// <summary>Completes the sentence "it runs ...", with the next few times.</summary>
    public static string Describe(PipelineSettings pipeline, DateTimeOffset now, int times)
    {
        List<string> causes = [];
        if (pipeline.Schedule is { } schedule)
        {
            causes.Add($"next at {string.Join(", ", After(schedule, now).Take(times).Select(time => $"{time:ddd yyyy-MM-dd HH:mm}"))} ({schedule.Timezone})");
        }

        if (pipeline.After.Count > 0)
        {
            causes.Add($"whenever {string.Join(" or ", pipeline.After)} publishes");
        }

        return causes.Count == 0 ? "only by 'almanac run'; to run it nightly, add the line schedule: { cron: \"30 2 * * *\" }" : string.Join(", and ", causes);
    }
}
