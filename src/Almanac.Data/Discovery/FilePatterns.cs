using System.Text.RegularExpressions;
using Almanac.Data.Ingestion;
using Almanac.Data.Tables;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Discovery;

/// <summary>Finds the <c>path</c> for the files that a user points at.</summary>
internal static partial class FilePatterns
{
    /// <summary>An absolute path or pattern. One dated file stands for all its siblings of other dates.</summary>
    public static string Covering(IReadOnlyList<string> paths, SourceSettings settings, DateOnly today)
    {
        List<string> full = [.. paths.Select(Path.GetFullPath).Distinct()];
        if (full is [var only] && File.Exists(only) && SourceFile.Find(new(only, "/"), settings, today) is [{ Dated: { } dated, Entry: null } file]
            && TableReader.ReadSheets(only, file.Bytes(), settings with { UnitsInUse = [] }, today).First().Vintages.Count == 0)
        {
            var hints = new PeriodHints(today.Year, settings.Dates);
            var siblings = Directory.EnumerateFiles(Path.GetDirectoryName(only)!, $"*{Path.GetExtension(only)}").ToList();
            var family = siblings.FindAll(path => IsOfFamily(path, dated.Family, hints));
            var pattern = Common(family, byWholeDate: true);

            // The pattern must not take in the folder's other files.
            return family.Count > 1 && new PathPattern(pattern, "/") is var wide
                && SourceFile.Find(wide, settings, today).TrueForAll(one => one.Dated?.Family == dated.Family) ? pattern
                : family.Count > 1 && Common(family, byWholeDate: false) is var narrow && new PathPattern(narrow, "/").Files().Count == family.Count ? narrow
                : only;
        }

        return full.Count == 1 ? full[0]
            : full.Find(path => !File.Exists(path)) is { } missing ? throw new InputException($"{missing}: no such file; give files that exist, or one folder")
            : full.DistinctBy(Path.GetDirectoryName).Count() == 1 && Common(full, byWholeDate: true) is var common
                && new PathPattern(common, "/").Files().Count == full.Count ? common
            : throw new InputException("no pattern covers just these files; put them in a folder of their own and name that, or start from one file");
    }

    private static bool IsOfFamily(string path, string family, PeriodHints hints)
    {
        try
        {
            return VintageDates.InName(Path.GetFileName(path), hints)?.Family == family;
        }
        catch (InputException)
        {
            return false;
        }
    }

    // What the names share at both ends, with a star between. Digits that happen to be shared go too, so that next year's file fits.
    private static string Common(List<string> paths, bool byWholeDate)
    {
        var names = paths.ConvertAll(path => Path.GetFileName(path));
        var head = names.Aggregate((shared, name) => shared[..shared.AsSpan().CommonPrefixLength(name)]);
        var tail = names.Select(name => name[head.Length..])
            .Aggregate((shared, name) => shared[^shared.Reverse().Zip(name.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count()..]);
        var digits = StartOfDate().Match(head).Value;
        return Path.Combine(Path.GetDirectoryName(paths[0])!,
            $"{head[..^digits.Length]}{(byWholeDate ? "" : digits[..Math.Min(2, digits.Length)])}*{tail.TrimStart("0123456789-".ToCharArray())}");
    }

    [GeneratedRegex("[0-9][-_.0-9mMqQ]*$")]
    private static partial Regex StartOfDate();
}
