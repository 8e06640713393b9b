using Almanac.Series;
using Almanac.Series.Vintages;

namespace Almanac.Data.Store;

/// <summary>One vintage of one part, with the series that it has.</summary>
internal sealed record Release(string Part, DateOnly Date, string Hash, int File, IReadOnlyDictionary<string, SeriesNote> Notes);

/// <summary>
/// A source's append-only store, as it stood after one commit. Each commit adds a Parquet file with only the values that its
/// vintages changed. A correction is a further row, so every earlier state can be opened again.
/// </summary>
internal sealed class VintageStore
{
    private readonly Dictionary<int, StoredFile> files = [];
    private readonly Dictionary<string, SortedList<DateOnly, Release>> releases = [];
    private readonly Dictionary<TrackKey, StoredTrack> tracks = [];
    private readonly ILookup<(string Part, string Series), StoredTrack> tracksByName;
    private readonly IReadOnlyList<CommitFile> commits;

    private VintageStore(string folder, IReadOnlyList<CommitFile> commits)
    {
        (Folder, this.commits) = (folder, commits);
        foreach (var commit in commits)
        {
            Index(commit);
        }

        tracksByName = tracks.Values.ToLookup(track => (track.Key.Part, track.Key.Series));
    }

    public string Folder { get; }

    /// <summary>The number of commits.</summary>
    public int Version => commits.Count;

    public IReadOnlyDictionary<int, StoredFile> Files => files;

    /// <summary>Each part's vintages, including those of dormant files.</summary>
    public IReadOnlyDictionary<string, SortedList<DateOnly, Release>> Releases => releases;

    /// <summary>The vintages as they were after a commit, by default the last. With the source's settings, as a run sees them.</summary>
    /// <exception cref="InputException">The store is damaged, of a newer format, or lacks that version.</exception>
    public static async Task<ISourceHistory> OpenAsync(string storeFolder, int? version = null, SourceSettings? settings = null) =>
        new StoredHistory(await LoadAsync(storeFolder, version), settings ?? new());

    /// <summary>Describes each file that is missing or no longer matches its hash.</summary>
    public static Task<IReadOnlyList<string>> VerifyAsync(string storeFolder) => Task.Run<IReadOnlyList<string>>(() =>
    {
        var found = CommitFile.List(storeFolder);
        return [.. Gaps(storeFolder, found), .. found.Where(commit => !CommitFile.IsIntact(commit.Path))
            .Select(commit => $"{commit.Path}: does not match the hash in its name")];
    });

    public static async Task<VintageStore> LoadAsync(string folder, int? version = null)
    {
        var found = CommitFile.List(folder).FindAll(commit => version is null || commit.Number <= version);
        if (Gaps(folder, found).FirstOrDefault() is { } gap)
        {
            throw new InputException($"{gap}; restore the vintage store from a backup");
        }

        if (found.Count < version)
        {
            throw new InputException($"{folder}: the vintage store has {found.Count} commits, so version {version} cannot be opened; restore it from a backup");
        }

        var commits = new List<CommitFile>();
        foreach (var (_, path) in found)
        {
            commits.Add(await CommitFile.OpenAsync(path));
        }

        return new(folder, commits);
    }

    public async Task<VintageStore> CommitAsync(Manifest manifest, Dictionary<TrackKey, List<Change>> changes, CancellationToken cancellation) =>
        new(Folder, [.. commits, await CommitFile.WriteAsync(Folder, Version + 1, manifest, changes, cancellation)]);

    /// <summary>Each unit's values of one series in a vintage.</summary>
    public IEnumerable<KeyValuePair<string, TimeSeries>> Read(Release release, string series) => tracksByName[(release.Part, series)]
        .Select(track => KeyValuePair.Create(track.Key.Unit, track.At(release.Date)))
        .Where(unit => !unit.Value.IsEmpty);

    public Dataset Read(Release release) => new(
        release.Notes.Keys.SelectMany(name => Read(release, name).Select(unit => KeyValuePair.Create(new SeriesKey(name, unit.Key), unit.Value)))
            .ToDictionary(),
        release.Notes);

    private static IEnumerable<string> Gaps(string folder, List<(int Number, string Path)> found) => found
        .Select((commit, at) => (commit.Number, Before: at == 0 ? 0 : found[at - 1].Number))
        .Where(step => step.Number != step.Before + 1)
        .Select(step => step.Number == step.Before ? $"{folder}: commit {step.Number} is there twice" : $"{folder}: commit {step.Before + 1} is missing");

    private void Index(CommitFile commit)
    {
        var manifest = commit.Manifest;
        manifest.Files.ForEach(file => files[file.Id] = file);
        foreach (var (part, date, hash, file, catalogue) in manifest.Releases)
        {
            releases.TryAdd(part, []);
            releases[part][date] = new(part, date, hash, file, manifest.Catalogues[catalogue]);
        }

        foreach (var (index, run) in manifest.Runs.Index())
        {
            var key = new TrackKey(run.Part, run.Series, run.Unit, run.Frequency);
            (tracks.TryGetValue(key, out var track) ? track : tracks[key] = new(key)).Add(commit, index);
        }
    }
}
