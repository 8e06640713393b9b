using Almanac.Series;

namespace Almanac.Models.StateSpaceForm;

/// <summary>
/// One unit's series of mixed frequencies, laid out on the periods of the highest. There is a row for each series at that
/// frequency, and after them a row for each column of sums or averages, whose values stand in the last period that they cover.
/// </summary>
internal sealed class Grid
{
    private readonly IReadOnlyList<Column> columns;

    /// <param name="names">The model's series.</param>
    /// <param name="columns">Their values in the same order, and then any further columns of the same series at other frequencies.</param>
    /// <param name="frequency">A frequency above the data's, if one is wanted.</param>
    /// <param name="sample">Values before its start are dropped.</param>
    /// <exception cref="MissingDataException">The sample holds no value.</exception>
    public Grid(IReadOnlyList<string> names, IReadOnlyList<Column> columns, Frequency? frequency, EstimationSample sample)
    {
        Names = names;
        this.columns = [.. columns.Select(column => column with { Values = InSample(column.Values, sample) })];
        var present = this.columns.Where(column => !column.Values.IsEmpty).ToList();
        var highest = present.Count > 0 ? present.MaxBy(column => column.Values.Frequency)! : throw new MissingDataException("no values in the sample");
        Frequency = frequency ?? highest.Values.Frequency;
        if (Frequency < highest.Values.Frequency)
        {
            throw new InputException(
                $"'frequency' is {Frequency.Word()}, but {names[highest.Series]} is {highest.Values.Frequency.Word()}; remove or raise it");
        }

        Start = present.Min(column => column.Opening(column.Values.Start, Frequency));
        Periods = present.Max(column => Place(column.Values.End)) + 1;
        Cumulated = [.. present.Where(column => column.IsCumulated(Frequency))];
    }

    public IReadOnlyList<string> Names { get; }

    public Frequency Frequency { get; }

    public Period Start { get; }

    /// <summary>The number of periods up to the newest value.</summary>
    public int Periods { get; }

    /// <summary>The columns that have a row after those of the series.</summary>
    public IReadOnlyList<Column> Cumulated { get; }

    public int Rows => Names.Count + Cumulated.Count;

    public static TimeSeries InSample(TimeSeries values, EstimationSample sample) =>
        !values.IsEmpty && sample.First(values.Start) is var first && first > values.Start ? new(first, values.Slice(first, values.End)) : values;

    /// <summary>The values of a series at its own frequency, which is that of its forecasts.</summary>
    public TimeSeries Published(int series) => columns[series].Values;

    /// <summary>The row in which <see cref="Published"/> stands.</summary>
    public int Row(int series) => RowOf(columns[series]);

    /// <summary>The grid period in which the value for a period of any frequency stands.</summary>
    public int Place(Period period) => Column.Closing(period, Frequency) - Start;

    /// <summary>The values in the engine's layout, padded with NaN, without the periods that <paramref name="sample"/> excludes.</summary>
    public double[] Data(int periods, EstimationSample? sample = null)
    {
        var data = new double[periods * Rows];
        Array.Fill(data, double.NaN);
        foreach (var column in columns.OrderByDescending(column => column.Values.Frequency))
        {
            var row = RowOf(column);
            foreach (var (period, value) in column.Values.Observations())
            {
                if (sample?.Excludes(period) != true && !IsSuperseded(column, period, data))
                {
                    data[(Place(period) * Rows) + row] = value;
                }
            }
        }

        return data;
    }

    /// <summary>
    /// A series in every period, for starting values: sums and averages are spread evenly, and gaps are bridged by straight lines.
    /// NaN before the first value and after the last.
    /// </summary>
    public double[] Sketch(int series, EstimationSample sample)
    {
        var sketch = new double[Periods];
        Array.Fill(sketch, double.NaN);
        foreach (var column in columns.Where(column => column.Series == series).OrderBy(column => column.Values.Frequency))
        {
            foreach (var (period, value) in column.Values.Observations().Where(observation => !sample.Excludes(observation.Period)))
            {
                var length = column.IsCumulated(Frequency) ? Place(period) - Place(period - 1) : 1;
                var weight = column.Aggregation switch { Aggregation.Sum => length, Aggregation.Growth => length * length, _ => 1 };
                sketch[Place(period) - (length / 2)] = value / weight;
            }
        }

        var known = Enumerable.Range(0, Periods).Where(period => !double.IsNaN(sketch[period])).ToList();
        foreach (var (from, to) in known.Zip(known.Skip(1)))
        {
            for (var period = from + 1; period < to; period++)
            {
                sketch[period] = double.Lerp(sketch[from], sketch[to], (period - from) / (double)(to - from));
            }
        }

        return sketch;
    }

    private int RowOf(Column column) => column.IsCumulated(Frequency) ? Names.Count + Cumulated.TakeWhile(other => other != column).Count() : column.Series;

    // Where all the months are known, a quarter repeats them up to rounding, which the filter would take for a contradiction.
    private bool IsSuperseded(Column column, Period period, double[] data)
    {
        if (column.Values.Frequency == Frequency)
        {
            return false;
        }

        var first = column.Opening(period, Frequency) - Start;
        var parts = Enumerable.Range(first, Place(period) - first + 1);
        return parts.All(part => !double.IsNaN(data[(part * Rows) + column.Series])) || columns.Any(finer =>
            finer.Series == column.Series && finer.IsCumulated(Frequency) && finer.Values.Frequency > column.Values.Frequency
            && parts.All(part => !double.IsNaN(finer.Values[(Start + part).LastIn(finer.Values.Frequency)])));
    }
}
