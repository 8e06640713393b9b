using System.Globalization;

namespace Almanac.Series;

/// <summary>A length of calendar time, written as <c>45d</c>, <c>2w</c>, <c>3m</c>, <c>1q</c> or <c>2y</c>.</summary>
public readonly record struct CalendarSpan
{
    private const int Longest = 1000;

    private CalendarSpan(int months, int days) => (Months, Days) = (months, days);

    internal int Months { get; }

    internal int Days { get; }

    /// <summary>Reads a whole number followed by d, w, m, q or y, of at most 1,000 years.</summary>
    /// <exception cref="FormatException">The text is anything else.</exception>
    public static CalendarSpan Parse(string text)
    {
        if (text.Length > 1 && int.TryParse(text.AsSpan()[..^1].TrimEnd(), NumberStyles.None, null, out var count) && count <= Longest * 366)
        {
            CalendarSpan? span = text[^1] switch
            {
                'd' => new(0, count),
                'w' => new(0, count * 7),
                'm' => new(count, 0),
                'q' => new(count * 3, 0),
                'y' => new(count * 12, 0),
                _ => null,
            };
            if (span is { Months: <= Longest * 12, Days: <= Longest * 366 })
            {
                return span.Value;
            }
        }

        throw new FormatException($"'{text}' is not a length of time; write a whole number and d, w, m, q or y, like 45d or 2y");
    }

    internal DateOnly After(DateOnly day) => Shift(day, 1);

    internal DateOnly Before(DateOnly day) => Shift(day, -1);

    /// <summary>A spelling that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Months == 0 ? $"{Days}d" : Months % 12 == 0 ? $"{Months / 12}y" : $"{Months}m";

    // Whole months lead from a month's last day to a month's last day: one month after 30 June is 31 July.
    private DateOnly Shift(DateOnly day, int sign)
    {
        var endOfMonth = day.Day == DateTime.DaysInMonth(day.Year, day.Month);
        var moved = day.AddMonths(sign * Months);
        return (endOfMonth ? Period.Containing(moved, Frequency.Monthly).End : moved).AddDays(sign * Days);
    }
}
