using Almanac.Data;
using Almanac.Data.Discovery;
using Almanac.Data.Settings;
using Almanac.Data.Store;
using Almanac.Data.Tables;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Starter;

/// <summary>The choices of a first pipeline: what to forecast, with what help, and over which past.</summary>
internal sealed class StarterPlan
{
    private const int MostIndicators = 24;

    /// <exception cref="InputException">The target is not among the series.</exception>
    public StarterPlan(FoundSource found, string? target, DateOnly today)
    {
        Found = found;
        ToMonthly = found.Newest.Series.Values.Any(series => series.Frequency == Frequency.Daily && series.Values.Length > 2 * 365);
        Series = [.. found.Newest.Series.Select(series => (series.Key, Values: AsRun(series.Key, series.Value)))
            .Where(series => !series.Values.IsEmpty && !found.DoubtfulUnits.Contains(series.Key.Unit) && !series.Key.Name.Contains('`'))
            .GroupBy(series => series.Key.Name)
            .Select(units => new Candidate(units.Key, units.ToDictionary(series => series.Key.Unit, series => series.Values), found.Settings.ApplyCodes))];
        Target = target is not null
            ? Series.Find(series => series.Name == target)
                ?? throw new InputException($"no series '{target}'; {Spelling.Suggest(target, Series.Select(series => series.Name))}")
            : Series.MaxBy(series => (series.Varies, series.Count >= Math.Min(20, Series.Max(other => other.Count)), IsCurrent(series), series.Prominence))
                ?? throw new InputException($"{found.Settings.Path}: no series is long enough to forecast");
        if (Target.Count < 4)
        {
            throw new InputException(
                $"{found.Settings.Path}: '{Target.Name}' was read, but its {Target.Count} observations are too few to forecast from; give at least 4");
        }

        Indicators = ChooseIndicators();

        // A backtest takes the later half of the data, within what a first run can do in seconds.
        var most = Target.Frequency switch { Frequency.Annual => 20, Frequency.Quarterly => 40, _ => 60 };
        var span = Math.Min(most, Math.Min(Target.Count / 2, Target.Count - MinimumSample));
        var firstVintage = found.Vintages is [var first, ..] ? Period.Containing(first, Target.Frequency) : (Period?)null;
        IsRealTime = found.Vintages.Count >= 8 && Target.Typical.End - firstVintage >= Math.Min(span, 12);
        FirstOrigin = span < 3 ? null : (IsRealTime && firstVintage > Target.Typical.End - span ? firstVintage.Value : Target.Typical.End - span);
        EndsLongAgo = Period.Containing(found.Vintages is [.., var last] ? last : today, Target.Frequency) - Target.Typical.End > 3;
    }

    public FoundSource Found { get; }

    public bool ToMonthly { get; }

    public List<Candidate> Series { get; }

    public Candidate Target { get; }

    /// <summary>The other series of a factor model; empty if the data do not suit one.</summary>
    public List<Candidate> Indicators { get; }

    /// <summary>Whether the backtest has real vintages throughout.</summary>
    public bool IsRealTime { get; }

    /// <summary>The period at whose end the backtest begins, or null if the data are too short for one.</summary>
    public Period? FirstOrigin { get; }

    /// <summary>Whether the target ends well before the data's date, so that later origins would only repeat one forecast.</summary>
    public bool EndsLongAgo { get; }

    public bool IsPanel => Target.Units.Count > 1;

    /// <summary>The autoregression's lags; none if the target is too short or has too many gaps for one.</summary>
    public IReadOnlyList<int> Lags => Target.Count < 14 || !Target.Varies
        || Target.Typical.Values[^Math.Min(14, Target.Typical.Values.Length)..].Contains(double.NaN) ? []
        : Target.IsSeasonal && Target.Count >= 5 * Target.Frequency.PeriodsPerYear()
            ? [1, Target.Frequency.PeriodsPerYear(), Target.Frequency.PeriodsPerYear() + 1]
        : [.. Enumerable.Range(1, Target.Count < 40 ? 1 : Target.Frequency >= Frequency.Monthly ? 3 : 2)];

    private int MinimumSample => Lags.Count == 0 ? 4 : Lags[^1] + Lags.Count + 8;

    private TimeSeries AsRun(SeriesKey key, TimeSeries series)
    {
        var note = Found.Newest.Notes[key.Name];
        series = ToMonthly && series.Frequency > Frequency.Monthly ? Months.Of(series, note.Weekday, MonthlyValue.Average) : series;
        return Found.Settings.ApplyCodes ? FredCodes.Apply(series, note.Code) : series;
    }

    private bool IsCurrent(Candidate series) =>
        series.Typical.End.End.AddYears(series.Frequency == Frequency.Annual ? 3 : 1) >= Series.Max(other => other.Typical.End.End);

    private List<Candidate> ChooseIndicators()
    {
        if (IsPanel || Target.Count < 40 || Target.Frequency > Frequency.Monthly || Target.IsSeasonal || Lags.Count == 0)
        {
            return [];
        }

        List<Candidate> chosen = [];
        var suited = Series.FindAll(series => series != Target && series.Varies && series.Count >= 40 && series.Units.Keys.SequenceEqual(Target.Units.Keys)
            && IsCurrent(series) && !series.IsSeasonal
            && (series.Frequency == Target.Frequency || (series.Frequency, Target.Frequency) is (Frequency.Monthly, Frequency.Quarterly)));

        // Of many series, some from all over the file, since neighbours tend to be alike.
        var stride = (suited.Count + MostIndicators - 1) / MostIndicators;
        foreach (var series in suited.Where((_, at) => at % stride == 0))
        {
            chosen.AddRange(chosen.Append(Target).Any(series.Repeats) ? [] : [series]);
        }

        return chosen.Count >= 2 ? chosen : [];
    }
}
