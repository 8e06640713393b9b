using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;
using Almanac.Series;

namespace Almanac.Models.Factors.Data;

/// <summary>A series, by its place in the panel, in one of the panel's periods.</summary>
internal readonly record struct Cell(int Series, int Period);

/// <summary>
/// Scaled values on one time axis at the model's frequency, with NaN where there is none. A value of a lower frequency stands in the
/// last period that it covers. The axis starts early enough for every lag that the first values reach back to.
/// </summary>
/// <param name="Indicators">The series.</param>
/// <param name="Start">Period 0.</param>
/// <param name="FirstReported">The first period of the sample proper.</param>
/// <param name="Values">For each series, one value a period.</param>
internal sealed record FactorPanel(IReadOnlyList<Indicator> Indicators, Period Start, int FirstReported, double[][] Values)
{
    private static readonly double[] Itself = [1];

    public int Periods => Values[0].Length;

    public int Observations => Values.Sum(Count);

    /// <summary>NaN beyond the end.</summary>
    public double this[Cell cell] => cell.Period < Periods ? Values[cell.Series][cell.Period] : double.NaN;

    /// <param name="indicators">At least one must have a value.</param>
    /// <param name="frequency">No lower than any of theirs.</param>
    /// <param name="lead">The longest lag in a series' equation.</param>
    public static FactorPanel Of(IReadOnlyList<Indicator> indicators, Frequency frequency, int lead)
    {
        var present = indicators.Where(indicator => !indicator.Published.IsEmpty).ToList();
        var first = present.Min(indicator => indicator.Published.Start.FirstIn(frequency));
        var earliest = present.Min(indicator => (indicator.Published.Start - (indicator.Frequency == frequency ? 0 : 1)).FirstIn(frequency));
        var frame = new FactorPanel(indicators, earliest - lead, first - (earliest - lead), []);
        var periods = present.Max(indicator => frame.IndexOf(indicator.Published.End)) + 1;
        return frame with { Values = [.. indicators.Select(indicator => frame.Place(indicator, periods))] };
    }

    [MethodImpl(Kernel.Hot)]
    public static int Count(double[] values)
    {
        var count = 0;
        foreach (var value in values)
        {
            count += double.IsNaN(value) ? 0 : 1;
        }

        return count;
    }

    public bool IsAggregate(int series) => Indicators[series].Frequency != Start.Frequency;

    /// <summary>Where a value stands. A week belongs to the month in which it ends.</summary>
    public int IndexOf(Period period) => period.Frequency == Start.Frequency ? period - Start : (period + 1).FirstIn(Start.Frequency) - 1 - Start;

    /// <summary>The period, in the series' own frequency, of the value in a cell.</summary>
    public Period PeriodOf(Cell cell) => Period.Containing((Start + cell.Period).End, Indicators[cell.Series].Frequency);

    /// <summary>The weights, newest first, that the value in a cell puts on the series' unobserved path at the model's frequency.</summary>
    public double[] Weights(Cell cell)
    {
        if (!IsAggregate(cell.Series) || Indicators[cell.Series].Aggregation == Aggregation.Last)
        {
            return Itself;
        }

        // Months of four weeks and of five are alike in the data, so the weights are scaled to a period of the usual length.
        var period = PeriodOf(cell);
        var (length, before) = (IndexOf(period) - IndexOf(period - 1), IndexOf(period - 1) - IndexOf(period - 2));
        var usual = (double)Start.Frequency.PeriodsPerYear() / period.Frequency.PeriodsPerYear();
        if (Indicators[cell.Series].Aggregation != Aggregation.Growth)
        {
            return [.. Enumerable.Repeat((Indicators[cell.Series].Aggregation == Aggregation.Sum ? usual : 1) / length, length)];
        }

        // Mariano and Murasawa (2003): the change between two periods' mean levels, times their length.
        var peak = 2 * usual * usual / (length + before);
        return [.. Enumerable.Range(1, length + before - 1).Select(lag => lag <= length ? peak * lag / length : peak * (length + before - lag) / before)];
    }

    /// <summary>The weights of the series' newest value.</summary>
    public double[] UsualWeights(int series) => Weights(new(series, IndexOf(Indicators[series].Published.End)));

    /// <summary>The same data on an axis of at least this many periods.</summary>
    public FactorPanel Through(int periods) => periods <= Periods ? this : this with { Values = [.. Values.Select(values => Padded(values, periods))] };

    /// <summary>A copy with other values in some cells, which may lie beyond the end. NaN empties a cell.</summary>
    public FactorPanel With(IReadOnlyCollection<(Cell Cell, double Value)> changes)
    {
        var periods = changes.Select(change => change.Cell.Period + 1).Append(Periods).Max();
        var values = Array.ConvertAll(Values, one => Padded(one, periods));
        foreach (var (cell, value) in changes)
        {
            values[cell.Series][cell.Period] = value;
        }

        return this with { Values = values };
    }

    /// <summary>Other vintages of the same series on this axis, which must start early enough for them.</summary>
    public FactorPanel Holding(IReadOnlyList<Indicator> indicators) =>
        this with { Indicators = indicators, Values = [.. indicators.Select(one => Place(one, Periods))] };

    /// <summary>Without the values of the periods that are left out of estimation.</summary>
    public FactorPanel Excluding(EstimationSample sample) => sample.Excluded.Count == 0 ? this : this with
    {
        Values = [.. Values.Select((values, series) =>
            values.Select((value, period) => double.IsNaN(value) || sample.Excludes(PeriodOf(new(series, period))) ? double.NaN : value).ToArray())],
    };

    private static double[] Padded(ReadOnlySpan<double> values, int periods)
    {
        var padded = new double[periods];
        Array.Fill(padded, double.NaN);
        values.CopyTo(padded);
        return padded;
    }

    [MethodImpl(Kernel.Hot)]
    private double[] Place(Indicator indicator, int periods)
    {
        var values = Padded([], periods);
        var published = indicator.Published.Values;
        for (var offset = 0; offset < published.Length; offset++)
        {
            values[IndexOf(indicator.Published.Start + offset)] = indicator.Scaling.Apply(published[offset]);
        }

        return values;
    }
}
