using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>Puts each row's period together from a year that may stand in another column, or only beside the year's first row.</summary>
internal sealed class SplitPeriods(Header header, IReadOnlyList<int> columns, IReadOnlyList<int> rows)
{
    private readonly Dictionary<string, bool> isPeriod = [];
    private readonly string letter = columns.Count == 2 ? LetterOf(header, columns[1], rows) : "";

    // Histories reach back before the year 1000. A single short number among years is more likely a slip.
    private readonly bool hasEarlyYears = ColumnWords.Year.Has(header.Names[columns[0]])
        && rows.Count(row => header.Sheet[row, columns[0]].Length == 3 && IsShortNumber(header.Sheet[row, columns[0]])) > 1;
    private string year = "";

    /// <summary>The columns that hold the period: the settings', or the period column and the parts that go with a year.</summary>
    public static List<int> Columns(Header header, PeriodSide side, IReadOnlyList<int> rows, SourceSettings settings)
    {
        if (settings.Columns.Period.Count > 0)
        {
            return [side.Column, .. settings.Columns.Period.Skip(1).Select(name => header.Find(name, "period"))];
        }

        var sheet = header.Sheet;
        var sample = rows.Where(row => sheet.Width(row) > 2).Take(24).ToList();
        bool Mostly(int column, Func<string, bool> test) => sample.Count(row => test(sheet.Text(row, column))) * 4 > sample.Count * 3;
        bool Counts(int column, int most) =>
            Mostly(column, cell => NumberText.TryParse(cell, DecimalMark.Point, out var number) && number >= 1 && number <= most && double.IsInteger(number));
        Frequency? Kind(int column) => CalendarWords.Kind(ColumnWords.Plain(header.Names[column]));
        var others = Enumerable.Range(0, sheet.Columns).Where(column => column != side.Column).ToList();
        bool IsPart(int column)
        {
            var (name, adjoins) = (header.Names[column], Math.Abs(column - side.Column) == 1);
            return Mostly(column, cell => cell == "M13" || PeriodText.ParsePart(cell) is not null)
                ? adjoins || Kind(column) is not null || ColumnWords.Period.Has(name)
                : Kind(column) is { } kind ? (name.Length > 1 || adjoins) && Counts(column, kind.PeriodsPerYear() + 1)
                : ColumnWords.Plain(name) is "period" or "periode" && Counts(column, 12);
        }

        var parts = side.Typical.Shape == PeriodShape.Year ? others.FindAll(IsPart) : [];
        var finest = parts.OrderByDescending(column => Kind(column)).Take(1).ToList();
        return [side.Column, .. finest, .. header.Named(ColumnWords.Day, others).Where(column => finest.Count == 1 && Counts(column, 31)).Take(1)];
    }

    /// <summary>The text of a row's period. Rows must be asked for in order.</summary>
    public string Next(int row)
    {
        var first = header.Sheet.Text(row, columns[0]);
        if (columns.Count == 1)
        {
            if (first.Length < 12 && year.Length > 0 && !IsPeriod(first) && PeriodText.ParsePart(first) is not null)
            {
                return $"{(IsPeriod(year) ? PeriodText.Parse(year)!.Value.Year : year)} {first}";
            }

            year = IsPeriod(first) ? first : year;
            return hasEarlyYears && IsShortNumber(first) ? $"{first} AD" : first;
        }

        var part = Whole(header.Sheet.Text(row, columns[1]));
        year = first.Length > 0 ? Whole(first) : year;
        return part switch
        {
            "" => first,
            "M13" or "Q05" or "A01" => year, // The Bureau of Labor Statistics' annual averages.
            _ when columns.Count == 3 => $"{year}-{part}-{Whole(header.Sheet.Text(row, columns[2]))}",
            [>= '0' and <= '9'] or [>= '0' and <= '9', >= '0' and <= '9'] => $"{year}{letter}{part}",
            _ => $"{year} {part}",
        };
    }

    public bool IsPeriod(string text) => isPeriod.TryGetValue(text, out var known) ? known : isPeriod[text] = PeriodText.Parse(text) is not null;

    private static string Whole(string number) => number.AsSpan().TrimEnd('0') is [_, .., '.' or ','] whole ? whole[..^1].ToString() : number;

    private static bool IsShortNumber(ReadOnlySpan<char> cell) => cell.Length is >= 1 and <= 3 && !cell.ContainsAnyExceptInRange('0', '9');

    // A column called "quarter" may hold the quarter's month: 3, 6, 9, 12.
    private static string LetterOf(Header header, int column, IReadOnlyList<int> rows) => CalendarWords.Kind(ColumnWords.Plain(header.Names[column])) switch
    {
        Frequency.Quarterly when !rows.Any(row => header.Sheet[row, column] is "10" or "12") => "Q",
        Frequency.Quarterly or Frequency.Monthly => "M",
        Frequency.Weekly => "W",
        _ => ":",
    };
}
