using System.Globalization;
using Almanac.Data.Settings;

namespace Almanac.Data.Text;

/// <summary>Numbers as statistical offices and spreadsheets write them.</summary>
internal static class NumberText
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int Longest = 64;
    private const string Spaces = " \u00A0\u202F\u2009'’";

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks = new HashSet<string>(StringComparer.OrdinalIgnoreCase)
    {
        "NA", "N/A", "N.A.", "N.A", "NaN", "null", "none", "ND", "N.D.", "NC", "NR", "NaT", "<NA>", "missing", "x", "(NA)", "(D)", "(S)", "(X)", "[x]",
            "[z]", "[c]",
        "#N/A", "#N/A N/A", "#NA", "#NV", "#N/D", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "no data", "not available", "\\N",
    }.GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether the cell is empty or holds a usual mark for a missing value, perhaps with a flag, as in Eurostat's ": c".</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.TrimStart(".:-‐‑‒–—―−…*/ ") is var rest && (rest.IsEmpty || (cell[0] == ':' && IsFlag(rest.TrimStart('@'))) || MissingMarks.Contains(cell));

    /// <summary>Whether the cell is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) => TryParse(cell, DecimalMark.Point, out _) || TryParse(cell, DecimalMark.Comma, out _);

    /// <summary>Reads a finite number, which may have thousands separators, a currency or percent sign, accountants' brackets or a flag after it.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, DecimalMark mark, out double value)
    {
        if (mark == DecimalMark.Point && double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out value))
        {
            return double.IsFinite(value);
        }

        value = double.NaN;
        if (cell.Length is 0 or > Longest)
        {
            return false;
        }

        Span<char> buffer = stackalloc char[cell.Length];
        for (var at = 0; at < cell.Length; at++)
        {
            buffer[at] = cell[at] switch
            {
                '−' or '–' or '‐' or '‑' => '-',
                >= '！' and <= '～' => (char)(cell[at] - '！' + '!'),
                var other => other,
            };
        }

        var negative = false;
        var digits = Undecorated(buffer);
        if (digits is ['(', .., ')'] or [_, .., '-'] or ['-' or '+', _, ..])
        {
            negative = digits[0] != '+';
            digits = Undecorated(digits[0] == '(' ? digits[1..^1] : digits[0] is '-' or '+' ? digits[1..] : digits[..^1]);
        }

        var parsed = TryParseDigits(digits, mark, out value);
        value = negative ? -value : value;
        return parsed;
    }

    private static ReadOnlySpan<char> Undecorated(ReadOnlySpan<char> cell)
    {
        var bracket = cell.LastIndexOfAny('(', '[');
        if (bracket > 0 && cell[^1] is ')' or ']' && cell.Length - bracket <= 6 && cell[..bracket].ContainsAnyInRange('0', '9'))
        {
            cell = cell[..bracket];
        }

        cell = cell.TrimEnd("*†‡¹²³ ");
        var flag = cell.Length;
        while (flag > 0 && char.IsAsciiLetter(cell[flag - 1]))
        {
            flag--;
        }

        return (IsFlag(cell[flag..]) ? cell[..flag] : cell).Trim("$€£¥ \u00A0\u202F").TrimEnd("% \u00A0\u202F");
    }

    // Eurostat's and SDMX's status letters. Those that could be a magnitude (k, m, bn, B) are not taken for flags.
    private static bool IsFlag(ReadOnlySpan<char> letters) =>
        letters is ['C' or 'E' or 'P' or 'R' or 'F'] || (letters.Length is > 0 and <= 4 && letters is not "bn" && letters.Trim("bcdefinprsuz").IsEmpty);

    // Thousands separators count only in groups of three, so that 12,5 is never read as 125.
    private static bool TryParseDigits(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        var (point, thousands) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        var wholeEnd = text.IndexOfAny(point, 'e', 'E') is >= 0 and var end ? end : text.Length;
        Span<char> plain = stackalloc char[text.Length];
        int length = 0, groups = 0, inGroup = 0;
        value = double.NaN;
        foreach (var character in text[..wholeEnd])
        {
            if (char.IsAsciiDigit(character))
            {
                plain[length++] = character;
                inGroup++;
            }
            else if ((character == thousands || Spaces.Contains(character)) && (groups > 0 ? inGroup == 3 : inGroup is >= 1 and <= 3 && plain[0] != '0'))
            {
                (groups, inGroup) = (groups + 1, 0);
            }
            else
            {
                return false;
            }
        }

        var rest = text[wholeEnd..];
        rest.Replace(plain[length..], point, '.');
        return (groups == 0 || inGroup == 3) && !rest.Contains(thousands)
            && double.TryParse(plain[..(length + rest.Length)], Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }
}
