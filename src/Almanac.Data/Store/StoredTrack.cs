using Almanac.Series;

namespace Almanac.Data.Store;

/// <summary>
/// All the changes to one series. A period's value in a vintage is that of its last change by then; of two in one vintage, the later commit's.
/// </summary>
internal sealed class StoredTrack
{
    private readonly List<(CommitFile Commit, int Run)> runs = [];
    private readonly Lazy<Loaded> loaded;

    public StoredTrack(TrackKey key) => (Key, loaded) = (key, new(Load));

    public TrackKey Key { get; }

    /// <summary>Commits must be added in order, before any reading.</summary>
    public void Add(CommitFile commit, int run) => runs.Add((commit, run));

    public TimeSeries At(DateOnly vintage)
    {
        var (changes, start, length) = loaded.Value;
        var values = new double[length];
        Array.Fill(values, double.NaN);
        for (int at = 0, day = vintage.DayNumber; at < changes.Length && changes[at].Vintage <= day; at++)
        {
            values[changes[at].Period - start.Index] = changes[at].Value;
        }

        return new(start, values);
    }

    private Loaded Load()
    {
        var changes = runs is [var only]
            ? only.Commit.ChangesOf(only.Run)
            : [.. runs.SelectMany(run => run.Commit.ChangesOf(run.Run)).OrderBy(change => change.Vintage)];
        var (first, last) = (int.MaxValue, int.MinValue);
        foreach (var change in changes)
        {
            (first, last) = (Math.Min(first, change.Period), Math.Max(last, change.Period));
        }

        return new(changes, new(Key.Frequency, first), last - first + 1);
    }

    private sealed record Loaded(Change[] Changes, Period Start, int Length);
}
