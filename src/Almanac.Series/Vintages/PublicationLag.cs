using Almanac.Series.Settings;

namespace Almanac.Series.Vintages;

/// <summary>How long after its end a period counts as known, for origins before a source's first vintage.</summary>
internal sealed record PublicationLag
{
    private readonly CalendarSpan? span;

    private PublicationLag(CalendarSpan? span) => this.span = span;

    /// <summary>Each series' lag is read from the first vintage's ragged edge.</summary>
    [Form]
    public static PublicationLag FromRaggedEdge(Auto _) => new(span: null);

    /// <summary>One lag for all series.</summary>
    [Form]
    public static PublicationLag Of(CalendarSpan span) => new(span);

    /// <summary>What of a series in the vintage dated <paramref name="vintage"/> would have been known at an earlier origin.</summary>
    public TimeSeries CutBack(TimeSeries series, DateOnly vintage, DateOnly origin)
    {
        if (series.IsEmpty)
        {
            return series;
        }

        var last = Period.Containing(origin, series.Frequency);
        if (span is { } lag)
        {
            while (last >= series.Start && lag.After(last.End) > origin)
            {
                last -= 1;
            }

            return series.Through(last);
        }

        // The last observation was out by the vintage's date, so each earlier period is taken to be out as much earlier.
        // Counting in months keeps a release on its day of the month.
        DateOnly Released(Period period) => series.Frequency <= Frequency.Monthly
            ? vintage.AddMonths(period.LastIn(Frequency.Monthly) - series.End.LastIn(Frequency.Monthly))
            : vintage.AddDays(period.End.DayNumber - series.End.End.DayNumber);
        while (last >= series.Start && Released(last) > origin)
        {
            last -= 1;
        }

        return series.Through(last);
    }

    public override string ToString() => span?.ToString() ?? "auto";
}
