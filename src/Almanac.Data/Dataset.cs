using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Almanac.Series;

namespace Almanac.Data;

/// <summary>One unit's series.</summary>
internal readonly record struct SeriesKey(string Name, string Unit)
{
    public override string ToString() => Unit == Panel.NoUnit ? $"'{Name}'" : $"'{Name}' of {Unit}";
}

/// <summary>What a file says about a series besides its values.</summary>
/// <param name="Code">The FRED-MD transformation code, or 0.</param>
/// <param name="Weekday">The day that a weekly series is dated by, counted from Monday as 0.</param>
internal readonly record struct SeriesNote(int Code, int Weekday);

/// <summary>The series of one vintage, as published. None is empty.</summary>
internal sealed record Dataset(IReadOnlyDictionary<SeriesKey, TimeSeries> Series, IReadOnlyDictionary<string, SeriesNote> Notes)
{
    public static Dataset Empty { get; } = new(new Dictionary<SeriesKey, TimeSeries>(), new Dictionary<string, SeriesNote>());

    public IEnumerable<string> Names => Series.Keys.Select(key => key.Name).Distinct();

    public IEnumerable<string> Units => Series.Keys.Select(key => key.Unit).Where(unit => unit != Panel.NoUnit).Distinct();

    /// <summary>Depends on the content alone, not on the file's form or order.</summary>
    public string Hash()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (key, series) in Series.OrderBy(pair => pair.Key.Name, StringComparer.Ordinal).ThenBy(pair => pair.Key.Unit, StringComparer.Ordinal))
        {
            var note = Notes.GetValueOrDefault(key.Name);
            hash.AppendData(Encoding.UTF8.GetBytes($"{key.Name}\0{key.Unit}\0{series.Start}\0{series.Values.Length}\0{note.Code}\0{note.Weekday}\0"));
            hash.AppendData(MemoryMarshal.AsBytes(series.Values));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, 16));
    }

    /// <summary>The observations of two series of one frequency; where both have one, the second's.</summary>
    public static TimeSeries Join(TimeSeries first, TimeSeries second)
    {
        var start = first.Start < second.Start ? first.Start : second.Start;
        var values = first.Slice(start, first.End > second.End ? first.End : second.End);
        foreach (var (period, value) in second.Observations())
        {
            values[period - start] = value;
        }

        return new(start, values);
    }

    /// <summary>Describes an observation on which two datasets disagree, or gives null.</summary>
    public string? ConflictWith(Dataset other)
    {
        foreach (var (key, series) in Series)
        {
            if (!other.Series.TryGetValue(key, out var rival))
            {
                continue;
            }

            if (rival.Frequency != series.Frequency)
            {
                return $"{key} is {series.Frequency.Word()} in one and {rival.Frequency.Word()} in the other";
            }

            foreach (var (period, value) in series.Observations())
            {
                if (!double.IsNaN(rival[period]) && rival[period] != value)
                {
                    return $"{key} in {period} is {value} in one and {rival[period]} in the other";
                }
            }
        }

        return null;
    }

    /// <summary>Both datasets together. They must not conflict.</summary>
    public Dataset With(Dataset other)
    {
        var series = new Dictionary<SeriesKey, TimeSeries>(Series);
        foreach (var (key, added) in other.Series)
        {
            series[key] = series.TryGetValue(key, out var known) ? Join(known, added) : added;
        }

        return new(series, other.Notes.Concat(Notes).DistinctBy(pair => pair.Key).ToDictionary());
    }
}
