using System.Runtime.InteropServices;
using Almanac.Data.Settings;
using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>One cell's value and where it stood.</summary>
/// <param name="Period">As spelt, until the series' frequency is known.</param>
/// <param name="Value">NaN withdraws an earlier vintage's value.</param>
/// <param name="Vintage">The default in a table without vintages.</param>
/// <param name="Row">Its row in the sheet.</param>
/// <param name="Column">Its column in the sheet.</param>
internal readonly record struct Observation(Period Period, double Value, DateOnly Vintage, int Row, int Column);

/// <summary>Collects a table's values and makes series and vintages of them.</summary>
internal sealed class Observations(Header header, SourceSettings settings)
{
    private readonly Dictionary<SeriesKey, List<Observation>> series = [];
    private readonly Dictionary<Frequency, Frequency> meant = [];
    private readonly Dictionary<string, SeriesNote> notes = [];

    public IReadOnlyDictionary<string, int>? Codes { get; init; }

    /// <summary>The list to add a series' observations to.</summary>
    public List<Observation> Of(SeriesKey key)
    {
        Limits.Require(series.Count, Limits.Series, "series", header.Sheet.File);
        return CollectionsMarshal.GetValueRefOrAddDefault(series, key, out _) ??= [];
    }

    /// <summary>Takes all the table's periods, and turns dates that stand for months, quarters or years into those.</summary>
    public Period[] Settle(IReadOnlyList<Period> periods)
    {
        foreach (var spelt in periods.Distinct().GroupBy(period => period.Frequency))
        {
            List<Period> sorted = [.. spelt.Order()];
            var given = settings.Frequency <= spelt.Key && (spelt.Key == Frequency.Daily || periods.All(period => period.Frequency != settings.Frequency))
                ? settings.Frequency
                : null;
            meant[spelt.Key] = given ?? (sorted is [{ Frequency: Frequency.Daily } only]
                ? throw header.Sheet.Problem($"the one date {only} does not show how often the series are observed; set 'frequency'")
                : settings.Frequency is null ? Spacing.OfTable(sorted) : spelt.Key);
        }

        if (settings.Frequency is { } wanted && !meant.ContainsValue(wanted))
        {
            throw header.Sheet.Problem(
                $"'frequency' is {wanted.Word()}, but the periods, such as {periods[0]}, are {periods[0].Frequency.Word()}; correct or remove the key");
        }

        // Weeks keep their days for now: a monthly series may lie among them, and months are made by the day.
        return [.. periods.Select(period => meant[period.Frequency] <= Frequency.Monthly ? period.FirstIn(meant[period.Frequency]) : period)];
    }

    /// <summary>The vintages' dates, and their data on demand.</summary>
    public TableContent Build(SourceFormat format, VintageRows? rows)
    {
        // Series keep the order of their columns, even if an earlier one starts later.
        var byColumn = format is SourceFormat.Wide;
        var tracks = series.Where(pair => pair.Value.Exists(observation => !double.IsNaN(observation.Value))).GroupBy(pair => pair.Key.Name)
            .OrderBy(units => byColumn ? units.First().Value[0].Column : 0).SelectMany(InOwnFrequency).ToList();
        if (tracks.Count == 0)
        {
            throw header.Sheet.Problem("it holds no values; export it again");
        }

        Limits.Require(tracks.Sum(track => (long)track.Length), Limits.Periods, "periods in all series together (is a date mistyped?)", header.Sheet.File);
        var onlyChanges = (settings.VintageRows ?? rows) is { } given
            ? given == VintageRows.Changes
            : tracks.Count(track => track.LooksLikeChanges()) * 2 > tracks.Count;
        List<DateOnly> dates = [.. tracks.SelectMany(track => track.Vintages(onlyChanges)).Distinct().Order()];
        Limits.Require(dates.Count, Limits.Vintages, "vintages", header.Sheet.File);
        return new(format, dates is [{ DayNumber: 0 }] ? [] : dates, Replay(tracks, dates, onlyChanges))
        {
            DoubtfulUnits = tracks.Where(track => track.HasDuplicates && settings.Duplicates is null).Select(track => track.Key.Unit).Distinct(),
        };
    }

    // A series that a vintage does not mention stays as it was, since each country or series has its own release dates.
    private IEnumerable<Dataset> Replay(List<SeriesTrack> tracks, List<DateOnly> dates, bool onlyChanges)
    {
        var states = tracks.ConvertAll(track => track.Replay(dates, onlyChanges).GetEnumerator());
        foreach (var _ in dates)
        {
            states.ForEach(state => state.MoveNext());
            var present = tracks.Zip(states).Where(pair => !pair.Second.Current.IsEmpty).ToDictionary(pair => pair.First.Key, pair => pair.Second.Current);
            yield return new(present, present.Keys.Select(key => key.Name).Distinct().ToDictionary(name => name, name => notes[name]));
        }
    }

    // Where a table lists a series by year and by quarter, the higher frequency keeps the name and the other becomes name_annual.
    private IEnumerable<SeriesTrack> InOwnFrequency(IGrouping<string, KeyValuePair<SeriesKey, List<Observation>>> units)
    {
        List<Frequency> spellings = meant.Count == 1
            ? [units.First().Value[0].Period.Frequency]
            : [.. units.SelectMany(unit => unit.Value).Select(observation => observation.Period.Frequency).Distinct().OrderDescending()];
        foreach (var spelt in spellings
            .Where(spelt => settings.Frequency is null || meant.GetValueOrDefault(spelt, spelt) == settings.Frequency || spelt == settings.Frequency))
        {
            var lists = units
                .Select(unit => (unit.Key.Unit, List: spellings.Count == 1 ? unit.Value : unit.Value.FindAll(one => one.Period.Frequency == spelt)))
                .Where(unit => unit.List.Count > 0).ToList();
            var frequency = settings.Frequency ?? FrequencyOf(lists.ConvertAll(unit => unit.List), spelt == Frequency.Daily ? meant[spelt] : spelt);
            var name = spelt == spellings[0] || settings.Frequency is not null ? units.Key : $"{units.Key}_{spelt.Word()}";
            notes[name] = new(Codes?.GetValueOrDefault(units.Key) ?? 0, frequency != Frequency.Weekly ? 0 : spelt == Frequency.Weekly ? 3
                : UsualWeekday(lists[0].List));
            foreach (var (unit, list) in lists)
            {
                var unused = unit != Panel.NoUnit && settings.UnitsInUse?.Contains(unit) == false;
                yield return new(new(name, unit), frequency, list, header) { Duplicates = settings.Duplicates ?? (unused ? Duplicates.First : null) };
            }
        }
    }

    private static int UsualWeekday(List<Observation> days) => days.CountBy(day => day.Period.Start.DayNumber % 7).MaxBy(weekday => weekday.Value).Key;

    private static Frequency FrequencyOf(List<List<Observation>> units, Frequency table)
    {
        if (table == units[0][0].Period.Frequency && units.Exists(HasNeighbours))
        {
            return table;
        }

        var periods = units
            .ConvertAll(list => (IReadOnlyList<Period>)[.. list.Where(one => !double.IsNaN(one.Value)).Select(one => one.Period).Distinct().Order()]);
        var enough = Math.Min(3, periods.Max(unit => unit.Count));
        return periods.Where(unit => unit.Count >= enough).Max(unit => Spacing.OfSeries(unit, table));
    }

    private static bool HasNeighbours(List<Observation> list) =>
        list.Zip(list.Skip(1)).Any(pair => Math.Abs(pair.Second.Period - pair.First.Period) == 1 && !double.IsNaN(pair.First.Value + pair.Second.Value));
}
