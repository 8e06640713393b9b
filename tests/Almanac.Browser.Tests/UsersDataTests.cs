using System.Text;
using System.Text.Json;
using Almanac.Testing;
using static Almanac.Browser.Tests.PublishedRun;

namespace Almanac.Browser.Tests;

/// <summary>Reports on data that strain the page: awkward names, and many units and models.</summary>
public sealed class UsersDataTests(Chromium chromium) : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Labels_and_units_that_look_like_markup_stay_text()
    {
        const string Label = "\"></script></svg><img src=x onerror=console.log(1)>&amp; {{script}}";
        const string Unit = "</option><i>R&D</i>";
        await using var page = await chromium.NewPageAsync();
        var quoted = JsonSerializer.Serialize(Label);
        await page.OpenAsync(await RunAsync(["A", Unit], 30, $$"""
            description: {{quoted}}
            variables: { y: { formula: value, label: {{quoted}}, measure: {{quoted}} } }
            models:
              first: { type: naive, target: y, rule: last }
              second: { type: naive, target: y, rule: mean, label: {{quoted}} }
            """));

        await page.SelectAsync("unit", Unit);
        await page.SelectAsync("model", "second");

        Assert.StartsWith($"{Label}, {Unit}, 2020, by {Label}", (await page.TextsAsync(".headline")).Single(), StringComparison.Ordinal);
        Assert.Equal([Label], await page.TextsAsync("header p"));
        Assert.Contains(Label, await page.HoverAsync("#errors .plot", 0.5));
        Assert.Equal(0, await page.Tab.EvaluateExpressionAsync<int>("document.querySelectorAll('img, i').length"));
    }

    [Fact]
    public async Task With_180_units_and_10_models_the_file_is_under_10_MB_and_leaves_nothing_out()
    {
        await using var page = await chromium.NewPageAsync();
        var shrunk = Enumerable.Range(1, 9).Select(
            step => $"  m{step}: {{ type: regression, target: value, regressors: {{ value: [1, 2] }}, pooling: {{ gamma: {step} }} }}");
        var run = await RunAsync([.. Enumerable.Range(1, 180).Select(number => $"U{number:000}")], 30, $$"""
            horizon: 2
            models:
              first: { type: naive, target: value, rule: last }
            {{string.Join('\n', shrunk)}}
            """);
        await page.OpenAsync(run);

        await page.SelectAsync("unit", "U180");
        await page.SelectAsync("model", "m9");

        Assert.InRange(new FileInfo(run.Report).Length, 0, 10_000_000);
        AssertShows(
            run.Query("mean", "forecasts", "where unit = 'U180' and model = 'm9' and horizon = 1")[0][0], (await page.TextsAsync(".headline b")).Single());
        Assert.Equal(180, (await page.TableAsync("value in each unit")).Count);
        Assert.DoesNotContain(await page.TextsAsync(".aside"), note => note.Contains("left out", StringComparison.Ordinal));

        // The page stays quick because it holds one view at a time.
        Assert.InRange(await page.Tab.EvaluateExpressionAsync<int>("document.querySelectorAll('*').length"), 0, 8000);
    }

    /// <summary>Runs the settings on autoregressive annual data up to 2019, with a backtest over their second half.</summary>
    private Task<PublishedRun> RunAsync(string[] units, int years, string settings)
    {
        var (random, csv) = (new Random(1), new StringBuilder("unit,year,value\n"));
        foreach (var unit in units)
        {
            var value = 0.0;
            for (var year = 2020 - years; year < 2020; year++)
            {
                value = 1 + (0.5 * value) + (6 * (random.NextDouble() - 0.5));
                csv.Append($"{unit},{year},{value}\n");
            }
        }

        scratch.Write("panel-2020-03-31.csv", csv.ToString());
        return OfAsync(
            scratch.Write("panel.yaml", $$"""
                name: panel
                sources: { panel: { path: panel-*.csv, columns: { period: year, unit: unit }, publication_lag: 0d } }
                backtest: { from: {{2019 - (years / 2)}}-12-31, every: year }
                scoring: { benchmark: first }
                {{settings}}
                """),
            scratch);
    }
}
