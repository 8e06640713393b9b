using System.Runtime.InteropServices;
using Almanac.Series;

namespace Almanac.Evaluation.Revisions;

/// <summary>One period's first release, and the vintage that the outturn rule has picked so far.</summary>
internal sealed class Release(DateOnly published, double first)
{
    public DateOnly Published => published;

    public double First => first;

    public int Count { get; set; }

    /// <summary>The date of the vintage that <see cref="Outturn"/> comes from.</summary>
    public DateOnly Settled { get; set; }

    public TimeSeries? Outturn { get; set; }
}

/// <summary>Follows one unit's series through its vintages, oldest first.</summary>
internal sealed class UnitReleases(Frequency frequency, OutturnRule rule, int lookBack)
{
    private readonly Dictionary<int, Release> releases = [];
    private readonly List<Release> picked = [];

    public Frequency Frequency => frequency;

    public Release? Find(Period period) => releases.GetValueOrDefault(period.Index);

    public void Add(DateOnly vintage, TimeSeries series)
    {
        if (series.Frequency != frequency)
        {
            return;
        }

        picked.Clear();
        Period? earliest = null;
        var open = FirstOpen(vintage);
        for (var offset = 0; offset < series.Values.Length; offset++)
        {
            var (period, value) = (series.Start + offset, series.Values[offset]);
            if (double.IsNaN(value))
            {
                continue;
            }

            var release = CollectionsMarshal.GetValueRefOrAddDefault(releases, period.Index, out _) ??= new Release(vintage, value);
            release.Count++;

            // Under 'after', each vintage up to the due date replaces the one before; a period published later still takes its first release.
            if (release.Count == rule.Release || (open is { } first && (period >= first || release.Count == 1)))
            {
                earliest ??= period;
                picked.Add(release);
            }
        }

        if (earliest is { } from)
        {
            var tail = series.Tail(series.End - from + 1 + lookBack);
            picked.ForEach(release => (release.Settled, release.Outturn) = (vintage, tail));
        }
    }

    // The oldest period whose due date is on or after the vintage's.
    private Period? FirstOpen(DateOnly vintage)
    {
        if (rule.After is not { } wait)
        {
            return null;
        }

        var period = Period.Containing(vintage, frequency);
        while (wait.After((period - 1).End) >= vintage)
        {
            period -= 1;
        }

        return period;
    }
}
