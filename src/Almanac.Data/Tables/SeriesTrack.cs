using System.Runtime.InteropServices;
using Almanac.Data.Settings;
using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>One series' observations in all the vintages of a table.</summary>
internal sealed class SeriesTrack
{
    private readonly List<Observation> observations;
    private readonly Header header;
    private readonly Period start;

    public SeriesTrack(SeriesKey key, Frequency frequency, List<Observation> observations, Header header)
    {
        (Key, this.header) = (key, header);
        var (first, last, inOrder, vintage) = (int.MaxValue, int.MinValue, true, default(DateOnly));
        foreach (ref var observation in CollectionsMarshal.AsSpan(observations))
        {
            observation = observation.Period.Frequency == frequency ? observation : observation with { Period = observation.Period.FirstIn(frequency) };
            (first, last) = (Math.Min(first, observation.Period.Index), Math.Max(last, observation.Period.Index));
            (inOrder, vintage) = (inOrder && observation.Vintage >= vintage, observation.Vintage);
        }

        this.observations = inOrder ? observations : [.. observations.OrderBy(observation => observation.Vintage.DayNumber)];
        (start, Length) = (new(frequency, first), last - first + 1);
    }

    public SeriesKey Key { get; }

    /// <summary>Which of two values for one period counts; if null, they are an error.</summary>
    public Duplicates? Duplicates { get; init; }

    /// <summary>Whether replaying has met two values for one period.</summary>
    public bool HasDuplicates { get; private set; }

    /// <summary>The number of periods from its first to its last.</summary>
    public int Length { get; }

    public IEnumerable<DateOnly> Vintages(bool onlyChanges) =>
        Releases().Where(release => onlyChanges || HasValue(release)).Select(release => observations[release.Start].Vintage);

    /// <summary>Whether most vintages list under half of the periods known by then, as a log of releases does.</summary>
    public bool LooksLikeChanges()
    {
        if (observations[0].Vintage == observations[^1].Vintage)
        {
            return false;
        }

        var known = new HashSet<int>();
        var (partial, later) = (0, -1);
        foreach (var (first, end) in Releases())
        {
            known.UnionWith(observations[first..end].Select(observation => observation.Period.Index));
            (partial, later) = (partial + ((end - first) * 2 <= known.Count ? 1 : 0), later + 1);
        }

        return partial * 2 > later;
    }

    /// <summary>The series as it stood on each of the dates.</summary>
    /// <exception cref="InputException">One vintage gives two values for a period.</exception>
    public IEnumerable<TimeSeries> Replay(List<DateOnly> dates, bool onlyChanges)
    {
        var values = new double[Length];
        var givenBy = new int[Length];
        Array.Fill(values, double.NaN);
        Array.Fill(givenBy, -1);
        var current = TimeSeries.Empty(start.Frequency);
        var releases = new Queue<(int Start, int End)>(Releases().Where(release => onlyChanges || HasValue(release)));
        foreach (var date in dates)
        {
            if (releases.TryPeek(out var release) && observations[release.Start].Vintage == date)
            {
                values.AsSpan(0, onlyChanges ? 0 : Length).Fill(double.NaN);
                Apply(releases.Dequeue(), values, givenBy);
                current = new(start, values);
            }

            yield return current;
        }
    }

    private void Apply((int Start, int End) release, double[] values, int[] givenBy)
    {
        for (var at = release.Start; at < release.End; at++)
        {
            var observation = observations[at];
            var offset = observation.Period.Index - start.Index;
            if (givenBy[offset] < release.Start || double.IsNaN(values[offset]))
            {
                (values[offset], givenBy[offset]) = (observation.Value, at);
            }
            else if (values[offset] != observation.Value && !double.IsNaN(observation.Value))
            {
                HasDuplicates = Duplicates is not null ? true : throw Conflict(observations[givenBy[offset]], observation);
                values[offset] = Duplicates == Settings.Duplicates.Last ? observation.Value : values[offset];
            }
        }
    }

    private InputException Conflict(Observation first, Observation second)
    {
        var sheet = header.Sheet;
        string Place(Observation one) => first.Row == second.Row ? $"in column {one.Column + 1} of {sheet.LineName(one.Row)}" : $"on {sheet.LineName(one.Row)}";
        return sheet.Problem($"{Key} in {first.Period} is {first.Value} {Place(first)} but {second.Value} {Place(second)}; " + (first.Row == second.Row
            ? "give the two columns different names, or give the 'header' lines that tell them apart"
            : "delete one, name the column that tells them apart in 'columns' (unit, series or vintage), or set 'duplicates' to first or last"));
    }

    private bool HasValue((int Start, int End) release) =>
        observations.FindIndex(release.Start, release.End - release.Start, one => !double.IsNaN(one.Value)) >= 0;

    private IEnumerable<(int Start, int End)> Releases()
    {
        for (int first = 0, end; first < observations.Count; first = end)
        {
            var vintage = observations[first].Vintage;
            end = vintage == observations[^1].Vintage ? observations.Count : observations.FindIndex(first, observation => observation.Vintage != vintage);
            yield return (first, end);
        }
    }
}
