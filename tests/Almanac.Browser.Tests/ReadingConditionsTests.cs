using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace Almanac.Browser.Tests;

/// <summary>The shipped reports on a desk, on a phone, on paper, in the dark and without a script.</summary>
public sealed class ReadingConditionsTests(Chromium chromium, ShippedRuns shipped)
{
    [Theory]
    [InlineData(ShippedRuns.World)]
    [InlineData(ShippedRuns.Nowcast)]
    public async Task The_five_answers_fit_a_laptops_first_screen(string pipeline)
    {
        await using var page = await chromium.NewPageAsync();
        await page.OpenAsync(await shipped[pipeline], 1280, 800);

        Assert.Equal(5, (await page.TextsAsync(".answers dd")).Length);
        Assert.InRange(await page.Tab.EvaluateExpressionAsync<double>("document.querySelector('#overview').getBoundingClientRect().bottom"), 400, 800);
    }

    [Theory]
    [InlineData(ShippedRuns.World)]
    [InlineData(ShippedRuns.Nowcast)]
    public async Task On_a_phone_the_page_does_not_scroll_sideways_and_no_axis_labels_collide(string pipeline)
    {
        await using var page = await chromium.NewPageAsync();
        await page.OpenAsync(await shipped[pipeline], 360, 740);

        Assert.True(await page.Tab.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.Empty(await page.Tab.EvaluateExpressionAsync<string[]>("""
            [...document.querySelectorAll(".plot .x")].flatMap(axis => [...axis.querySelectorAll("text")]
              .filter((tick, index, all) => index > 0 && tick.getBoundingClientRect().left < all[index - 1].getBoundingClientRect().right)
              .map(tick => tick.textContent))
            """));
    }

    [Theory]
    [InlineData(ShippedRuns.World)]
    [InlineData(ShippedRuns.Nowcast)]
    public async Task Without_JavaScript_every_figure_of_the_opening_view_shows(string pipeline)
    {
        await using var scripted = await chromium.NewPageAsync();
        await scripted.OpenAsync(await shipped[pipeline]);
        await scripted.ChangeAsync(() => scripted.Tab.EvaluateExpressionAsync("document.forms[0].dispatchEvent(new Event('change'))"));
        var redrawn = await scripted.TextsAsync("figure, .answers");

        await using var plain = await chromium.NewPageAsync();
        await plain.Tab.SetJavaScriptEnabledAsync(false);
        await plain.OpenAsync(await shipped[pipeline]);

        Assert.Empty(await plain.TextsAsync("select"));
        Assert.True((await plain.TextsAsync(".plot")).Length >= 5 && (await plain.TextsAsync("table")).Length >= 5);
        Assert.Equal(redrawn, await plain.TextsAsync("figure, .answers"));
    }

    [Fact]
    public async Task The_page_refuses_to_load_another_file_and_these_tests_notice_the_attempt()
    {
        var page = await chromium.NewPageAsync();
        await page.OpenAsync(await shipped[ShippedRuns.Nowcast]);

        var refused = await page.Tab.EvaluateExpressionAsync<string>("""
            new Promise(done => {
              document.addEventListener("securitypolicyviolation", violation => done(violation.effectiveDirective));
              new Image().src = "beside-the-report.png";
            })
            """);

        Assert.Equal("img-src", refused);
        await Assert.ThrowsAsync<Xunit.Sdk.EmptyException>(async () => await page.DisposeAsync());
    }

    [Fact]
    public async Task Dark_mode_is_dark_on_screen_but_print_is_on_white_without_the_controls()
    {
        const string Colours =
            "[getComputedStyle(document.body).backgroundColor, getComputedStyle(document.body).color].map(colour => Number(colour.match(/\\d+/)[0]))";
        await using var page = await chromium.NewPageAsync();
        await page.Tab.EmulateMediaFeaturesAsync([new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);
        await page.OpenAsync(await shipped[ShippedRuns.World]);

        Assert.True(await page.Tab.EvaluateExpressionAsync<int[]>(Colours) is [< 50, > 200]);
        Assert.NotEmpty(await page.TextsAsync("select"));

        await page.Tab.EmulateMediaTypeAsync(MediaType.Print);

        Assert.True(await page.Tab.EvaluateExpressionAsync<int[]>(Colours) is [255, < 50]);
        Assert.Empty(await page.TextsAsync("select, nav"));
    }

    [Theory]
    [InlineData(ShippedRuns.World)]
    [InlineData(ShippedRuns.Nowcast)]
    public async Task No_two_entries_of_a_legend_differ_only_in_hue(string pipeline)
    {
        await using var page = await chromium.NewPageAsync();
        await page.OpenAsync(await shipped[pipeline]);

        var legends = await page.Tab.EvaluateExpressionAsync<string[][]>("""
            [...document.querySelectorAll(".legend")].map(legend => [...legend.querySelectorAll("svg > *")].map(swatch => {
              const { strokeDasharray, strokeWidth, opacity, fill } = getComputedStyle(swatch);
              return [swatch.tagName, swatch.getAttribute("href"), strokeDasharray, strokeWidth, opacity, fill.startsWith("url") ? fill : ""].join();
            }))
            """);

        Assert.Contains(legends, legend => legend.Length >= 5);
        Assert.All(legends, Assert.Distinct);
    }
}
