using Almanac.Numerics.Regression;
using Almanac.Series;

namespace Almanac.Models.Regression.Designs;

/// <summary>The observations of all units for one layout of lags.</summary>
internal sealed class Design
{
    private readonly Period start;

    public Design(Specification specification, Histories histories, Layout layout, EstimationSample sample)
    {
        (Specification, Layout, Names) = (specification, layout, specification.NamesIn(layout));
        Lags = [.. specification.Terms.Select((term, index) => term.Lengthened(layout.Shifts[index]))];
        var target = histories.Data.Outcome.Panel;
        start = sample.First(target.Units.Min(unit => target[unit].Start));
        var span = Math.Max(0, target.Units.Max(unit => target[unit].End) - start + 1);
        Period[] periods = [.. Enumerable.Range(0, span).Select(offset => start + offset).Where(period => !sample.Excludes(period))];
        Units = [.. histories.Data.Units.Select(unit => Observe(unit, histories, periods))];
        Times = [.. Units.SelectMany(unit => unit.Times).Distinct().Order()];
    }

    public Specification Specification { get; }

    public Layout Layout { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Each term's lags under the layout.</summary>
    public IReadOnlyList<int[]> Lags { get; }

    public int Width => Names.Count;

    public IReadOnlyList<UnitRows> Units { get; }

    /// <summary>The index of every period in which some unit has a row.</summary>
    public int[] Times { get; }

    public Period PeriodAt(int time) => new(start.Frequency, time);

    /// <summary>The period of a term's series that one of its lags reads, for a period of the target.</summary>
    public static Period Source(int lag, Period period, Frequency frequency) => (frequency == period.Frequency ? period : period.LastIn(frequency)) - lag;

    /// <summary>Writes the intercept and the trend.</summary>
    public void Begin(Span<double> row, Period period)
    {
        row[..Specification.Deterministic].Fill(1);
        if (Specification.Settings.Trend)
        {
            row[Specification.Deterministic - 1] = period - start + 1;
        }
    }

    private UnitRows Observe(string unit, Histories histories, Period[] periods)
    {
        var target = histories.Data.Outcome.Panel[unit];
        var columns = Specification.Terms.SelectMany((term, index) => Lags[index].Select(lag => (Series: histories.Of(term)[unit], Lag: lag))).ToArray();

        // An instrument must be as old as the regressors, or it would overlap the error of a direct forecast.
        var delay = Specification.Terms.Select((term, index) => term.Kind == TermKind.Midas ? 0 : Layout.Shifts[index]).DefaultIfEmpty().Max();
        var instruments = Specification.Settings.Instruments
            .SelectMany(pair =>
                pair.Value.Select(lag => (Name: $"{pair.Key}[{lag + delay}]", Series: histories.Instrument(pair.Key, pair.Value)[unit], Lag: lag + delay)))
            .ToArray();
        var x = new double[periods.Length * Width];
        List<Period> kept = new(periods.Length);
        foreach (var period in periods)
        {
            var row = x.AsSpan(kept.Count * Width, Width);
            Begin(row, period);
            var sum = target[period];
            for (var column = 0; column < columns.Length; column++)
            {
                var (series, lag) = columns[column];
                sum += row[Specification.Deterministic + column] = series[Source(lag, period, series.Frequency)];
            }

            foreach (var instrument in instruments)
            {
                sum += instrument.Series[period - instrument.Lag];
            }

            if (!double.IsNaN(sum))
            {
                kept.Add(period);
            }
        }

        var rows = new UnitRows(
            unit, Width, [.. kept.Select(period => period.Index)], x[..(kept.Count * Width)], [.. kept.Select(period => target[period])],
            [.. instruments.Select(instrument => new Regressor(instrument.Name, [.. kept.Select(period => instrument.Series[period - instrument.Lag])]))]);
        if (Specification.Settings.Outliers is { } furthest && rows.Count > 0)
        {
            rows = rows.WithoutOutliers(furthest);
        }

        if (Specification.Settings.Clip is { } ranges && rows.Count > 0)
        {
            rows.Clip(Specification.Deterministic, ranges);
        }

        return rows;
    }
}
