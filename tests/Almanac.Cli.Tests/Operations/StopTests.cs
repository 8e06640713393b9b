using Almanac.Testing;

namespace Almanac.Cli.Tests.Operations;

[Trait("Speed", "Slow")]
public sealed class StopTests : IDisposable
{
    private readonly Site site = new(vintages: 60);

    public StopTests() => Folders.Require(!OperatingSystem.IsWindows(), "Unix signals");

    [Theory]
    [InlineData("run gdp", true)]
    [InlineData("serve --listen 127.0.0.1:0", true)]
    [InlineData("serve --listen none", false)]
    public async Task A_run_that_is_stopped_keeps_its_fits_and_is_finished_at_the_next_start(string command, bool gently)
    {
        site.Write("gdp", $"{Homes.Backtest}\nafter: signal", Homes.SlowModels);
        await Homes.RunAsync(site.Write("signal"), site.Home);
        var cache = Path.Combine(site.Home, "cache/gdp");
        using (var first = new LiveProcess(site, $"{command} --threads 1"))
        {
            await first.Log.UntilAsync(() => Directory.Exists(cache) && Directory.GetFiles(cache, "*.fit").Length > 0, "the first fit");
            (gently ? first.Terminate : (Action)first.Kill)();
            Assert.Equal((gently ? 0 : 137, ""), (await first.ExitAsync(), first.Complaints));
            Assert.DoesNotContain(first.Log.All, entry => JsonLog.Text(entry, "level") == "error");
            Assert.Equal(gently ? 1 : 0, first.Log.Named("run_interrupted").Count);
        }

        var kept = await Homes.AssertWholeAsync(site.Home);
        using var second = new LiveProcess(site, command);
        await second.Log.WaitAsync("run_published");
        var whole = await Homes.AssertWholeAsync(site.Home);
        Assert.Equal((0, 1), (kept.Runs, whole.Runs));
        Assert.InRange(second.Log.Named("backtest_finished")[0].GetProperty("estimated").GetInt32(), 1, whole.Fits - kept.Fits);
    }

    public void Dispose() => site.Dispose();
}
