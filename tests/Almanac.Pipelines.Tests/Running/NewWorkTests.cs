using Almanac.Pipelines.Storage;
using Almanac.Testing;

namespace Almanac.Pipelines.Tests.Running;

public class NewWorkTests
{
    private const string Backtest = "backtest: { every: vintage }";

    [Fact]
    public async Task One_new_vintage_costs_one_fit_a_model_and_gives_the_tables_of_a_cold_run()
    {
        using var site = new Site(vintages: 210);
        var file = site.Write("gdp", Backtest);
        Assert.Equal(2 * 210, (await site.RunAsync(file, site.Options() with { Threads = 4 })).Manifest.Estimated);
        Assert.Equal(RunStatus.Unchanged, (await site.RunAsync(file)).Status);
        site.AddVintages();
        var warm = await site.RunAsync(file, site.Options() with { Threads = 4 });
        var cold = await site.RunAsync(file, new(new Home(site.Files["cold"])) { Threads = 1 });

        Assert.Equal((2, 2 * 211), (warm.Manifest.Estimated, cold.Manifest.Estimated));
        Assert.Equal(Site.TablesOf(cold.Folder), Site.TablesOf(warm.Folder));
    }

    [Fact]
    public async Task Damaged_cache_files_are_estimated_again()
    {
        using var site = new Site(vintages: 8);
        var file = site.Write("gdp", Backtest);
        var clean = await site.RunAsync(file);
        foreach (var (position, fit) in Directory.GetFiles(Path.Combine(site.Home, "cache/gdp")).Index())
        {
            var bytes = File.ReadAllBytes(fit);
            bytes[^(1 + position)] ^= 1;
            File.WriteAllBytes(fit, (position % 3) switch { 0 => [], 1 => bytes[..(bytes.Length / 2)], _ => bytes });
        }

        var mended = await site.RunAsync(file, site.Options() with { Force = true });
        Assert.Equal(clean.Manifest.Estimated, mended.Manifest.Estimated);
        Assert.Equal(Site.TablesOf(clean.Folder), Site.TablesOf(mended.Folder));
        Assert.Equal(0, (await site.RunAsync(file, site.Options() with { Force = true })).Manifest.Estimated);
    }

    [Fact]
    public async Task A_damaged_run_is_published_again_and_a_copied_link_is_mended()
    {
        using var site = new Site();
        var file = site.Write("gdp");
        File.Delete((await site.RunAsync(file)).ReportFile);
        var latest = Path.Combine(site.Home, "runs/gdp/latest");
        File.Delete(latest);
        Directory.CreateDirectory(latest);

        Assert.Equal(RunStatus.Done, (await site.RunAsync(file)).Status);
        Assert.True(File.Exists(Path.Combine(latest, "report.html")));
    }
}
