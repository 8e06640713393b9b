using System.Text.RegularExpressions;
using Almanac.Series;

namespace Almanac.Data.Text;

/// <summary>Finds the date of a vintage in a file's name or in the titles above its table.</summary>
internal static partial class VintageDates
{
    private const string MonthName = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?";

    /// <summary>A vintage known by its month is dated the month's last day; one known by its quarter, the last day of the middle month.</summary>
    public static DateOnly Of(Period period) => period.Frequency == Frequency.Quarterly ? (period.FirstIn(Frequency.Monthly) + 1).End : period.End;

    /// <summary>The date in a name, and the name without it. A year alone is no date, nor is a range of two.</summary>
    /// <exception cref="InputException">The name has a date that can be read in two ways.</exception>
    public static (DateOnly Date, string Family)? InName(string name, PeriodHints hints)
    {
        var found = InNames().Matches(name).Select(match => (Match: match, Date: Read(match.Value, name, hints))).Where(one => one.Date is not null).ToList();
        return found.DistinctBy(one => one.Date).Count() == 1
            ? (found[0].Date!.Value, Stem(found.Aggregate(name, (rest, one) => rest.Replace(one.Match.Value, ""))).Trim('-', '_', ' ', '.'))
            : null;
    }

    /// <summary>The date in a line such as "Last Updated Date 2017-03-23" or "Data published December 22, 2022".</summary>
    public static DateOnly? InTitle(string title, PeriodHints hints)
    {
        if (title.Length > 200 || Announcement().Match(title) is not { Success: true } match)
        {
            return null;
        }

        var text = match.Groups["date"].Value.Trim(' ', '.');
        var dated = PeriodText.Parse(text) is { } cell
            && (cell.Shape is PeriodShape.Day or PeriodShape.Month
                || (cell.Shape == PeriodShape.DayAndMonth && (hints.Order is not null || Math.Max(cell.First, cell.Second) > 12)));
        return dated ? Read(text, title, hints) : null;
    }

    /// <summary>A file's name without its folder and extensions.</summary>
    public static string Stem(string file) => Extensions().Replace(Path.GetFileName(file), "");

    private static DateOnly? Read(string text, string place, PeriodHints hints)
    {
        if (PeriodText.Parse(text.Replace('.', '-')) is not { Shape: not (PeriodShape.Year or PeriodShape.Serial) } cell
            || cell is { Shape: PeriodShape.YearAndNumber, First: < 1 or > 12 })
        {
            return null;
        }

        var known = hints with { Frequency = Frequency.Monthly, UsualOrder = text.Contains('.') ? Settings.DateOrder.DayFirst : null };
        return Of(PeriodColumn.Read([text.Replace('.', '-')], known, (_, message) => new InputException($"{place}: {message}"))[0]);
    }

    [GeneratedRegex(
        $$"""
        (?<![0-9]) (?:
            (?:19|20)[0-9]{2} (?: [-_./\ ][0-9]{1,2}[-_./\ ][0-9]{1,2} | [0-9]{4} | [-_\ ]?[mqw][0-9]{1,2} | [-_./][0-9]{1,2} | [0-9]{2}
                | [-_\ ]?{{MonthName}}(?![a-z])(?:[-_\ ][0-9]{1,2})? )
          | (?: [0-9]{1,2}[-_.][0-9]{1,2}[-_.] | (?<![a-z])[0-9]{2}[-_.] | (?<![a-z])q[1-4][-_\ ]?
                | (?:(?<![a-z])[0-9]{1,2}[-_\ ]?)?{{MonthName}}[-_\ ]?(?:[0-9]{1,2},?[-_\ ])? )
            (?:19|20)[0-9]{2} (?![-_.][0-9]{2}(?![0-9]))
        ) (?![0-9])
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex InNames();

    [GeneratedRegex(@"^\W*(?:data\s+)?(?:last\s+(?:updated?|revised)|published|released?|publication|vintage)(?:\s+(?:date|on))*[\s:]+(?<date>.+)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Announcement();

    [GeneratedRegex(@"(?:\.(?:csv|tsv|txt|dat|xls[xmb]?|parquet|json|gz|zip))+$", RegexOptions.IgnoreCase)]
    private static partial Regex Extensions();
}
