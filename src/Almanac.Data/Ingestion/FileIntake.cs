using Almanac.Data.Cells;
using Almanac.Data.Store;
using Almanac.Data.Tables;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Ingestion;

/// <summary>Reads the files that are new or changed, in the order of their dates, and offers their vintages to the store.</summary>
internal sealed class FileIntake(SourceSettings settings, IngestOptions options, PendingCommit pending, FileRegister register, FileHashes hashes,
    VintageGate gate)
{
    private readonly List<string> remarks = [];
    private readonly List<InputException> notTables = [];
    private readonly List<(SourceFile File, Dataset Data)> standalone = [];
    private readonly string reading = ReadingOf(settings);

    /// <summary>What was left out or assumed.</summary>
    public IReadOnlyList<string> Remarks => remarks;

    public static string ReadingOf(SourceSettings settings) => FileHashes.Of(System.Text.Encoding.UTF8.GetBytes(settings.ReadingKey))[..12];

    public void Take(IReadOnlyList<SourceFile> files)
    {
        foreach (var day in files.GroupBy(DateOf).Where(day => day.Any(IsDue)).OrderBy(day => day.Key).ToList())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            TakeDay(day.Key, [.. day], files);
        }

        if (files.Count > 0 && notTables.Count == files.Count)
        {
            throw notTables[0];
        }

        remarks.AddRange(notTables.Select(problem => $"left out {problem.Message}"));
        RequireAgreement(files);
    }

    private void TakeDay(DateOnly date, List<SourceFile> ofDay, IReadOnlyList<SourceFile> all)
    {
        // Files that share a date make one vintage, so all are read if one is due.
        var read = new List<(SourceFile File, TableContent Content)>();
        foreach (var file in ofDay.Where(file => IsDue(file) || (file.Dated is not null && register[file].Family is not null)))
        {
            read.AddRange(Read(file) is { } content ? [(file, content)] : []);
        }

        var datedByName = read.ToLookup(one => one.File.Dated is not null && one.Content.Vintages.Count == 0);
        TakeDated(date, [.. datedByName[true].Select(one => (one.File, one.Content.Data.Single()))]);
        foreach (var (file, content) in datedByName[false])
        {
            if (content.Vintages.Count > 0 || content.Published is not null)
            {
                TakeHistory(file, content.Vintages.Count > 0 ? content.Vintages : [content.Published!.Value], content.Data);
            }
            else
            {
                TakeUndated(file, date, content.Data.Single(), all);
            }
        }

        foreach (var (file, content) in read)
        {
            register.Update(file, register[file] with { DoubtfulUnits = content.DoubtfulUnits.Any() ? string.Join('\n', content.DoubtfulUnits) : null });
        }
    }

    private bool IsUnchanged(SourceFile file) => register.Knows(file) && register[file].Sha256 == hashes.Of(file);

    private bool IsDue(SourceFile file) => !IsUnchanged(file) || register[file].Reading != reading || register[file].SetAside is not null
        || (register[file].DoubtfulUnits is { } doubtful && settings.UnitsInUse?.Intersect(doubtful.Split('\n')).Any() != false);

    // An undated file keeps the day on which its content was first seen, and never goes back in time.
    private DateOnly DateOf(SourceFile file) => file.Dated?.Date
        ?? (register.Knows(file) && register[file].Vintage is { } seen && (IsUnchanged(file) || seen > options.Today) ? seen : options.Today);

    private TableContent? Read(SourceFile file)
    {
        try
        {
            var content = file.Read(settings, options.Today);
            remarks.AddRange(content.Remarks);
            return content;
        }
        catch (InputException problem) when (NotATableException.Caused(problem) && file.Dated is null && !register.Knows(file))
        {
            notTables.Add(problem);
            return null;
        }
    }

    private void TakeDated(DateOnly date, List<(SourceFile File, Dataset Data)> files)
    {
        var parts = new Dictionary<string, (List<SourceFile> Files, Dataset Data)>();
        foreach (var (file, data) in files)
        {
            var family = file.Dated!.Value.Family;
            var part = pending.Files.FirstOrDefault(known => known.Family == family)?.Part
                ?? parts.FirstOrDefault(other => SharesSeries(other.Value.Data, data)).Key ?? DatedPartSharing(data)
                    ?? NewPart(family.Length > 0 ? family : "dated");
            register.Update(file, register[file] with { Part = part, Family = family });
            if (parts.TryGetValue(part, out var others) && others.Data.ConflictWith(data) is { } conflict)
            {
                throw new InputException(
                    $"{others.Files[0].FullName} and {file.FullName} are both the vintage of {date:O}, but {conflict}; remove or rename one");
            }

            parts[part] = others.Files is null ? ([file], data) : ([.. others.Files, file], others.Data.With(data));
        }

        foreach (var (members, data) in parts.Values)
        {
            var fault = gate.Offer(register[members[0]], date, data, members.TrueForAll(IsUnchanged) ? Offering.Reread : Offering.Dated);
            members.ForEach(file => Finish(file, date, fault));
            RemarkOnFuture(data, date, $"{members[0].FullName}: its name dates it {date:O}", "correct the name");
        }
    }

    private void TakeHistory(SourceFile file, IReadOnlyList<DateOnly> dates, IEnumerable<Dataset> vintages)
    {
        var record = WithOwnPart(file);
        var known = pending.InUse(record.Part).LastOrDefault()?.Date;
        var faults = dates.Zip(vintages).Select(vintage => gate.Offer(record, vintage.First, vintage.Second,
            IsUnchanged(file) && pending.On(record.Part, vintage.First) is not null && record.SetAside is null ? Offering.Reread
            : known is null || (vintage.First < known && pending.On(record.Part, vintage.First) is null) ? Offering.Archive
            : Offering.Dated)).OfType<string>().ToList();
        Finish(file, dates[^1], faults.Count > 1 ? $"{faults[0]} (and so are {faults.Count - 1} more)" : faults.FirstOrDefault());
    }

    private void TakeUndated(SourceFile file, DateOnly date, Dataset data, IReadOnlyList<SourceFile> files)
    {
        var record = register[file].Part.Length == 0 && DatedPartSharing(data) is { } shared
            ? register.Update(file, register[file] with { Part = shared })
            : WithOwnPart(file);
        var hash = data.Hash();
        var newest = pending.InUse(record.Part).LastOrDefault(release => release.Date <= date);

        // A copy of a dated file, such as current.csv, says nothing new. Nor does a file that was merely saved again.
        var isCopy = newest?.File != record.Id
            && (newest?.Date == date || pending.InUse(record.Part).Any(release => release.Hash == hash)
                || files.Any(other => other.Dated is not null && hashes.Of(other) == hashes.Of(file)));
        if (isCopy || newest?.Hash == hash)
        {
            Finish(file, newest?.File == record.Id ? newest.Date : null, null);
            return;
        }

        var isReread = IsUnchanged(file) && record.SetAside is null;
        if (isReread && pending.Before(record.Part, date)?.File == record.Id)
        {
            remarks.Add($"{file.FullName}: the new settings reach only its present content; its vintages before {date:O} stay as they were read");
        }

        Finish(file, date, gate.Offer(record, date, data, isReread ? Offering.Reread : Offering.Seen));
        standalone.Add((file, data));
        RemarkOnFuture(data, date, $"{file.FullName}: it was read on {date:O}", "correct those dates, or empty their cells");
    }

    private void RemarkOnFuture(Dataset data, DateOnly date, string dated, string cure)
    {
        if (data.Series.FirstOrDefault(series => series.Value.End.Start > date) is { Value: not null } ahead)
        {
            remarks.Add($"{dated}, yet {ahead.Key} runs to {ahead.Value.End}; unless those are forecasts, {cure}");
        }
    }

    // Undated files that lie side by side are all current, so they must not contradict each other.
    private void RequireAgreement(IReadOnlyList<SourceFile> files)
    {
        var datedParts = pending.Files.Where(known => known.Family is not null).Select(known => known.Part).ToHashSet();
        var current = standalone.Count == 0 ? [] : files.Where(file => register.Knows(file) && !datedParts.Contains(register[file].Part))
            .Select(file => (File: file, Releases: pending.InUse(register[file].Part).ToList()))
            .Where(one => one.Releases.Count > 0).Select(one => (one.File, Data: pending.Read(one.Releases[^1]))).ToList();
        foreach (var (file, data) in standalone.Where(one => !datedParts.Contains(register[one.File].Part)))
        {
            foreach (var other in current.Where(other => other.File != file))
            {
                if (data.ConflictWith(other.Data) is { } conflict)
                {
                    throw new InputException(
                        $"{file.FullName} and {other.File.FullName} disagree: {conflict}; "
                            + "if they are vintages, put their dates in their names (2019-12 or 2019-12-31), else make each a source of its own");
                }
            }
        }
    }

    private void Finish(SourceFile file, DateOnly? vintage, string? fault) =>
        register.Update(file, register[file] with { Sha256 = hashes.Of(file), Reading = reading, Vintage = vintage, SetAside = fault });

    private StoredFile WithOwnPart(SourceFile file) => register[file] is { Part.Length: > 0, Family: null } known
        ? known
        : register.Update(file, register[file] with { Part = NewPart(VintageDates.Stem(file.FullName)), Family = null });

    private string NewPart(string name) =>
        Enumerable.Range(1, int.MaxValue).Select(number => number == 1 && name.Length > 0 ? name : $"{name}#{number}").First(part => !pending.HasPart(part));

    private string? DatedPartSharing(Dataset data) =>
        pending.Files.Where(known => known.Family is not null && !known.Dormant).Select(known => known.Part).Distinct()
        .FirstOrDefault(part => pending.InUse(part).LastOrDefault() is { } newest && SharesSeries(pending.Read(newest), data));

    private static bool SharesSeries(Dataset one, Dataset other) => one.Series.Keys.Any(other.Series.ContainsKey);
}
