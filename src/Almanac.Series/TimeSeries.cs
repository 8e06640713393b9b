namespace Almanac.Series;

/// <summary>Immutable values in consecutive periods. NaN is a missing value; the first and last values are never missing.</summary>
public sealed class TimeSeries
{
    private readonly double[] values;

    /// <summary>Copies the values, dropping missing ones from both ends. An infinite value counts as missing.</summary>
    public TimeSeries(Period start, ReadOnlySpan<double> values)
    {
        int first = 0, last = values.Length - 1;
        while (first <= last && !double.IsFinite(values[first]))
        {
            first++;
        }

        while (last >= first && !double.IsFinite(values[last]))
        {
            last--;
        }

        this.values = values[first..(last + 1)].ToArray();
        foreach (ref var value in this.values.AsSpan())
        {
            value = double.IsFinite(value) ? value : double.NaN;
        }

        Start = IsEmpty ? start : start + first;
    }

    /// <summary>The period of the first observation.</summary>
    public Period Start { get; }

    /// <summary>The period of the last observation.</summary>
    public Period End => Start + (values.Length - 1);

    /// <summary>The frequency of its periods.</summary>
    public Frequency Frequency => Start.Frequency;

    /// <summary>One value a period from <see cref="Start"/> to <see cref="End"/>.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>Whether there is no observation, in which case <see cref="Start"/> and <see cref="End"/> mean nothing.</summary>
    public bool IsEmpty => values.Length == 0;

    /// <summary>The value in a period, or NaN.</summary>
    public double this[Period period] => !IsEmpty && period - Start is var offset && (uint)offset < (uint)values.Length ? values[offset] : double.NaN;

    internal static TimeSeries Empty(Frequency frequency) => new(Period.Containing(new DateOnly(2000, 1, 1), frequency), []);

    /// <summary>The periods that have a value, oldest first.</summary>
    internal IEnumerable<(Period Period, double Value)> Observations() =>
        values.Select((value, offset) => (Start + offset, value)).Where(observation => !double.IsNaN(observation.value));

    /// <summary>Exactly the periods from <paramref name="first"/> to <paramref name="last"/>, padded with NaN.</summary>
    internal double[] Slice(Period first, Period last)
    {
        var slice = new double[Math.Max(0, last - first + 1)];
        for (var offset = 0; offset < slice.Length; offset++)
        {
            slice[offset] = this[first + offset];
        }

        return slice;
    }

    /// <summary>The last <paramref name="count"/> periods.</summary>
    internal TimeSeries Tail(int count) => count >= values.Length ? this : new(End - (count - 1), Values[^count..]);

    internal TimeSeries Through(Period last) => IsEmpty || last >= End ? this : new(Start, Values[..Math.Max(0, last - Start + 1)]);
}
