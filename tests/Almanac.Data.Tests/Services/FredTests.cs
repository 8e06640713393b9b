using System.Text.Json;
using Almanac.Testing;

namespace Almanac.Data.Tests.Services;

public sealed class FredTests : IDisposable
{
    private const string Key = "0123456789abcdef", Open = "9999-12-31";

    private readonly TestSource source = new();
    private readonly ReplayServer server = new();

    private SourceSettings Settings =>
        new() { Path = "in", Fred = new() { Series = ["GDP"], ApiKey = Key, BaseUrl = server.Url }, Download = new() { RetryDelay = 0.001, Retries = 1 } };

    public void Dispose()
    {
        source.Dispose();
        server.Dispose();
    }

    [Fact]
    public async Task The_recorded_history_fetched_in_two_nights_equals_the_recording_and_the_third_night_asks_only_for_dates()
    {
        var recording = Path.Combine(Folders.Reference, "fred-api", "series_all_releases.json");
        var rows = JsonElement.Parse(File.ReadAllText(recording)).GetProperty("observations").EnumerateArray()
            .Select(row => new Row($"{row.GetProperty("date")}", $"{row.GetProperty("realtime_start")}", $"{row.GetProperty("realtime_end")}",
                $"{row.GetProperty("value")}")).ToList();
        using var fromFile = new TestSource();
        Serve([.. rows.Where(row => Before(row.Start, "2019-01-01")).Select(row => Before(row.End, "2019-01-01") ? row : row with { End = Open })]);
        await source.IngestAsync(Settings);
        Serve(rows);

        var second = await source.IngestAsync(Settings);
        Assert.Equal(["2019-02-28"], server.Requests.Where(request => request.Path == "/series/observations").Select(request => request["realtime_start"])
            .Distinct());
        Serve(rows);
        var third = await source.IngestAsync(Settings);

        Assert.Equal((await fromFile.HistoryAsync(recording)).Replace("series_all_releases", "GDP"), TestSource.Describe(second.History));
        Assert.Equal((393 - 324, 0), (second.NewVintages.Count, third.NewVintages.Count));
        Assert.Equal("/series/vintagedates", Assert.Single(server.Requests).Path);
    }

    [Fact]
    public async Task Over_two_thousand_vintages_come_in_windows_that_are_stitched_together()
    {
        static string Day(int number) => $"{new DateOnly(2020, 1, 1).AddDays(number):O}";
        Serve([new("2019-01-01", Day(0), Open, "7"), new("2019-02-01", Day(0), Open, "."), .. Enumerable.Range(0, 2100)
            .Select(day => new Row("2019-03-01", Day(day), day < 2099 ? Day(day) : Open, $"{day}"))]);

        var history = (await source.IngestAsync(Settings)).History;

        Assert.Equal(Enumerable.Range(0, 2100).Select(day => $"GDP 2019-01 7 _ {day}"), history.Vintages.Select(date => TestSource.Describe(history, date)));
        Assert.Equal($"GDP,2019-01-01,2020-01-01,{Open},7",
            Assert.Single(File.ReadLines(source.Files["in/GDP_alfred.csv"]), line => line.Contains("2019-01-01")));
    }

    [Fact]
    public async Task A_series_without_an_archive_gets_a_vintage_whenever_it_changes()
    {
        foreach (var value in new[] { "2", "2", "3" })
        {
            server.Reply = request => request.Path == "/series/vintagedates"
                ? Error("Bad Request.  The series does not exist in ALFRED but may exist in FRED.")
                : Page(request, "observations",
                    [Json(new("2019-01-01", "2026-01-01", "2026-01-01", "1")), Json(new("2019-02-01", "2026-01-01", "2026-01-01", value))]);
            await source.IngestAsync(Settings);
            source.Wait(1);
        }

        Assert.Equal("2026-06-15: GDP 2019-01 1 2 | 2026-06-17: GDP 2019-01 1 3", TestSource.Describe((await source.IngestAsync(Settings)).History));
    }

    [Fact]
    public async Task An_error_is_quoted_without_the_key_which_is_in_no_file_either()
    {
        Serve([new("2019-01-01", "2020-01-01", Open, "1"), new("2019-02-01", "2020-01-01", Open, "2")]);
        await source.IngestAsync(Settings);
        server.Reply = _ => Error($"Bad Request.  The value {Key} for variable api_key is not registered.");

        var result = await source.IngestAsync(Settings);

        Assert.True(result.Unreachable);
        Assert.EndsWith("series/vintagedates answered 400 BadRequest: Bad Request.  The value *** for variable api_key is not registered",
            result.Warnings[0].Message);
        Assert.All(Directory.GetFiles(source.Files.Folder, "*", SearchOption.AllDirectories), file =>
            Assert.DoesNotContain(Key, file + File.ReadAllText(file)));
    }

    [Fact]
    public async Task Pages_that_stop_short_are_no_vintage()
    {
        server.Reply = request => request.Path == "/series/vintagedates"
            ? Page(request, "vintage_dates", ["2020-01-01"])
            : JsonSerializer.Serialize(new
            {
                count = 2,
                observations = request["offset"] == "0"
                ? new[] { Json(new("2019-01-01", "2020-01-01", Open, "1")) }
                : []
            });

        Assert.Contains("came with 1 of 2 rows", await source.RefusalAsync(Settings));
    }

    private static bool Before(string day, string other) => string.CompareOrdinal(day, other) < 0;

    private static Answer Error(string message) => (Answer)JsonSerializer.Serialize(new { error_code = 400, error_message = message }) with { Status = 400 };

    private static object Json(Row row) => new { realtime_start = row.Start, realtime_end = row.End, date = row.Date, value = row.Value };

    // Shorter pages than were asked for, so that paging is exercised.
    private static Answer Page<T>(Request request, string name, List<T> items) =>
        JsonSerializer.Serialize(new Dictionary<string, object> { ["count"] = items.Count, [name] = items.Skip(int.Parse(request["offset"]!)).Take(900) });

    // The service's documented behaviour: windows clip the real-time dates, and one with no vintage or over 2,000 is refused.
    private void Serve(List<Row> rows)
    {
        List<string> vintages = [.. rows.Select(row => row.Start).Distinct().Order(StringComparer.Ordinal)];
        server.Requests.Clear();
        server.Reply = request =>
        {
            var (start, end) = (request["realtime_start"]!, request["realtime_end"]!);
            var inWindow = vintages.FindAll(vintage => !Before(vintage, start) && !Before(end, vintage));
            return request["api_key"] != Key || request["file_type"] != "json" || int.Parse(request["limit"]!) > 100_000 || inWindow.Count == 0
                ? Error("Bad Request.")
                : request.Path == "/series/vintagedates" ? Page(request, "vintage_dates", inWindow)
                : inWindow.Count > 2000 ? Error("There are too many vintage dates in the specified real-time period.")
                : Page<object>(request, "observations", [.. rows.Where(row => !Before(row.End, start) && !Before(end, row.Start))
                    .Select(row => Json(row with { Start = Before(row.Start, start) ? start : row.Start, End = Before(end, row.End) ? end : row.End }))]);
        };
    }

    private sealed record Row(string Date, string Start, string End, string Value);
}
