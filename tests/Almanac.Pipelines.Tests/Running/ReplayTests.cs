using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Almanac.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Pipelines.Tests.Running;

public sealed class ReplayTests : IDisposable
{
    private readonly Site site = new(vintages: 8);

    [Fact]
    public async Task A_run_with_flags_is_reproduced_after_one_of_its_vintages_was_corrected()
    {
        var file = site.Write("gdp", "description: \"Ünits 📈 in $${USD}\"\nbacktest: { every: vintage }");
        var run = await site.RunAsync(file, site.Options() with { AsOf = new DateOnly(2005, 7, 15), From = new DateOnly(2005, 3, 1) });
        File.AppendAllText(site.Files["pipelines/data/2005-06.csv"], "2005-06,0.25\n");
        await site.RunAsync(file);

        var tables = await ReplayAsync(run.Folder);
        Assert.Contains(tables, table => table.Name == "backtest");
        Assert.All(tables, table => Assert.Null(table.Difference));
    }

    [Fact]
    public async Task A_run_that_its_manifest_does_not_give_is_reported_table_by_table()
    {
        var run = await site.RunAsync(site.Write("gdp"));
        var manifest = Path.Combine(run.Folder, Manifest.FileName);
        File.WriteAllText(manifest, File.ReadAllText(manifest).Replace("\"rule\": \"last\"", "\"rule\": \"mean\""));

        Assert.Matches("differs in .* cells of mean, .*by up to", (await ReplayAsync(run.Folder)).Single(table => table.Name == "forecasts").Difference);
    }

    [Fact]
    public async Task Another_store_is_refused()
    {
        var run = await site.RunAsync(site.Write("gdp"));
        using var other = new Site(vintages: 7);
        other.AddVintages(surprise: 1);
        await other.RunAsync(other.Write("gdp"));

        Assert.Contains("not the one that this run read", (await Assert.ThrowsAsync<InputException>(() => ReplayAsync(run.Folder, other))).Message);
    }

    public void Dispose() => site.Dispose();

    private Task<IReadOnlyList<ReplayedTable>> ReplayAsync(string folder, Site? at = null) =>
        Replay.RunAsync(folder, (at ?? site).Options() with { Out = site.Files["again"] }, NullLogger.Instance, TestContext.Current.CancellationToken);
}
