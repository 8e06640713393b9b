using System.Runtime.InteropServices;
using Almanac.Series;

namespace Almanac.Data.Store;

/// <summary>Gathers what the next commit will add. Each part's vintages must be put in the order of their dates.</summary>
internal sealed class PendingCommit(VintageStore store)
{
    private readonly Manifest manifest = new([], [], [], []);
    private readonly Dictionary<TrackKey, List<Change>> changes = [];
    private readonly Dictionary<int, StoredFile> files = new(store.Files);
    private readonly Dictionary<string, SortedList<DateOnly,
        Release>> releases = store.Releases.ToDictionary(part => part.Key, part => new SortedList<DateOnly, Release>(part.Value));
    private readonly Dictionary<string, (Release Release, Dataset Data)> lastPut = [];

    public IReadOnlyCollection<StoredFile> Files => files.Values;

    public void Record(StoredFile file) => files[file.Id] = file;

    public bool HasPart(string part) => releases.ContainsKey(part) || files.Values.Any(file => file.Part == part);

    /// <summary>A part's vintages that are in use, oldest first.</summary>
    public IEnumerable<Release> InUse(string part) => releases.TryGetValue(part, out var all) ? all.Values.Where(IsInUse) : [];

    public bool IsInUse(Release release) => !files[release.File].Dormant;

    public Release? On(string part, DateOnly date) => releases.GetValueOrDefault(part)?.GetValueOrDefault(date);

    public Release? Before(string part, DateOnly date) => releases.TryGetValue(part, out var all)
        ? Enumerable.Range(1, all.Count).Select(back => all.GetValueAtIndex(all.Count - back))
            .FirstOrDefault(release => release.Date < date && IsInUse(release))
        : null;

    /// <summary>The data of a stored vintage, or of the one last put.</summary>
    public Dataset Read(Release release) => lastPut.TryGetValue(release.Part, out var last) && last.Release == release ? last.Data : store.Read(release);

    /// <summary>Adds a vintage or replaces the one of that date, leaving every other as it is.</summary>
    public void Put(string part, DateOnly date, Dataset data, string hash, int file)
    {
        Mend(part, before: date);
        var stored = store.Releases.GetValueOrDefault(part);
        var same = stored?.GetValueOrDefault(date);
        var earlier = stored?.Values.LastOrDefault(release => release.Date < date);
        var followsPut = lastPut.TryGetValue(part, out var last) && !(earlier?.Date > last.Release.Date);

        // A cell without a row of this date takes its value from the vintage before; one with a row keeps that row's.
        var inherited = followsPut ? last.Data : same is null ? (earlier is null ? Dataset.Empty : store.Read(earlier)) : null;
        AddRows(part, date, data, inherited ?? store.Read(same!), inherited is null || same is null ? null : store.Read(same));

        var catalogue = manifest.Catalogues.FindLastIndex(known =>
            known.Count == data.Notes.Count && data.Notes.All(note => known.TryGetValue(note.Key, out var other) && other == note.Value));
        if (catalogue < 0)
        {
            catalogue = manifest.Catalogues.Count;
            manifest.Catalogues.Add(new(data.Notes));
        }

        manifest.Releases.Add(new(part, date, hash, file, catalogue));
        releases.TryAdd(part, []);
        lastPut[part] = (releases[part][date] = new(part, date, hash, file, manifest.Catalogues[catalogue]), data);
    }

    /// <summary>The store with all this in it; the same store if there is nothing new.</summary>
    public async Task<VintageStore> CommitAsync(CancellationToken cancellation)
    {
        lastPut.Keys.ToList().ForEach(part => Mend(part, before: DateOnly.MaxValue));
        manifest.Files.AddRange(files.Values.Where(file => file != store.Files.GetValueOrDefault(file.Id)));
        return manifest.Files.Count + manifest.Releases.Count == 0 ? store : await store.CommitAsync(manifest, changes, cancellation);
    }

    // The stored vintage that follows one just put would inherit its changes, so it gets rows that undo them.
    private void Mend(string part, DateOnly before)
    {
        if (lastPut.TryGetValue(part, out var last)
            && store.Releases.GetValueOrDefault(part)?.Values.FirstOrDefault(release => release.Date > last.Release.Date) is { } next && next.Date < before)
        {
            AddRows(part, next.Date, store.Read(next), last.Data, null);
        }
    }

    // A row for each cell in which the wanted data differ from either base.
    private void AddRows(string part, DateOnly date, Dataset wanted, Dataset basis, Dataset? otherBasis)
    {
        Dataset[] all = [wanted, basis, otherBasis ?? basis];
        foreach (var (key, frequency) in all.Distinct().SelectMany(data => data.Series.Select(series => (series.Key, series.Value.Frequency))).Distinct())
        {
            var versions = Array.ConvertAll(all, data => data.Series.TryGetValue(key, out var series) && series.Frequency == frequency ? series : null);
            if (versions[0] == versions[1] && versions[0] == versions[2])
            {
                continue;
            }

            int first = versions.Min(series => series?.Start.Index)!.Value, last = versions.Max(series => series?.End.Index)!.Value;
            List<Change>? rows = null;
            for (var period = first; period <= last; period++)
            {
                var value = ValueOf(versions[0], period);
                if (!value.Equals(ValueOf(versions[1], period)) || (otherBasis is not null && !value.Equals(ValueOf(versions[2], period))))
                {
                    rows ??= CollectionsMarshal.GetValueRefOrAddDefault(changes, new(part, key.Name, key.Unit, frequency), out _) ??= [];
                    rows.Add(new(date.DayNumber, period, value));
                }
            }
        }
    }

    private static double ValueOf(TimeSeries? series, int period) =>
        series is not null && period - series.Start.Index is var offset && (uint)offset < (uint)series.Values.Length ? series.Values[offset] : double.NaN;
}
