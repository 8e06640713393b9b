using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Storage;

namespace Almanac.Pipelines.Running;

/// <summary>Work round a run whose failure must neither fail the run nor hide why it failed. The next run makes up for it.</summary>
internal sealed class Housekeeping(RetentionSettings retention, RunArchive archive, RunLog log, DateTimeOffset now)
{
    public void PruneRuns() => Try(() =>
    {
        var oldest = retention.MaxAge is { } age ? Ago(age) : DateTime.MinValue;
        var old = archive.Ids.Index().Skip(1).Where(run => run.Index >= retention.Runs || RunArchive.StartOf(run.Item) < oldest).ToList();
        old.ForEach(run => archive.Remove(run.Item));
        Report(old.Count, "runs");
    });

    public void PruneCache(FitCache cache) => Try(() => Report(cache.Prune(Ago(retention.Cache)), "cached fits"));

    public void Try(Action chore)
    {
        try
        {
            chore();
        }
        catch (Exception error) when (!Failures.IsDefect(error) || error is InvalidOperationException) // The latter is from a connection that was lost.
        {
            log.HousekeepingFailed(Failures.Describe(error));
        }
    }

    private DateTime Ago(Series.CalendarSpan age) => age.Before(DateOnly.FromDateTime(now.UtcDateTime)).ToDateTime(TimeOnly.FromDateTime(now.UtcDateTime));

    private void Report(int count, string what)
    {
        if (count > 0)
        {
            log.Pruned(count, what);
        }
    }
}
