using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>Tells a frequency from how far apart periods lie, since a quarter may be dated by its first day, last month or last day.</summary>
internal static class Spacing
{
    /// <summary>The frequency that a table's periods stand for. They are of one spelt frequency, distinct and in order.</summary>
    public static Frequency OfTable(IReadOnlyList<Period> periods)
    {
        if (periods.Count < 2 || periods[0].Frequency is Frequency.Annual or Frequency.Weekly)
        {
            return periods[0].Frequency;
        }

        var months = MonthGaps(periods);
        return periods[0].Frequency == Frequency.Daily && !OnceAMonth(periods, months) ? WeeksOrDays(periods)
            : months.TrueForAll(gap => gap % 12 == 0) || OnceIn(Frequency.Annual, periods, months) ? Frequency.Annual
            : months.TrueForAll(gap => gap % 3 == 0) || OnceIn(Frequency.Quarterly, periods, months) ? Frequency.Quarterly
            : Frequency.Monthly;
    }

    /// <summary>A series' own frequency within its table. It is lower only if the series keeps that rhythm, so a few lone values change nothing.</summary>
    public static Frequency OfSeries(IReadOnlyList<Period> periods, Frequency table)
    {
        if (periods.Count < 2 || periods[0].Frequency is Frequency.Annual or Frequency.Weekly)
        {
            return table;
        }

        var months = MonthGaps(periods);
        return OnceIn(Frequency.Annual, periods, months) ? Frequency.Annual
            : OnceIn(Frequency.Quarterly, periods, months) ? Frequency.Quarterly
            : table <= Frequency.Monthly ? table
            : OnceAMonth(periods, months) && months.Contains(1) ? Frequency.Monthly
            : table == Frequency.Daily ? WeeksOrDays(periods) : table;
    }

    private static List<int> MonthGaps(IReadOnlyList<Period> periods) => Gaps(periods, Frequency.Monthly);

    private static List<int> Gaps(IReadOnlyList<Period> periods, Frequency unit) =>
        [.. periods.Zip(periods.Skip(1), (earlier, later) => later.FirstIn(unit) - earlier.FirstIn(unit))];

    private static bool OnceIn(Frequency frequency, IReadOnlyList<Period> periods, List<int> months) =>
        months.Count(gap => gap == 12 / frequency.PeriodsPerYear()) * 2 > months.Count && !Gaps(periods, frequency).Contains(0);

    private static bool OnceAMonth(IReadOnlyList<Period> days, List<int> months) => !months.Contains(0) && Gaps(days, Frequency.Daily).Min() >= 20;

    private static Frequency WeeksOrDays(IReadOnlyList<Period> days) =>
        !Gaps(days, Frequency.Weekly).Contains(0) && Gaps(days, Frequency.Daily).Count(gap => gap % 7 == 0) * 2 >= days.Count
            ? Frequency.Weekly
            : Frequency.Daily;
}
