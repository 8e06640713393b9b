using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Almanac.Browser.Tests;

/// <summary>A report in a tab, used as a reader would. Closing it fails the test if the page logged anything or asked for any other file.</summary>
internal sealed class ReportPage : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> complaints = new();
    private string? address;

    public ReportPage(IPage tab)
    {
        Tab = tab;
        tab.Console += (_, logged) => complaints.Enqueue($"console: {logged.Message.Text}");
        tab.PageError += (_, error) => complaints.Enqueue($"error: {error.Message}");
        tab.Request += (_, sent) =>
        {
            if (sent.Request.Url != address && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
            {
                complaints.Enqueue($"request: {sent.Request.Url}");
            }
        };
    }

    public IPage Tab { get; }

    public async Task OpenAsync(PublishedRun run, int width = 1280, int height = 800)
    {
        address = new Uri(run.Report).AbsoluteUri;
        await Tab.SetViewportAsync(new ViewPortOptions { Width = width, Height = height });
        await Tab.GoToAsync(address, timeout: 120_000);
    }

    public Task SelectAsync(string selector, string value) => ChangeAsync(() => Tab.SelectAsync($"select[name={selector}]", value));

    /// <summary>Does something that changes the selection, and waits until the page shows the new view.</summary>
    public async Task ChangeAsync(Func<Task> action)
    {
        await Tab.EvaluateExpressionAsync("delete document.body.dataset.view");
        await action();
        await Tab.WaitForExpressionAsync("document.body.dataset.view", new WaitForFunctionOptions { PollingInterval = 5 });
    }

    /// <summary>The text of each visible element that matches.</summary>
    public Task<string[]> TextsAsync(string css) =>
        Tab.EvaluateFunctionAsync<string[]>(
            "css => [...document.querySelectorAll(css)].filter(one => one.checkVisibility()).map(one => one.textContent)", css);

    /// <summary>The rows of the visible table whose caption starts so, each by column heading; the first column is also called "".</summary>
    public async Task<List<Dictionary<string, string>>> TableAsync(string caption)
    {
        var rows = await Tab.EvaluateFunctionAsync<string[][]>(
            """
            caption => [...[...document.querySelectorAll("figure.table")]
              .find(one => one.checkVisibility() && one.textContent.startsWith(caption)).querySelectorAll("tr")]
              .map(row => [...row.querySelectorAll("th, td:not(.picture)")].map(cell => cell.textContent))
            """,
            caption);
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).Append(("", row[0])).ToDictionary())];
    }

    /// <summary>The lines of the tip that shows with the pointer at that share of a chart's width.</summary>
    public async Task<string[]> HoverAsync(string plot, double share)
    {
        var place = await Tab.EvaluateFunctionAsync<decimal[]>(
            """
            (css, share) => {
              const plot = document.querySelector(css);
              plot.scrollIntoView({ block: "center" });
              const box = plot.getBoundingClientRect();
              return [box.left + share * box.width, box.top + box.height / 2];
            }
            """,
            plot,
            share);
        await Tab.Mouse.MoveAsync(place[0], place[1]);
        return await TipAsync();
    }

    public async Task<string[]> TipAsync()
    {
        await Tab.WaitForSelectorAsync("#tip:not([hidden])");
        return await TextsAsync("#tip b, #tip span");
    }

    public async ValueTask DisposeAsync()
    {
        await Tab.DisposeAsync();
        Assert.Empty(complaints);
    }
}
