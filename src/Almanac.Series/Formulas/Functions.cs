namespace Almanac.Series.Formulas;

/// <summary>The functions that formulas can call.</summary>
internal static class Functions
{
    /// <summary>Needs earlier vintages as well as its argument, so the snapshot evaluates it.</summary>
    public const string FirstRelease = "first_release";

    public static IReadOnlyDictionary<string, Function> All { get; } = new Dictionary<string, Function>
    {
        ["log"] = EachValue(Math.Log),
        ["exp"] = EachValue(Math.Exp),
        ["abs"] = EachValue(Math.Abs),
        ["sqrt"] = EachValue(Math.Sqrt),
        ["sin"] = EachValue(Math.Sin),
        ["cos"] = EachValue(Math.Cos),
        ["lag"] = new(true, (panel, count) => panel.Map(series => new(series.Start + count, series.Values))),
        ["diff"] = AgainstLag((now, before) => now - before),
        ["dlog"] = AgainstLag((now, before) => Math.Log(now) - Math.Log(before)),
        ["pct"] = AgainstLag((now, before) => 100 * ((now / before) - 1)),
        ["annualized"] = new(false, (panel, _) => panel.Map(series =>
            Compare(series, 1, (now, before) => 100 * (Math.Pow(now / before, panel.Frequency.PeriodsPerYear()) - 1)))),
        ["moving_average"] = new(true, (panel, count) => panel.Map(series => MovingAverage(series, count))),
        ["median"] = AcrossUnits(Median),
        ["mean"] = AcrossUnits(values => values.Average()),
        ["sum"] = AcrossUnits(values => values.Sum()),
        [FirstRelease] = new(false, (panel, _) => panel),
    };

    private static Function EachValue(Func<double, double> change) =>
        new(false, (panel, _) => panel.Map(series => Compare(series, 0, (now, _) => change(now))), change);

    private static Function AgainstLag(Func<double, double, double> change) => new(true, (panel, count) => panel.Map(series => Compare(series, count, change)));

    private static TimeSeries Compare(TimeSeries series, int lag, Func<double, double, double> change)
    {
        var values = series.Values;
        var changed = new double[Math.Max(0, values.Length - lag)];
        for (var offset = 0; offset < changed.Length; offset++)
        {
            changed[offset] = change(values[offset + lag], values[offset]);
        }

        return new(series.Start + lag, changed);
    }

    private static TimeSeries MovingAverage(TimeSeries series, int count)
    {
        var averages = new double[Math.Max(0, series.Values.Length - count + 1)];
        for (var offset = 0; offset < averages.Length; offset++)
        {
            foreach (var value in series.Values.Slice(offset, count))
            {
                averages[offset] += value;
            }

            averages[offset] /= count;
        }

        return new(series.Start + (count - 1), averages);
    }

    private static Function AcrossUnits(Func<List<double>, double> summary) => new(false, (panel, _) =>
    {
        if (panel.IsEmpty)
        {
            return panel;
        }

        var all = panel.Units.Select(unit => panel[unit]).ToList();
        var first = all.Min(series => series.Start);
        var summaries = new double[all.Max(series => series.End) - first + 1];
        for (var offset = 0; offset < summaries.Length; offset++)
        {
            var values = all.Select(series => series[first + offset]).Where(double.IsFinite).ToList();
            summaries[offset] = values.Count > 0 ? summary(values) : double.NaN;
        }

        return new Panel(new TimeSeries(first, summaries));
    });

    private static double Median(List<double> values)
    {
        values.Sort();
        return (values[(values.Count - 1) / 2] + values[values.Count / 2]) / 2;
    }
}

/// <summary>A function of a panel and a number of periods. <paramref name="OnNumber"/> is set if it also applies to a plain number.</summary>
internal sealed record Function(bool TakesCount, Func<Panel, int, Panel> Apply, Func<double, double>? OnNumber = null);
