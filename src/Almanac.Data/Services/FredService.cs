using System.Text.Json;
using Almanac.Data.Cells;
using Almanac.Series.Settings;

namespace Almanac.Data.Services;

/// <summary>Series of the St. Louis Fed's FRED with all their vintages from ALFRED. After the first time, only new vintages are fetched.</summary>
internal sealed record FredService : Service
{
    /// <summary>The terms of use ask for this wherever the data are shown.</summary>
    public const string Notice = "This product uses the FRED® API but is not endorsed or certified by the Federal Reserve Bank of St. Louis.";

    // The service refuses over 2,000 vintages in a request. The margin is for any that appear between two requests.
    private const int VintagesARequest = 1990;

    /// <summary>The series' identifiers, such as <c>GDPC1</c>.</summary>
    public required IReadOnlyList<string> Series { get; init; }

    /// <summary>Your key to the API. Default: the environment variable FRED_API_KEY.</summary>
    [Secret]
    public string? ApiKey { get; init; }

    internal string Key => (string.IsNullOrWhiteSpace(ApiKey) ? Environment.GetEnvironmentVariable("FRED_API_KEY") ?? "" : ApiKey).Trim();

    internal override bool SavesSeveralFiles => Series.Count > 1;

    private protected override string UsualBaseUrl => "https://api.stlouisfed.org/fred/";

    /// <summary>Just the series' identifiers.</summary>
    [Form]
    public static FredService Of(IReadOnlyList<string> series) => new() { Series = series };

    public override IEnumerable<SettingProblem> Check() =>
    [
        .. base.Check(),
        .. NeedsEntries("series", Series, "GDPC1"),
        .. Series.Where(id => !id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'))
        .Select(id => new SettingProblem("series", $"'{id}' is not a FRED identifier; write one like GDPC1")),
    ];

    internal override IEnumerable<Func<Task>> Jobs(WebClient web, Archive archive) => Key.Length == 0
        ? [() => throw new DownloadException("FRED needs a key; put yours in the environment variable FRED_API_KEY", 401)]
        : Series.Select(id => (Func<Task>)(() => UpdateAsync(web, archive, id)));

    private async Task UpdateAsync(WebClient web, Archive archive, string id)
    {
        var name = $"{id}_alfred.csv";
        var history = new RealTimeRows(id, name, archive.Read(name));
        List<DateOnly> starts;
        try
        {
            // Asking from the newest known vintage, not the day after, keeps the window from being empty, which is an error.
            var dates = await PagesAsync(web, "series/vintagedates", id, (history.Newest ?? new(1776, 7, 4), DateOnly.MaxValue), 10_000,
                root => root.GetProperty("vintage_dates").EnumerateArray().Select(date => DateOnly.ParseExact(date.GetString() ?? "", "O")));
            starts = [.. dates.Where(date => !(date <= history.Newest)).Order().Chunk(VintagesARequest).Select(chunk => chunk[0])];
        }
        catch (DownloadException problem) when (problem.Status == 400 && problem.Message.Contains("ALFRED", StringComparison.Ordinal))
        {
            // Some series have no archive. Their vintages are the days on which they are seen to change.
            var current = await PagesAsync(web, "series/observations", id, null, 100_000, root => JsonCells.FredRows(root, id));
            history.Add(archive.Today, current.ConvertAll(row => (string[])[id, row[1], $"{archive.Today:O}", $"{DateOnly.MaxValue:O}", row[4]]));
            archive.Save($"FRED's {id}", name, history.ToCsv());
            return;
        }

        foreach (var (index, start) in starts.Index())
        {
            var end = index + 1 < starts.Count ? starts[index + 1].AddDays(-1) : DateOnly.MaxValue;
            history.Add(start, await PagesAsync(web, "series/observations", id, (start, end), 100_000, root => JsonCells.FredRows(root, id)));
        }

        if (starts.Count > 0 || history.Newest is null)
        {
            archive.Save($"FRED's {id}", name, history.ToCsv());
        }
    }

    private async Task<List<T>> PagesAsync<T>(WebClient web, string path, string id, (DateOnly From, DateOnly To)? window, int limit, Func<JsonElement,
        IEnumerable<T>> read)
    {
        var pages = new Pages<T>($"FRED's {id}");
        while (!pages.IsComplete)
        {
            var address = Address(
                path, ("series_id", id), ("api_key", Key), ("file_type", "json"), ("realtime_start", window?.From.ToString("O")),
                    ("realtime_end", window?.To.ToString("O")),
                ("limit", limit), ("offset", pages.Items.Count));
            pages.Add(await web.GetJsonAsync(address, root => (root.GetProperty("count").GetInt32(), read(root).ToList())));
        }

        return pages.Items;
    }
}
