using Almanac.Data.Settings;
using Almanac.Data.Store;

namespace Almanac.Data.Ingestion;

/// <summary>Lets a vintage into the store if it is new and passes the checks.</summary>
internal sealed class VintageGate(string source, PendingCommit pending, CheckSettings checks, bool acceptAll)
{
    private readonly SortedSet<DateOnly> admitted = [];
    private readonly List<DateOnly> corrected = [];
    private readonly Dictionary<string, (DateOnly Date, Revision Revision)> newest = [];

    public IReadOnlyList<DateOnly> Admitted => [.. admitted];

    /// <summary>Says why the vintage is set aside, or gives null.</summary>
    public string? Offer(StoredFile file, DateOnly date, Dataset data, Offering kind)
    {
        var hash = data.Hash();
        var same = pending.On(file.Part, date);
        var replaces = same is not null && pending.IsInUse(same);
        if (replaces && same!.Hash == hash)
        {
            return null;
        }

        // A file that changes again on its day is judged against what it replaces, if it has no earlier vintage.
        var before = pending.Before(file.Part, date) ?? (replaces && kind != Offering.Reread ? same : null);
        var revision = before is null ? null : Revision.Between(pending.Read(before), data);
        if (!acceptAll && !(replaces && kind == Offering.Reread)
            && Revision.Fault(checks, date, data, revision, onlyStated: kind == Offering.Archive) is { } fault)
        {
            return $"the vintage of {date:O} is set aside, as {fault}";
        }

        pending.Put(file.Part, date, data, hash, file.Id);
        admitted.Add(date);
        corrected.AddRange(replaces && kind == Offering.Dated ? [date] : []);
        if (revision is not null && kind != Offering.Reread)
        {
            newest[file.Part] = (date, revision);
        }

        return null;
    }

    /// <summary>Remarks on corrections, and on what the newest vintage did. An archive's older revisions are history, not news.</summary>
    public IEnumerable<SourceWarning> Warnings()
    {
        if (corrected.Count > 0)
        {
            yield return new(SourceWarningKind.Corrected,
                $"source '{source}': the stored vintage of {Some(corrected.Select(date => $"{date:O}"))} was replaced, as its file changed");
        }

        foreach (var (date, revision) in newest.Where(part => part.Value.Date == pending.InUse(part.Key).Last().Date).Select(part => part.Value))
        {
            if (revision.Dropped.Count > 0)
            {
                yield return new(SourceWarningKind.SeriesDropped, $"source '{source}': the vintage of {date:O} no longer has {Some(revision.Dropped)}");
            }

            if (revision.Revised > 0.5 && checks.MaxRevised is null)
            {
                yield return new(SourceWarningKind.LargeRevision,
                    $"source '{source}': the vintage of {date:O} revises {Revision.Percent(revision.Revised)} of the values, as a new base year would");
            }
        }
    }

    /// <summary>The first few of a list, for a message.</summary>
    public static string Some(IEnumerable<string> items) =>
        items.ToList() is var all && all.Count > 6 ? $"{string.Join(", ", all.Take(5))} and {all.Count - 5} more" : string.Join(", ", all);
}

/// <summary>How a vintage comes to be offered.</summary>
internal enum Offering
{
    /// <summary>Its file states its date.</summary>
    Dated,

    /// <summary>It is dated by the day on which it is seen.</summary>
    Seen,

    /// <summary>It is part of a publisher's history, read for the first time, which only checks that the user states can set aside.</summary>
    Archive,

    /// <summary>Its file is unchanged, but read under new settings.</summary>
    Reread,
}
