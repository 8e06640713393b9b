using Almanac.Data.Settings;
using Almanac.Series;

namespace Almanac.Data.Store;

/// <summary>Turns weekly and daily series into months.</summary>
internal static class Months
{
    /// <summary>
    /// A week belongs to the month of the day that it is dated by. A month still under way is left out, as is a first month that a sum would
    /// understate.
    /// </summary>
    public static TimeSeries Of(TimeSeries series, int weekday, MonthlyValue method)
    {
        var weekly = series.Frequency == Frequency.Weekly;
        var days = series.Observations().Select(one => (Day: one.Period.Start.AddDays(weekly ? weekday : 0), one.Value)).ToList();
        static bool IsWeekend(DateOnly day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
        var restsOnWeekends = !weekly && !days.Exists(one => IsWeekend(one.Day));
        Period MonthBeyond(DateOnly day, int direction)
        {
            do
            {
                day = day.AddDays(direction * (weekly ? 7 : 1));
            }
            while (restsOnWeekends && (IsWeekend(day) || day.DayOfYear == 1));
            return Period.Containing(day, Frequency.Monthly);
        }

        var first = method == MonthlyValue.Sum ? MonthBeyond(days[0].Day, -1) + 1 : Period.Containing(days[0].Day, Frequency.Monthly);
        var values = new double[Math.Max(0, MonthBeyond(days[^1].Day, 1) - first)];
        Array.Fill(values, double.NaN);
        foreach (var month in days.GroupBy(one => Period.Containing(one.Day, Frequency.Monthly) - first, one => one.Value)
            .Where(month => month.Key >= 0 && month.Key < values.Length))
        {
            values[month.Key] = method switch { MonthlyValue.Average => month.Average(), MonthlyValue.Sum => month.Sum(), _ => month.Last() };
        }

        return new(first, values);
    }
}
