using static Almanac.Browser.Tests.PublishedRun;

namespace Almanac.Browser.Tests;

/// <summary>What the page shows, against what the run's Parquet tables hold.</summary>
public sealed class NumbersTests(Chromium chromium, ShippedRuns shipped)
{
    [Fact]
    public async Task Each_selection_shows_its_own_forecasts()
    {
        await using var page = await chromium.NewPageAsync();
        var run = await shipped[ShippedRuns.World];
        await page.OpenAsync(run);
        var views = run.Query("distinct variable, coalesce(unit, ''), model", "forecasts", "where unit is null or unit in ('AUS', 'USA') order by all");

        Assert.True(views.Count > 10);
        foreach (var view in views)
        {
            await page.SelectAsync("variable", $"{view[0]}");
            await page.SelectAsync("unit", $"{view[1]}");
            await page.SelectAsync("model", $"{view[2]}");
            var expected = run.Query(
                "period, mean, q25, q75, q05, q95", "forecasts",
                $"where variable = '{view[0]}' and coalesce(unit, '') = '{view[1]}' and model = '{view[2]}' order by horizon");
            var shown = await page.TableAsync((await page.TextsAsync("#overview figcaption")).Single() + ", by");

            AssertShows(expected[0][1], (await page.TextsAsync(".headline b")).Single().Replace("% a year", ""));
            Assert.Equal(expected.Select(row => row[0]), shown.Select(row => row["Period"]));
            foreach (var (row, cells) in expected.Zip(shown))
            {
                AssertShows(row[1], cells["Forecast"]);
                AssertShows(row[2], row[3], cells["50% range"]);
                AssertShows(row[4], row[5], cells["90% range"]);
            }
        }
    }

    [Theory]
    [InlineData(ShippedRuns.World, "growth")]
    [InlineData(ShippedRuns.Nowcast, "gdp")]
    public async Task The_ranking_is_the_ranking_table(string pipeline, string variable)
    {
        await using var page = await chromium.NewPageAsync();
        var run = await shipped[pipeline];
        await page.OpenAsync(run);
        var expected = run.Query(
            "rank, rmse, relative_rmse, n", "ranking", $"where variable = '{variable}' and \"window\" = 'all' and \"by\" = 'all' order by rank");
        var shown = await page.TableAsync("Ranking for");

        Assert.True(shown.Count >= 2 && shown.Count == expected.Count);
        foreach (var (row, cells) in expected.Zip(shown))
        {
            Assert.All(["Rank", "RMSE", "Relative RMSE", "Forecasts"], (column, index) => AssertShows(row[index], cells[column]));
        }
    }

    [Fact]
    public async Task The_news_is_the_news_table_and_the_path_ends_on_the_forecast()
    {
        await using var page = await chromium.NewPageAsync();
        var run = await shipped[ShippedRuns.Nowcast];
        await page.OpenAsync(run);
        await page.SelectAsync("model", "factor");
        var forecast = run.Query("period, mean", "forecasts", "where model = 'factor' and horizon = 1").Single();
        var about = $"where model = 'factor' and period = '{forecast[0]}'";
        var largest = run.Query("actual, expected, impact", "news", $"{about} and kind = 'release' order by abs(impact) desc")[0];
        var shown = await page.TableAsync("News for");
        var tip = await page.HoverAsync("#news .plot", 0.99);

        Assert.All(["Actual", "Expected", "Impact"], (column, index) => AssertShows(largest[index], shown[0][column]));
        AssertShows(run.Query("sum(impact)", "news", about)[0][0], shown[^1]["Impact"]);
        Assert.Equal(["29 Jul 2016", "Forecast"], tip[..2]);
        AssertShows(forecast[1], tip[2]);
    }

    [Fact]
    public async Task The_pointer_and_the_arrow_keys_read_values_off_a_chart()
    {
        await using var page = await chromium.NewPageAsync();
        var run = await shipped[ShippedRuns.World];
        await page.OpenAsync(run);
        await page.SelectAsync("unit", "DEU");
        await page.SelectAsync("model", "pooled");
        var past = run.Query("period, actual, mean, q05, q95", "backtest", "where model = 'pooled' and unit = 'DEU' and horizon = 1 order by origin");

        var first = await page.HoverAsync("#errors .plot", 0.01);
        await page.Tab.FocusAsync("#errors .plot");
        await page.Tab.Keyboard.PressAsync("ArrowRight");
        var second = await page.TipAsync();

        foreach (var (row, tip) in past.Zip([first, second]))
        {
            Assert.Equal([$"{row[0]}", "Outturn", "Pooled AR(3)", "90% range"], [tip[0], tip[1], tip[3], tip[5]]);
            AssertShows(row[1], tip[2]);
            AssertShows(row[2], tip[4]);
            AssertShows(row[3], row[4], tip[6]);
        }
    }

    [Fact]
    public async Task The_forecast_is_drawn_where_the_axis_says_it_is()
    {
        await using var page = await chromium.NewPageAsync();
        var run = await shipped[ShippedRuns.World];
        await page.OpenAsync(run);
        await page.SelectAsync("unit", "ESP");
        await page.SelectAsync("model", "ar3");

        var drawn = await page.Tab.EvaluateFunctionAsync<double>("""
            () => {
              const plot = document.querySelector("#overview .plot");
              const [low, high] = [...plot.querySelectorAll(".y text")]
                .map(tick => ({ value: Number(tick.textContent), y: tick.previousSibling.getBoundingClientRect().y }));
              const line = plot.querySelector(".line.model");
              const end = line.getPointAtLength(line.getTotalLength()).matrixTransform(line.getScreenCTM());
              return low.value + (high.value - low.value) * (end.y - low.y) / (high.y - low.y);
            }
            """);

        Assert.Equal((double)run.Query("mean", "forecasts", "where model = 'ar3' and unit = 'ESP' and horizon = 2")[0][0], drawn, 0.1);
    }

    [Fact]
    public async Task A_click_on_a_unit_in_the_table_chooses_it()
    {
        await using var page = await chromium.NewPageAsync();
        await page.OpenAsync(await shipped[ShippedRuns.World]);

        await page.ChangeAsync(() => page.Tab.ClickAsync("button[data-selector=unit][value='2']"));

        Assert.StartsWith("GDP growth, BEL,", (await page.TextsAsync(".headline")).Single(), StringComparison.Ordinal);
        Assert.Equal(["BEL"], await page.TextsAsync(".chosen button[data-selector=unit]"));
    }
}
