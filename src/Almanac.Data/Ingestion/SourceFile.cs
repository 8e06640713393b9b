using System.IO.Compression;
using System.Text.RegularExpressions;
using Almanac.Data.Cells;
using Almanac.Data.Tables;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Ingestion;

/// <summary>A file of a source, on disk or inside a zip archive.</summary>
/// <param name="DiskPath">The file on disk.</param>
/// <param name="Entry">Its name inside that archive, if it is in one.</param>
/// <param name="Size">Its size in bytes.</param>
internal sealed partial record SourceFile(string DiskPath, string? Entry, long Size)
{
    /// <summary>The vintage that its name gives, and the name without that date.</summary>
    public (DateOnly Date, string Family)? Dated { get; init; }

    public string FullName => Entry is null ? DiskPath : $"{DiskPath}{EntryMark}{Entry}";

    /// <summary>Stands between an archive's path and a name inside it.</summary>
    public static string EntryMark => "!/";

    /// <summary>The files that a pattern covers, with archives opened and read-me files left out.</summary>
    public static List<SourceFile> Find(PathPattern pattern, SourceSettings settings, DateOnly today)
    {
        var hints = new PeriodHints(today.Year, settings.Dates);
        (DateOnly, string)? DateIn(string? name) => name is null
            ? null
            : VintageDates.InName(Path.GetFileName(name), hints) ?? VintageDates.InName(name, hints);
        return [.. Archives.Guard(pattern.Root, pattern.Files)
            .Where(path => pattern.IsOneFile || !IsPaperwork(path))
            .SelectMany(Expand)
            .Select(file => file with { Dated = DateIn(file.Entry) ?? DateIn(pattern.Below(file.DiskPath)) })];
    }

    /// <summary>The file itself, or the data files in it if it is a zip archive.</summary>
    public static List<SourceFile> Expand(string path) => Archives.Guard(path, () =>
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        Limits.RequireBytes(stream.Length, Limits.FileBytes, "a file", path);
        var (start, size) = (new byte[4], stream.Length);
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        using var zip = Archives.IsZip(start) ? Archives.OpenZip(path, stream) : null;
        return In(path, size, zip);
    });

    /// <summary>Like <see cref="Expand"/>, for a file that is already open.</summary>
    public static List<SourceFile> In(string path, long size, ZipArchive? zip)
    {
        if (zip is null || Archives.IsWorkbook(zip))
        {
            return [new(path, null, size)];
        }

        Limits.RequireBytes(zip.Entries.Sum(entry => Math.Min(entry.Length, int.MaxValue)), Limits.UnpackedBytes, "when unpacked", path);
        List<SourceFile> entries = [.. zip.Entries.Where(entry => entry.Name.Length > 0 && !IsPaperwork(entry.Name))
            .Select(entry => new SourceFile(path, entry.FullName, entry.Length))];
        return entries.Count > 0 ? entries : throw NotATableException.For(path, "the archive holds no data file; download it again");
    }

    public byte[] Bytes() => Entry is null ? Archives.ReadFile(DiskPath) : Archives.Guard(FullName, () =>
    {
        using var zip = Archives.OpenZip(DiskPath, File.OpenRead(DiskPath));
        return Archives.Unzip(FullName, zip.GetEntry(Entry) ?? throw new InvalidDataException());
    });

    public TableContent Read(SourceSettings settings, DateOnly today) => TableReader.Read(FullName, Bytes(), settings, today);

    /// <summary>The first line of a text file, or empty for any other.</summary>
    public string FirstLine() => Entry is not null ? "" : Archives.Guard(DiskPath, () =>
    {
        using var reader = new StreamReader(DiskPath);
        var start = new char[1 << 14];
        var text = start.AsSpan(0, reader.ReadBlock(start));
        return text.Contains('\0') ? "" : text[..Math.Max(0, text.IndexOfAny('\r', '\n'))].ToString();
    });

    /// <summary>Reads files, passing over undated ones that hold no table as long as another does.</summary>
    public static IEnumerable<(SourceFile File, TableContent Content)> ReadTables(IReadOnlyList<SourceFile> files, Func<SourceFile, TableContent> read)
    {
        var notTables = new List<InputException>();
        foreach (var file in files)
        {
            TableContent content;
            try
            {
                content = read(file);
            }
            catch (InputException problem) when (NotATableException.Caused(problem) && file.Dated is null)
            {
                notTables.Add(notTables.Count + 1 < files.Count ? problem : throw notTables.FirstOrDefault(problem));
                continue;
            }

            yield return (file, content);
        }
    }

    // Notes for people, and what editors and downloads leave lying about.
    private static bool IsPaperwork(string path) => Paperwork().IsMatch(Path.GetFileName(path));

    [GeneratedRegex(
        @"^(?:\.|~\$|thumbs\.db|desktop\.ini)|(?:^|[-_ ])(?:read[-_ ]?me|licen[cs]e|copying|changelog|metadata)(?:[-_ .]|$)"
            + @"|\.(?:md|pdf|docx?|rtf|png|jpg|ya?ml|tmp|part|pending|crdownload|bak)$|~$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Paperwork();
}
