using System.Globalization;
using System.Text.RegularExpressions;

namespace Almanac.Series;

/// <summary>A year, quarter, month, ISO week or day. Periods of different frequencies refuse to be compared.</summary>
public readonly partial record struct Period : IComparable<Period>
{
    internal Period(Frequency frequency, int index) => (Frequency, Index) = (frequency, index);

    /// <summary>The kind of period.</summary>
    public Frequency Frequency { get; }

    /// <summary>Counts periods of this frequency, so that the next period has the next index.</summary>
    internal int Index { get; }

    /// <summary>The first day.</summary>
    public DateOnly Start => Frequency switch
    {
        Frequency.Annual => new DateOnly(Index, 1, 1),
        Frequency.Quarterly => new DateOnly(Index / 4, (Index % 4 * 3) + 1, 1),
        Frequency.Monthly => new DateOnly(Index / 12, (Index % 12) + 1, 1),
        Frequency.Weekly => DateOnly.FromDayNumber(Index * 7),
        _ => DateOnly.FromDayNumber(Index),
    };

    /// <summary>The last day.</summary>
    public DateOnly End => (this + 1).Start.AddDays(-1);

    /// <summary>A calendar year.</summary>
    public static Period Year(int year) => Containing(new DateOnly(year, 1, 1), Frequency.Annual);

    /// <summary>A quarter, numbered 1 to 4.</summary>
    public static Period Quarter(int year, int quarter) => Containing(new DateOnly(year, quarter * 3, 1), Frequency.Quarterly);

    /// <summary>A month, numbered 1 to 12.</summary>
    public static Period Month(int year, int month) => Containing(new DateOnly(year, month, 1), Frequency.Monthly);

    /// <summary>The period of that frequency in which the day falls.</summary>
    public static Period Containing(DateOnly day, Frequency frequency) => new(frequency, frequency switch
    {
        Frequency.Annual => day.Year,
        Frequency.Quarterly => (day.Year * 4) + ((day.Month - 1) / 3),
        Frequency.Monthly => (day.Year * 12) + day.Month - 1,
        Frequency.Weekly => day.DayNumber / 7, // Day number 0 is a Monday.
        _ => day.DayNumber,
    });

    /// <summary>Reads <c>2019</c>, <c>2019Q4</c>, <c>2019-12</c>, <c>2019-W52</c> or <c>2019-12-31</c>.</summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static Period Parse(string text) => TryParse(text, out var period)
        ? period
        : throw new FormatException($"'{text}' is not a period; write it like 2019, 2019Q4, 2019-12, 2019-W52 or 2019-12-31");

    /// <summary>Like <see cref="Parse"/>, without throwing.</summary>
    public static bool TryParse(string text, out Period period)
    {
        period = default;
        var match = Canonical().Match(text);
        int Number(string group) => int.Parse(match.Groups[group].ValueSpan);
        bool Has(string group) => match.Groups[group].Success;
        if (!match.Success || Number("year") is < 1 or > 9000)
        {
            return false;
        }

        var year = Number("year");
        if (Has("week"))
        {
            if (Number("week") < 1 || Number("week") > ISOWeek.GetWeeksInYear(year))
            {
                return false;
            }

            period = Containing(DateOnly.FromDateTime(ISOWeek.ToDateTime(year, Number("week"), DayOfWeek.Monday)), Frequency.Weekly);
        }
        else if (Has("day"))
        {
            if (Number("day") < 1 || Number("day") > DateTime.DaysInMonth(year, Number("month")))
            {
                return false;
            }

            period = Containing(new DateOnly(year, Number("month"), Number("day")), Frequency.Daily);
        }
        else
        {
            period = Has("month") ? Month(year, Number("month")) : Has("quarter") ? Quarter(year, Number("quarter")) : Year(year);
        }

        return true;
    }

    /// <summary>The period of another frequency that holds this one's first day.</summary>
    internal Period FirstIn(Frequency frequency) => Containing(Start, frequency);

    /// <summary>The period of another frequency that holds this one's last day.</summary>
    internal Period LastIn(Frequency frequency) => Containing(End, frequency);

    /// <summary>Months from the origin's month to this period's last month; negative for a backcast.</summary>
    internal int MonthsAhead(DateOnly origin) => LastIn(Frequency.Monthly) - Containing(origin, Frequency.Monthly);

    /// <summary>The period that many steps later.</summary>
    public static Period operator +(Period period, int steps) => new(period.Frequency, period.Index + steps);

    /// <summary>The period that many steps earlier.</summary>
    public static Period operator -(Period period, int steps) => period + -steps;

    /// <summary>The number of steps from <paramref name="earlier"/> to <paramref name="later"/>.</summary>
    /// <exception cref="ArgumentException">The frequencies differ.</exception>
    public static int operator -(Period later, Period earlier) => later.Frequency == earlier.Frequency
        ? later.Index - earlier.Index
        : throw new ArgumentException($"{later} and {earlier} have different frequencies");

    /// <summary>Whether the left period comes first.</summary>
    public static bool operator <(Period left, Period right) => left - right < 0;

    /// <summary>Whether the right period comes first.</summary>
    public static bool operator >(Period left, Period right) => left - right > 0;

    /// <summary>Whether the left period comes first or is the same.</summary>
    public static bool operator <=(Period left, Period right) => left - right <= 0;

    /// <summary>Whether the right period comes first or is the same.</summary>
    public static bool operator >=(Period left, Period right) => left - right >= 0;

    /// <inheritdoc />
    public int CompareTo(Period other) => Math.Sign(this - other);

    /// <summary>The spelling that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Frequency switch
    {
        Frequency.Annual => $"{Index:0000}",
        Frequency.Quarterly => $"{Index / 4:0000}Q{(Index % 4) + 1}",
        Frequency.Monthly => $"{Index / 12:0000}-{(Index % 12) + 1:00}",
        Frequency.Weekly => $"{ISOWeek.GetYear(Start):0000}-W{ISOWeek.GetWeekOfYear(Start):00}",
        _ => Start.ToString("O"),
    };

    [GeneratedRegex(@"^(?<year>[0-9]{4})(?:-?[Qq](?<quarter>[1-4])|-W(?<week>[0-9]{2})|-(?<month>0[1-9]|1[0-2])(?:-(?<day>[0-9]{2}))?)?\z")]
    private static partial Regex Canonical();
}
