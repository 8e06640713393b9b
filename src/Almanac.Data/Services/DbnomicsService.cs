using Almanac.Data.Cells;
using Almanac.Series.Settings;

namespace Almanac.Data.Services;

/// <summary>Series of any provider on DBnomics. Each change that is seen becomes a vintage.</summary>
internal sealed record DbnomicsService : Service
{
    /// <summary>Each as <c>provider/dataset/code</c>, where the code may be a mask or left out. A series is named by its code.</summary>
    public required IReadOnlyList<string> Series { get; init; }

    private protected override string UsualBaseUrl => "https://api.db.nomics.world/v22/";

    /// <summary>Just the series.</summary>
    [Form]
    public static DbnomicsService Of(IReadOnlyList<string> series) => new() { Series = series };

    public override IEnumerable<SettingProblem> Check() =>
    [
        .. base.Check(),
        .. NeedsEntries("series", Series, "AMECO/ZUTN/EA19.1.0.0.0.ZUTN"),
        .. Series.Where(id => !id.Trim('/').Contains('/'))
        .Select(id => new SettingProblem("series", $"'{id}' does not name a provider and a dataset; write provider/dataset/code")),
    ];

    internal override IEnumerable<Func<Task>> Jobs(WebClient web, Archive archive) => [() => FetchAsync(web, archive)];

    private async Task FetchAsync(WebClient web, Archive archive)
    {
        List<string[]> rows = [JsonCells.DbnomicsHeader];
        foreach (var id in Series)
        {
            var pages = new Pages<List<string[]>>($"DBnomics' {id}");
            while (!pages.IsComplete)
            {
                var address = Address($"series/{id.Trim('/')}", ("observations", 1), ("limit", 1000), ("offset", pages.Items.Count));
                pages.Add(await web.GetJsonAsync(address, root =>
                    (root.GetProperty("series").GetProperty("num_found").GetInt32(), JsonCells.DbnomicsSeries(root).ToList())));
                Limits.Require(rows.Count + pages.Items.Sum(series => series.Count), Limits.Rows, "rows", $"DBnomics' {id}");
            }

            rows.AddRange(pages.Items.Count > 0
                ? pages.Items.SelectMany(series => series)
                : throw new DownloadException($"DBnomics has no series {id}; check its code"));
        }

        archive.Save("DBnomics' reply", "dbnomics.csv", Archive.Csv(rows));
    }
}
