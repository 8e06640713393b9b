using System.Collections.Concurrent;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Revisions;

/// <summary>How one target was published. Vintages are read in order, as far as asked for, and only the outturns are kept.</summary>
internal sealed class TargetHistory
{
    private readonly Timeline timeline;
    private readonly string name;
    private readonly Formula formula;
    private readonly OutturnRule rule;
    private readonly int lookBack;
    private readonly DateOnly[] vintages;
    private readonly ConcurrentDictionary<DateOnly, Lazy<Panel>> panels = new();
    private readonly Dictionary<string, UnitReleases> units = [];
    private readonly Lock gate = new();
    private int read;

    public TargetHistory(Timeline timeline, string name, Formula formula, OutturnRule rule, int lookBack)
    {
        (this.timeline, this.name, this.formula, this.rule, this.lookBack) = (timeline, name, formula, rule, lookBack);
        var sources = timeline.SourcesOf([formula]);
        vintages = [.. Timeline.VintagesOf(sources).Where(day => sources.All(source => source.VintageAt(day) is not null))];
    }

    /// <summary>The date of the first vintage in which no source is cut back.</summary>
    public DateOnly? FirstVintage => vintages.Length > 0 ? vintages[0] : null;

    /// <summary>The vintage that holds a period's outturn, at least for that period and the look-back before it; null if not out by that day.</summary>
    public TimeSeries? Outturn(string unit, Period period, DateOnly asOf)
    {
        if (rule.After is { } wait && wait.After(period.End) > asOf)
        {
            return null;
        }

        if (rule.IsLatest || !(FirstVintage <= asOf))
        {
            return Having(Known(asOf)[unit], period);
        }

        lock (gate)
        {
            ReadThrough(asOf);
            return ReleasesOf(unit, period)?.Find(period) is { Outturn: { } values } release && release.Settled <= asOf ? values : null;
        }
    }

    /// <summary>A period's value in the first vintage that has it, if that was out by the day.</summary>
    public (DateOnly Vintage, double Value)? FirstRelease(string unit, Period period, DateOnly asOf)
    {
        lock (gate)
        {
            ReadThrough(asOf);
            return ReleasesOf(unit, period)?.Find(period) is { } release && release.Published <= asOf ? (release.Published, release.First) : null;
        }
    }

    /// <summary>The target as it stood on a day. The panel is kept, so this is for the few days that are asked about again and again.</summary>
    public Panel Known(DateOnly day) => panels.GetOrAdd(InForce(day), static (date, history) => new(() => history.Read(history.timeline.At(date))), this).Value;

    /// <summary>The target in a snapshot; empty if a source had no vintage yet.</summary>
    public Panel Read(Snapshot snapshot)
    {
        try
        {
            var variables = snapshot.Expand(formula);
            return (variables is [var only] ? only : variables.FirstOrDefault(variable => variable.Name == name))?.Panel ?? Panel.Empty;
        }
        catch (Exception problem) when (problem is MissingDataException or InputException)
        {
            return Panel.Empty; // A model that reads this vintage reports the reason in its own fit.
        }
    }

    /// <summary>The date of the vintage in force on a day, or the day itself while data are cut back.</summary>
    public DateOnly InForce(DateOnly day) => Array.BinarySearch(vintages, day) is var found && found >= 0 || found == -1 ? day : vintages[~found - 1];

    private static TimeSeries? Having(TimeSeries series, Period period) =>
        series.Frequency == period.Frequency && !double.IsNaN(series[period]) ? series : null;

    private UnitReleases? ReleasesOf(string unit, Period period) =>
        (units.GetValueOrDefault(unit) ?? units.GetValueOrDefault(Panel.NoUnit)) is { } releases && releases.Frequency == period.Frequency ? releases : null;

    private void ReadThrough(DateOnly day)
    {
        for (; read < vintages.Length && vintages[read] <= day; read++)
        {
            var panel = panels.TryGetValue(vintages[read], out var kept) ? kept.Value : Read(timeline.At(vintages[read]));
            foreach (var unit in panel.Units)
            {
                if (!units.TryGetValue(unit, out var releases))
                {
                    releases = units[unit] = new UnitReleases(panel.Frequency, rule, lookBack);
                }

                releases.Add(vintages[read], panel[unit]);
            }
        }
    }
}
