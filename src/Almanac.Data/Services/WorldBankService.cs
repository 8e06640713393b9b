using Almanac.Data.Cells;
using Almanac.Series.Settings;

namespace Almanac.Data.Services;

/// <summary>Indicators of the World Bank. It keeps no vintages, so each change that is seen becomes one.</summary>
internal sealed record WorldBankService : Service
{
    /// <summary>The indicators' codes, such as <c>NY.GDP.MKTP.KD</c>.</summary>
    public required IReadOnlyList<string> Indicators { get; init; }

    /// <summary>The countries' codes. Default: all, regions included.</summary>
    public IReadOnlyList<string> Countries { get; init; } = [];

    private protected override string UsualBaseUrl => "https://api.worldbank.org/v2/";

    /// <summary>Just the indicators' codes.</summary>
    [Form]
    public static WorldBankService Of(IReadOnlyList<string> indicators) => new() { Indicators = indicators };

    public override IEnumerable<SettingProblem> Check() => [.. base.Check(), .. NeedsEntries("indicators", Indicators, "NY.GDP.MKTP.KD")];

    internal override IEnumerable<Func<Task>> Jobs(WebClient web, Archive archive) => [() => FetchAsync(web, archive)];

    private async Task FetchAsync(WebClient web, Archive archive)
    {
        List<string[]> rows = [JsonCells.WorldBankHeader];
        var updates = new List<DateOnly?>();
        var countries = Countries.Count == 0 ? "all" : string.Join(';', Countries.Select(Uri.EscapeDataString));
        foreach (var indicator in Indicators)
        {
            var pages = new Pages<string[]>($"the World Bank's {indicator}");
            while (!pages.IsComplete)
            {
                var address = Address($"country/{countries}/indicator/{Uri.EscapeDataString(indicator)}", ("format", "json"), ("per_page", 10_000),
                    ("page", pages.Count + 1));
                pages.Add(await web.GetJsonAsync(address, root =>
                {
                    updates.Add(DateOnly.TryParseExact(JsonCells.Text(JsonCells.Find(root[0], "lastupdated")), "O", out var day) ? day : null);
                    return (int.Parse(JsonCells.Text(root[0].GetProperty("total"))), JsonCells.WorldBankRows(root).ToList());
                }));
            }

            rows.AddRange(pages.Items.Count > 0
                ? pages.Items
                : throw new DownloadException($"the World Bank has no data on {indicator} for these countries; check the codes"));
        }

        archive.Save("the World Bank's reply", "world-bank.csv", Archive.Csv(rows), updates.Contains(null) ? null : updates.Max());
    }
}
