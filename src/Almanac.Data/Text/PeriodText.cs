using System.Globalization;
using Almanac.Series;

namespace Almanac.Data.Text;

/// <summary>What one cell's spelling shows. The shapes after <see cref="Day"/> need the whole column to be settled.</summary>
internal enum PeriodShape
{
    Year,
    Quarter,
    Month,
    Week,
    Day,

    /// <summary>2019:4 or 2019-04: a month, a quarter or the next year of a fiscal year.</summary>
    YearAndNumber,

    /// <summary>1/2/2019: day and month in either order.</summary>
    DayAndMonth,

    /// <summary>2019.25, 2019.4 or 2019.04: a fraction of the year, a quarter or a month.</summary>
    Fraction,

    /// <summary>43831: a spreadsheet's day count, or a year and a quarter run together.</summary>
    Serial,
}

/// <summary>One cell read as a period.</summary>
/// <param name="Shape">How it is spelt.</param>
/// <param name="Year">Below 100 if written with two digits.</param>
/// <param name="First">The quarter, month or week; the first of day and month; the digits of a fraction; the serial.</param>
/// <param name="Second">The day; the second of day and month; the number of a fraction's digits.</param>
/// <param name="Separator">The first mark between its parts.</param>
internal readonly record struct PeriodText(PeriodShape Shape, int Year, int First = 0, int Second = 0, char Separator = ' ')
{
    private const int Longest = 48;

    /// <summary>Whether a plain number could be spelt like this by chance.</summary>
    public bool IsWeak => Shape is PeriodShape.Fraction or PeriodShape.Serial;

    /// <summary>Null if the cell is no period in any usual spelling.</summary>
    public static PeriodText? Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length is < 4 or > Longest || !cell.ContainsAnyInRange('0', '9') || cell[0] == '-'
            || Tokenize(Undecorated(cell), out var separator) is not { } tokens)
        {
            return null;
        }

        var read = tokens.TrueForAll(token => token.Word is null) ? FromNumbers(tokens, separator) : FromWords(tokens);
        return read is { IsPossible: true } period ? period with { Separator = separator } : null;
    }

    /// <summary>Reads a part of a year that stands alone, such as Q1, IV, Jan or M01, giving it the year 2000.</summary>
    public static PeriodText? ParsePart(ReadOnlySpan<char> cell) =>
        cell.Length is > 0 and < 20 && !NumberText.IsNumber(cell)
            && Parse($"2000 {cell}") is { Shape: PeriodShape.Quarter or PeriodShape.Month, Year: 2000 } part ? part : null;

    private bool IsPossible => (Year is < 100 or (>= 1000 and <= 2400) || (Shape == PeriodShape.Year && Year < 1000)) && Shape switch
    {
        PeriodShape.Quarter => First is >= 1 and <= 4,
        PeriodShape.Month => First is >= 1 and <= 12,
        PeriodShape.Week => First is >= 1 and <= 53,
        PeriodShape.Day => First is >= 1 and <= 12 && Second is >= 1 and <= 31,
        PeriodShape.DayAndMonth => Math.Min(First, Second) is >= 1 and <= 12 && Math.Max(First, Second) <= 31,
        PeriodShape.YearAndNumber => First is >= 1 and <= 12 || First == (Year + 1) % 100,
        _ => true,
    };

    // Drops a note in brackets and a time of day. The date counts as written, whatever its time zone.
    private static ReadOnlySpan<char> Undecorated(ReadOnlySpan<char> cell)
    {
        cell = cell.IndexOfAny('(', '[') is > 0 and var bracket ? cell[..bracket] : cell;
        if (cell.IndexOf(':') is > 7 and var colon && cell[..colon].LastIndexOfAny('T', ' ') is > 5 and var gap && colon - gap <= 3
            && char.IsAsciiDigit(cell[gap + 1]))
        {
            cell = cell[..gap];
        }

        return cell.TrimEnd("*†‡¹²³ ");
    }

    private static List<Token>? Tokenize(ReadOnlySpan<char> cell, out char separator)
    {
        var tokens = new List<Token>(4);
        var hasWords = false;
        separator = '\0';
        for (int start = 0, end; start < cell.Length; start = end)
        {
            var (isDigit, isLetter) = (char.IsAsciiDigit(cell[start]), char.IsLetter(cell[start]));
            for (end = start + 1; end < cell.Length && (isDigit ? char.IsAsciiDigit(cell[end]) : isLetter && char.IsLetter(cell[end]));)
            {
                end++;
            }

            if (isDigit)
            {
                tokens.Add(new(int.Parse(cell[start..Math.Min(end, start + 9)], CultureInfo.InvariantCulture), Math.Min(end - start, 9), null));
            }
            else if (isLetter)
            {
                hasWords = true;
                tokens.Add(new(0, 0, cell[start..end].ToString().ToLowerInvariant()));
            }
            else if (" -/.:_'’–\u00A0°".Contains(cell[start]) || (cell[start] == ',' && (hasWords || (start == 4 && tokens.Count == 1))))
            {
                separator = separator == '\0' ? cell[start] : separator;
            }
            else
            {
                return null;
            }
        }

        tokens.RemoveAll(token => token.Word is not null && CalendarWords.IsFiller(token.Word));
        return tokens switch
        {
            [{ Word: "fy" or "cy" or "yr" or "y" or "x" or "year" }, { Digits: 4 }, ..] or [{ Word: "mon" }, _, _, _] => tokens[1..],
            [.., { Word: null }, { Word: "p" or "e" or "r" or "f" or "a" }] => tokens[..^1],
            _ => tokens,
        };
    }

    private static PeriodText? FromNumbers(List<Token> tokens, char separator) => tokens switch
    {
        [{ Digits: 4, Value: >= 1000 and <= 2400 } year] => new(PeriodShape.Year, year.Value),
        [{ Digits: 4 or 5, Value: > 2400 and < 80000 } serial] => new(PeriodShape.Serial, 0, serial.Value),
        [{ Digits: 5, Value: > 2400 and < 80000 } serial, { Value: 0 }] when separator is '.' or ',' => new(PeriodShape.Serial, 0, serial.Value),
        [{ Digits: 6 or 8 } run, { Value: 0 }] when separator is '.' or ',' => FromNumbers([run], separator),
        [{ Digits: 6, Value: >= 150000 } run] => new(PeriodShape.YearAndNumber, run.Value / 100, run.Value % 100),
        [{ Digits: 8, Value: >= 15000000 } run] => new(PeriodShape.Day, run.Value / 10000, run.Value / 100 % 100, run.Value % 100),
        [{ IsYear: true } year, { Value: 0 }] when separator is '.' or ',' => new(PeriodShape.Year, year.Value),
        [{ IsYear: true } year, var fraction] when separator is '.' or ',' => new(PeriodShape.Fraction, year.Value, fraction.Value, fraction.Digits),
        [{ IsYear: true } year, { Digits: <= 2 } number] => new(PeriodShape.YearAndNumber, year.Value, number.Value),
        [{ IsYear: true } year, { Digits: 4 } next] when next.Value == year.Value + 1 => new(PeriodShape.Year, year.Value),
        [{ Digits: <= 2, Value: >= 1 and <= 12 } number, { Digits: 4, Value: >= 1800 and <= 2100 } year] =>
            new(PeriodShape.YearAndNumber, year.Value, number.Value),
        [{ IsYear: true } year, { Digits: <= 2 } month, { Digits: <= 2 } day] => new(PeriodShape.Day, year.Value, month.Value, day.Value),
        [{ Digits: <= 2 } first, { Digits: <= 2 } second, { MayBeYear: true } year] when separator != ':' =>
            new(PeriodShape.DayAndMonth, year.Value, first.Value, second.Value),
        _ => null,
    };

    private static PeriodText? FromWords(List<Token> tokens) => tokens switch
    {
        [{ MayBeYear: true } year, { Kind: { } kind }, { Digits: 1 or 2 } number] when year.IsYear || number.Digits == 1 => Numbered(kind, year, number),
        [{ Kind: { } kind }, { Digits: 1 or 2 } number, { MayBeYear: true } year] => Numbered(kind, year, number),
        [{ Digits: 1 or 2 } number, { Kind: { } kind }, { MayBeYear: true } year] when year.IsYear || kind == Frequency.Quarterly =>
            Numbered(kind, year, number),
        [{ IsYear: true } year, { Digits: 1 or 2 } number, { Kind: { } kind }] => Numbered(kind, year, number),
        [{ IsYear: true } year, { Word: "kw" }, { Digits: 2, Value: <= 4 } quarter] => new(PeriodShape.Quarter, year.Value, quarter.Value),
        [{ Value: > 0 } year, { Word: "ad" }] => new(PeriodShape.Year, year.Value),
        [{ IsYear: true } year, { Word: "a" or "jj" }, { Value: <= 1 }] => new(PeriodShape.Year, year.Value),
        [{ IsYear: true } year, { Word: "m" }, var month, { Word: "d" }, var day] => new(PeriodShape.Day, year.Value, month.Value, day.Value),
        [{ IsYear: true } year, { Roman: > 0 } quarter, .. var rest] when rest is [] or [{ Kind: Frequency.Quarterly }] =>
            new(PeriodShape.Quarter, year.Value, quarter.Roman),
        [{ Roman: > 0 } quarter, .. var rest, { IsYear: true } year] when rest is [] or [{ Kind: Frequency.Quarterly }] =>
            new(PeriodShape.Quarter, year.Value, quarter.Roman),
        [{ Month: > 0 } month, { MayBeYear: true } year] => new(PeriodShape.Month, year.Value, month.Month),
        [{ MayBeYear: true } year, { Month: > 0 } month] => new(PeriodShape.Month, year.Value, month.Month),
        [{ Month: > 0 } first, { Month: > 0 } last, { MayBeYear: true } year] => QuarterOf(year, first, last),
        [{ IsYear: true } year, { Month: > 0 } first, { Month: > 0 } last] => QuarterOf(year, first, last),
        [{ IsYear: true } year, { Month: > 0 } month, { Digits: 1 or 2 } day] => new(PeriodShape.Day, year.Value, month.Month, day.Value),
        [{ Digits: 1 or 2 } day, { Month: > 0 } month, { MayBeYear: true } year] => new(PeriodShape.Day, year.Value, month.Month, day.Value),
        [{ Month: > 0 } month, { Digits: 1 or 2 } day, { MayBeYear: true } year] => new(PeriodShape.Day, year.Value, month.Month, day.Value),
        _ => null,
    };

    private static PeriodText Numbered(Frequency kind, Token year, Token number) =>
        new(kind switch { Frequency.Quarterly => PeriodShape.Quarter, Frequency.Monthly => PeriodShape.Month, _ => PeriodShape.Week }, year.Value,
            number.Value);

    private static PeriodText? QuarterOf(Token year, Token first, Token last) =>
        last.Month % 3 == 0 && last.Month == first.Month + 2 ? new(PeriodShape.Quarter, year.Value, last.Month / 3) : null;

    private readonly record struct Token(int Value, int Digits, string? Word)
    {
        public bool IsYear => Digits == 4 && Value >= 1000;

        public bool MayBeYear => IsYear || Digits == 2;

        public int Month => Word is null ? 0 : CalendarWords.Month(Word);

        public int Roman => Word is null ? 0 : CalendarWords.RomanQuarter(Word);

        public Frequency? Kind => Word is null ? null : CalendarWords.Kind(Word);
    }
}
