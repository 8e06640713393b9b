using System.Text.RegularExpressions;
using Almanac.Data.Text;

namespace Almanac.Data.Ingestion;

/// <summary>A source's <c>path</c>: one file, a folder, or a pattern with <c>*</c>, <c>?</c> and <c>**</c>.</summary>
internal sealed class PathPattern
{
    private readonly string[] segments;
    private readonly Regex below;

    public PathPattern(string path, string baseFolder)
    {
        Full = Path.GetFullPath(path.Replace('\\', '/'), baseFolder);
        Full = Directory.Exists(Full) || Path.EndsInDirectorySeparator(Full) ? Path.Combine(Full, "*") : Full;
        var wildcard = Full.AsSpan().IndexOfAny('*', '?');
        IsOneFile = wildcard < 0;
        Root = Path.GetDirectoryName(IsOneFile ? Full : Full[..(wildcard + 1)])!;
        segments = Below(Full).Split('/');
        below = Compile(string.Join('/', segments));
    }

    public string Full { get; }

    /// <summary>The folder before the first wildcard.</summary>
    public string Root { get; }

    public bool IsOneFile { get; }

    /// <summary>The part after <see cref="Root"/>.</summary>
    public string Tail => string.Join('/', segments);

    /// <summary>A path from <see cref="Root"/>, with forward slashes.</summary>
    public string Below(string path) => Path.GetRelativePath(Root, path).Replace('\\', '/');

    public bool Covers(string path) => Below(path) is var tail && !tail.StartsWith("../", StringComparison.Ordinal) && below.IsMatch(tail);

    /// <summary>Where a file would be if its folder had been moved to this pattern's, or null if its name does not fit.</summary>
    public string? Moved(string path)
    {
        var moved = Path.Combine([Root, .. path.Replace('\\', '/').Split('/').TakeLast(segments.Count(segment => segment != "**"))]);
        return Covers(moved) ? moved : null;
    }

    /// <summary>Where to save a file of that name so that the pattern covers it, or null if that cannot be.</summary>
    public string? PathFor(string name)
    {
        var fitted = segments[^1].Split('*', 2) is [var head, var tail] ? head + VintageDates.Stem(name) + tail.Replace("*", "") : name;
        return IsOneFile ? Full : Array.Find([Path.Combine(Root, name), Path.Combine(Root, fitted)], path => Covers(path) && !path.Contains('?'));
    }

    public List<string> Files()
    {
        if (IsOneFile || !Directory.Exists(Root))
        {
            return File.Exists(Full) ? [Full] : [];
        }

        var depth = Tail.Contains("**") ? 16 : segments.Length - 1;
        var options = new EnumerationOptions { RecurseSubdirectories = depth > 0, MaxRecursionDepth = depth, IgnoreInaccessible = false };
        return [.. Directory.EnumerateFiles(Root, "*", options).Where(Covers).Order(StringComparer.Ordinal)];
    }

    // Case is ignored, since DATA.CSV from one system is data.csv on the next.
    private static Regex Compile(string pattern) => new(
        $"^{Regex.Escape(pattern).Replace(@"\*\*/", "(?:.+/)?").Replace(@"\*\*", ".+").Replace(@"\*", "[^/]*").Replace(@"\?", "[^/]")}$",
            RegexOptions.IgnoreCase | RegexOptions.Singleline);
}
