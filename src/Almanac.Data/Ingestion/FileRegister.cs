using Almanac.Data.Store;

namespace Almanac.Data.Ingestion;

/// <summary>Matches the files that are there now with those that the store knows, across deletions, moves and changes of <c>path</c>.</summary>
internal sealed class FileRegister(PendingCommit pending, FileHashes hashes, string baseFolder, string storeFolder)
{
    private const string InStore = "store:";

    private readonly Dictionary<SourceFile, StoredFile> records = [];

    /// <summary>The file's record, which is blank if it is new.</summary>
    public StoredFile this[SourceFile file] => records.TryGetValue(file, out var known)
        ? known
        : Update(file, new(pending.Files.Count + 1, LocationOf(file.FullName)));

    public bool Knows(SourceFile file) => records.ContainsKey(file);

    public StoredFile Update(SourceFile file, StoredFile record)
    {
        pending.Record(record);
        return records[file] = record;
    }

    /// <summary>
    /// A deleted file keeps its vintages, and a moved one takes them along. Only a file that the path has turned away from goes
    /// dormant, with its vintages kept for the day when the path covers it again.
    /// </summary>
    /// <returns>The files that go dormant now.</returns>
    public List<StoredFile> Match(IReadOnlyList<SourceFile> files, IReadOnlyList<PathPattern> patterns)
    {
        var unclaimed = files.ToDictionary(file => LocationOf(file.FullName));
        var elsewhere = pending.Files.OrderBy(record => record.Dormant).ToList().FindAll(record => !Claim(record, record.Location, unclaimed));
        var turnedAway = new List<StoredFile>();
        foreach (var record in elsewhere)
        {
            var path = PathOf(record.Location);
            var onDisk = path.Split(SourceFile.EntryMark)[0];
            if (unclaimed.FirstOrDefault(file => IsSameFile(record, file.Value)).Key is { } twin && Claim(record, twin, unclaimed))
            {
                continue;
            }

            if (patterns.Any(pattern => pattern.Covers(onDisk)))
            {
                pending.Record(record with { Dormant = false });
            }
            else if (!record.Dormant && !File.Exists(onDisk) && patterns[0].Moved(onDisk) is { } moved)
            {
                var location = LocationOf(moved + path[onDisk.Length..]);
                pending.Record(record with { Location = location });
                Claim(record, location, unclaimed);
            }
            else if (!record.Dormant)
            {
                pending.Record(record with { Dormant = true });
                turnedAway.Add(record);
            }
        }

        return turnedAway;
    }

    // The same bytes under a name with another date are another vintage.
    private bool IsSameFile(StoredFile record, SourceFile file)
    {
        var sameDate = record.Family is not null
            ? file.Dated?.Date == record.Vintage
            : file.Dated is null || Path.GetFileName(file.FullName) == Path.GetFileName(record.Location);
        return sameDate && hashes.Of(file) == record.Sha256;
    }

    // A file that wakes is read again, since another may have taken the place of its vintage meanwhile.
    private bool Claim(StoredFile record, string location, Dictionary<string, SourceFile> unclaimed)
    {
        if (unclaimed.Remove(location, out var file))
        {
            Update(file, record with { Location = location, Dormant = false, Reading = record.Dormant ? "" : record.Reading });
        }

        return file is not null;
    }

    private string LocationOf(string path) => path.StartsWith(storeFolder + Path.DirectorySeparatorChar, StringComparison.Ordinal)
        ? InStore + Path.GetRelativePath(storeFolder, path).Replace('\\', '/')
        : Path.GetRelativePath(baseFolder, path).Replace('\\', '/');

    private string PathOf(string location) =>
        (location.StartsWith(InStore, StringComparison.Ordinal)
            ? Path.GetFullPath(location[InStore.Length..], storeFolder)
            : Path.GetFullPath(location, baseFolder)).Replace('\\', '/');
}
