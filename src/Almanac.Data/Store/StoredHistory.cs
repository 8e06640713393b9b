using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Almanac.Data.Tables;
using Almanac.Series;
using Almanac.Series.Vintages;

namespace Almanac.Data.Store;

/// <summary>
/// The store's vintages as a pipeline sees them. The store holds values as published, and <c>apply_codes</c> and
/// <c>to_monthly</c> act here, so changing them reaches vintages whose files are long gone.
/// </summary>
internal sealed class StoredHistory : ISourceHistory
{
    private readonly VintageStore store;
    private readonly SourceSettings settings;
    private readonly Dictionary<DateOnly, (Release[] InForce, string Digest)> vintages = [];

    public StoredHistory(VintageStore store, SourceSettings settings)
    {
        (this.store, this.settings) = (store, settings);
        var releases = store.Releases.Values.SelectMany(part => part.Values).Where(release => !store.Files[release.File].Dormant).ToList();
        var newest = new Dictionary<string, Release>();
        var digest = $"{settings.ApplyCodes}|{settings.ToMonthly}";
        foreach (var day in releases.OrderBy(release => release.Hash, StringComparer.Ordinal).GroupBy(release => release.Date).OrderBy(day => day.Key))
        {
            digest = Convert.ToHexStringLower(
                SHA256.HashData(Encoding.UTF8.GetBytes($"{digest}|{day.Key:O}|{string.Join('|', day.Select(release => release.Hash))}")));
            day.ToList().ForEach(release => newest[release.Part] = release);
            vintages[day.Key] = ([.. newest.Values.OrderBy(release => release.Date).ThenBy(release => release.Hash, StringComparer.Ordinal)], digest);
        }

        Vintages = [.. vintages.Keys.Order()];
        SeriesNames = releases.Select(release => release.Notes).Distinct().SelectMany(notes => notes.Keys).ToHashSet();
    }

    public IReadOnlyList<DateOnly> Vintages { get; }

    public IReadOnlyCollection<string> SeriesNames { get; }

    public IReadOnlyDictionary<string, Panel> Read(DateOnly vintage) => new LazyPanels(this, vintages[vintage].InForce);

    public string Digest(DateOnly vintage) => vintages[vintage].Digest;

    // Where several files have a series, the newest counts; files that split its history between them are joined.
    private static TimeSeries Overlay(TimeSeries older, TimeSeries newer) =>
        older.Frequency == newer.Frequency && older.Start != newer.Start
            && newer.Observations().All(one => double.IsNaN(older[one.Period]) || older[one.Period] == one.Value)
            ? Dataset.Join(older, newer)
            : newer;

    private Panel Build(Release[] inForce, string name)
    {
        var units = new Dictionary<string, TimeSeries>();
        var (note, frequency) = (default(SeriesNote), Frequency.Annual);
        foreach (var release in inForce.Where(release => release.Notes.ContainsKey(name)))
        {
            foreach (var (unit, series) in store.Read(release, name))
            {
                units[unit] = units.TryGetValue(unit, out var older) ? Overlay(older, series) : series;
                (note, frequency) = (release.Notes[name], series.Frequency);
            }
        }

        var panel = new Panel(frequency, units.Where(unit => unit.Value.Frequency == frequency));
        if (settings.ToMonthly is { } method && frequency > Frequency.Monthly)
        {
            panel = new(Frequency.Monthly, panel.Units.Select(unit => KeyValuePair.Create(unit, Months.Of(panel[unit], note.Weekday, method))));
        }

        return settings.ApplyCodes ? panel.Map(series => FredCodes.Apply(series, note.Code)) : panel;
    }

    private sealed class LazyPanels(StoredHistory history, Release[] inForce) : IReadOnlyDictionary<string, Panel>
    {
        private readonly ConcurrentDictionary<string, Panel> built = new();

        public IEnumerable<string> Keys => inForce.SelectMany(release => release.Notes.Keys).Distinct();

        public IEnumerable<Panel> Values => Keys.Select(name => this[name]);

        public int Count => Keys.Count();

        public Panel this[string key] => TryGetValue(key, out var panel) ? panel : throw new KeyNotFoundException($"The vintage has no series '{key}'.");

        public bool ContainsKey(string key) => Array.Exists(inForce, release => release.Notes.ContainsKey(key));

        public bool TryGetValue(string key, [MaybeNullWhen(false)] out Panel value)
        {
            value = ContainsKey(key) ? built.GetOrAdd(key, name => history.Build(inForce, name)) : null;
            return value is not null;
        }

        public IEnumerator<KeyValuePair<string, Panel>> GetEnumerator() => Keys.Select(name => KeyValuePair.Create(name, this[name])).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
