using Almanac.Reports.Text;
using Almanac.Series;

namespace Almanac.Reports.Charts;

/// <summary>A horizontal axis: what a position is called, and which positions between two ends get a tick.</summary>
internal sealed record Axis(Func<double, string> Name, Func<double, double, IEnumerable<(double At, string Text)>> Ticks)
{
    // As many labels as a phone has room for.
    private const int MostTicks = 6;

    /// <summary>What the positions count, if their labels do not say.</summary>
    public string? Title { get; init; }

    /// <summary>Positions are shares from 0 to 1.</summary>
    public static Axis Shares { get; } = new(at => NumberStyle.Percent(at), (_, _) => Enumerable.Range(0, 5).Select(step => (step / 4.0, $"{step * 25}%")));

    /// <summary>Positions are the indexes of periods. Where the span allows, ticks fall on round years, or so that <paramref name="marked"/> has one.</summary>
    public static Axis Periods(Frequency frequency, Period? marked = null) => new(at => new Period(frequency, (int)at).ToString(), (first, last) =>
    {
        Period from = new(frequency, (int)Math.Ceiling(first)), to = new(frequency, (int)last);
        var firstYear = (from - 1).End.Year + 1;
        return to.End.Year - firstYear >= 2
            ? Multiples(firstYear, to.End.Year, MostTicks, marked?.End.Year ?? 0)
                .Select(year => ((double)Period.Year(year).FirstIn(frequency).Index, $"{year}"))
            : Multiples(from.Index, to.Index, 4).Select(index => ((double)index, new Period(frequency, index).ToString()));
    });

    /// <summary>Positions are whole numbers, such as horizons or lags.</summary>
    public static Axis Steps(string title, Func<int, string> name) =>
        new(at => name((int)at), (first, last) => Multiples((int)Math.Ceiling(first), (int)Math.Floor(last), 2 * MostTicks)
            .Select(step => ((double)step, $"{step}")))
        {
            Title = title,
        };

    /// <summary>Positions are indexes into a list of dates, evenly spaced whatever lies between them.</summary>
    public static Axis Dates(IReadOnlyList<DateOnly> dates)
    {
        var every = (dates.Count + 3) / 4;
        var ticks = Enumerable.Range(0, dates.Count).Where(index => (dates.Count - 1 - index) % every == 0).ToList();
        var format = dates[^1].DayNumber - dates[0].DayNumber <= 330 ? "d MMM"
            : ticks.DistinctBy(index => dates[index].Year).Count() == ticks.Count ? "yyyy"
            : "MMM yyyy";
        return new(at => Words.Date(dates[(int)at]), (_, _) => ticks.Select(index => ((double)index, dates[index].ToString(format))));
    }

    private static IEnumerable<int> Multiples(int first, int last, int most, int marked = 0)
    {
        var step = (int)Math.Max(1, Scale.RoundStep((last - first + 1.0) / most));
        return Enumerable.Range(first, Math.Max(0, last - first + 1)).Where(value => (value - marked) % step == 0);
    }
}
