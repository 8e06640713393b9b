using Almanac.Series;
using Almanac.Series.Vintages;
using Almanac.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Almanac.Data.Tests;

/// <summary>A source's folder, its store and a clock that stands at 15 June 2026.</summary>
internal sealed class TestSource : IDisposable
{
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 6, 15, 12, 0, 0, TimeSpan.Zero));

    public Scratch Files { get; } = new();

    public string Store => Files["home/store"];

    public DateOnly Today => DateOnly.FromDateTime(clock.GetUtcNow().DateTime);

    public IngestOptions Options =>
        new() { BaseFolder = Files.Folder, StoreFolder = Store, Clock = clock, Cancellation = TestContext.Current.CancellationToken };

    /// <summary>All vintages in the notation of <see cref="Reading"/>.</summary>
    public static string Describe(ISourceHistory history) => string.Join(" | ", history.Vintages.Select(date => $"{date:O}: {Describe(history, date)}"));

    public static string Describe(ISourceHistory history, DateOnly vintage) =>
        Reading.Line(history.Read(vintage)
            .SelectMany(panel => panel.Value.Units.Select(unit => KeyValuePair.Create(new SeriesKey(panel.Key, unit), panel.Value[unit]))));

    /// <summary>Writes an annual series from 2001 as the column x.</summary>
    public void Write(string name, params double[] values) =>
        Files.Write(name, "year,x\n" + string.Concat(values.Select((value, at) => $"{2001 + at},{value}\n")));

    public void Wait(int days) => clock.Advance(TimeSpan.FromDays(days));

    public Task<IngestResult> IngestAsync(SourceSettings settings) => SourceIngestor.IngestAsync("test", settings, Options);

    public Task<IngestResult> IngestAsync(string path = "in/*.csv") => IngestAsync(new SourceSettings { Path = path });

    public async Task<string> HistoryAsync(string path = "in/*.csv") => Describe((await IngestAsync(path)).History);

    public async Task<string> RefusalAsync(SourceSettings settings) => (await Assert.ThrowsAsync<InputException>(() => IngestAsync(settings))).Message;

    public void Dispose() => Files.Dispose();
}
