using Almanac.Testing;

namespace Almanac.Cli.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_new_vintage_and_changed_settings_show_in_every_part()
    {
        Vintage("2020-03-31", last: 10);
        await RunAsync("mean", "");
        Vintage("2020-06-30", last: 20);
        await RunAsync("last", "  extra: { type: naive, target: y, rule: mean }");

        var (code, lines) = await CompareAsync("sales/previous", "sales/latest");

        // The mean of 1 to 10 gives way to the last value, which was revised from 10 to 20.
        Assert.Equal(0, code);
        Assert.Contains("models.rule.rule|mean|last", lines);
        Assert.Contains("models.extra|(none)|{ type: naive, target: y, rule: mean }", lines);
        Assert.Contains("shop: vintage read|2020-03-31|2020-06-30", lines);
        Assert.Contains("y|2019|2019|1|0|0", lines);
        Assert.Contains("Forecasts: 1 of the 1 that both runs have differ, the largest changes first. 1 only in B (extra).", lines);
        Assert.Contains(lines, line => line.StartsWith("rule|y|2020|5.500|20.00|+14.50|", StringComparison.Ordinal));

        // The mean rule missed 9 and 10 by 4.5 and 5, and the last value missed each by 1.
        Assert.Contains("rule|y|all|1|4.757|1.000|-3.757|2|2", lines);
    }

    [Fact]
    public async Task A_run_is_the_same_as_its_copy()
    {
        Vintage("2020-03-31", last: 10);
        await RunAsync("mean", "", "--out", scratch["copy"]);

        var (code, lines) = await CompareAsync("sales", scratch["copy/report.html"]);

        Assert.Equal(0, code);
        Assert.Equal(
            ["Settings: the same.", "Data: the same.", "Forecasts: the 1 that both runs have are the same.",
                "Scores, pooled over units: the 1 that both runs have are the same."],
            lines[2..]);
    }

    [Fact]
    public async Task An_unknown_run_or_an_altered_table_is_refused_with_a_cure()
    {
        Vintage("2020-03-31", last: 10);
        await RunAsync("mean", "", "--out", scratch["copy"]);
        scratch.Write("copy/scores.parquet", "not the table");

        var misspelt = await CompareAsync("sale", "sales");
        var onlyOne = await CompareAsync("sales/previous", "sales");
        var altered = await CompareAsync("sales", scratch["copy"]);

        Assert.Equal([2, 2, 1], [misspelt.Code, onlyOne.Code, altered.Code]);
        Assert.EndsWith("did you mean 'sales'?", misspelt.Lines.Single(), StringComparison.Ordinal);
        Assert.Contains("has no run 'previous'", onlyOne.Lines.Single(), StringComparison.Ordinal);
        Assert.Contains("scores.parquet is missing, or is not the file that the run wrote", altered.Lines.Single(), StringComparison.Ordinal);
    }

    private void Vintage(string date, int last) =>
        scratch.Write($"shop/{date}.csv", $"year,y\n{string.Concat(Enumerable.Range(1, 9).Select(value => $"{2009 + value},{value}\n"))}2019,{last}\n");

    private async Task RunAsync(string rule, string moreModels, params string[] flags)
    {
        var pipeline = scratch.Write("sales.yaml", $$"""
            name: sales
            sources: { shop: { path: shop/*.csv, publication_lag: 0d } }
            backtest: { from: 2017-12-31, to: 2018-12-31, every: year }
            models:
              rule: { type: naive, target: y, rule: {{rule}} }
            {{moreModels}}
            """);
        var run = await AlmanacProcess.RunAsync(scratch.Folder, ["run", pipeline, .. flags]);
        Assert.True(run.Code == 0, run.Error);
    }

    /// <summary>The lines of output and errors, with a table's cells joined by bars.</summary>
    private async Task<(int Code, List<string> Lines)> CompareAsync(string first, string second)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var compare = await AlmanacProcess.RunAsync(scratch.Folder, "compare", first, second);
        return (compare.Code, [.. (compare.Out + compare.Error).Split('\n', Tidy).Select(line => string.Join('|', line.Split('|', Tidy)))]);
    }
}
