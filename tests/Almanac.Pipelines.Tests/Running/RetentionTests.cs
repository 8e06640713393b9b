using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Almanac.Pipelines.Tests.Running;

public sealed class RetentionTests : IDisposable
{
    private readonly Site site = new(vintages: 4);
    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);

    [Theory]
    [InlineData("runs: 2", 2, 2)]
    [InlineData("max_age: 25d", 3, 1)]
    [InlineData("cache: 0d", 5, 5)]
    public async Task Old_runs_go_but_never_the_newest_nor_any_vintage(string retention, int kept, int keptForEver)
    {
        var file = site.Write("gdp", $"retention: {{ {retention} }}");
        List<string> published = [];
        for (var run = 0; run < 5; run++)
        {
            site.AddVintages();
            clock.Advance(TimeSpan.FromDays(10));
            published.Insert(0, (await site.RunAsync(file, clock: clock)).Manifest.Run);
        }

        var archive = new RunArchive(new Home(site.Home), "gdp");
        Assert.Equal(published[..kept], archive.Ids);
        clock.Advance(TimeSpan.FromDays(1000));
        await site.RunAsync(file, clock: clock);
        Assert.Equal(published[..keptForEver], archive.Ids);
        Assert.Equal(site.Vintages, (await Data.Store.VintageStore.OpenAsync(new Home(site.Home).Store("gdp", "data"))).Vintages.Count);
    }

    [Fact]
    public async Task A_fit_goes_only_when_it_is_old_and_a_whole_run_has_not_used_it()
    {
        int Fits() => Directory.GetFiles(Path.Combine(site.Home, "cache/gdp")).Length;
        await site.RunAsync(site.Write("gdp", "backtest: { every: vintage }"), clock: clock);
        var ofOneRun = Fits();
        var file = site.Write("gdp", "backtest: { every: vintage }\nhorizon: 2");
        await site.RunAsync(file, clock: clock);
        clock.Advance(TimeSpan.FromDays(31));
        await site.RunAsync(file, site.Options() with { From = new DateOnly(2005, 4, 1) }, clock);
        Assert.Equal(2 * ofOneRun, Fits());

        await site.RunAsync(file, clock: clock);
        Assert.Equal(ofOneRun, Fits());
        site.AddVintages();
        Assert.Equal(2, (await site.RunAsync(file, clock: clock)).Manifest.Estimated);
    }

    public void Dispose() => site.Dispose();
}
