using Almanac.Pipelines.Storage;
using Almanac.Testing;

namespace Almanac.Cli.Tests.Operations;

[Trait("Speed", "Slow")]
public sealed class ClusterTests : IDisposable
{
    private readonly PostgresServer postgres = new();
    private readonly Site site = new(vintages: 60);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_backtest_outlives_a_node_killed_in_its_middle_and_gives_the_tables_of_one_node_alone(bool killTheLeader)
    {
        var signal = site.Write("signal");
        var file = site.Write("gdp", $"{Homes.Backtest}\nafter: signal", Homes.SlowModels);
        site.Files.Write("config/almanac.yaml", "listen: none\nthreads: 1\nfailover: 6s\nreload_every: 1s");
        LiveProcess? victim = null;
        void KillInAPart(string name, LiveProcess node)
        {
            if (name == "part_started" && node.Log.Named("backtest_shared").Count > 0 == killTheLeader && Interlocked.CompareExchange(ref victim, node, null) is null)
            {
                node.Kill();
            }
        }

        using var one = new LiveProcess(site, "serve", postgres.ConnectionString, KillInAPart);
        using var other = new LiveProcess(site, "serve", postgres.ConnectionString, KillInAPart);
        await Task.WhenAll(one.Log.WaitAsync("worker_started"), other.Log.WaitAsync("worker_started"));

        // Which node takes a part is a race, so should the chosen one get none, the backtest is run afresh.
        var (home, firings) = (new Home(site.Home) { Database = postgres.ConnectionString }, 0);
        while (victim is null)
        {
            Assert.InRange(++firings, 1, 5);
            if (firings > 1)
            {
                Directory.Delete(home.Cache("gdp"), recursive: true);
                site.AddVintages();
            }

            await Homes.RunAsync(signal, site.Home);
            await one.Log.UntilAsync(() => one.Log.Named("run_published").Count + other.Log.Named("run_published").Count == firings, "the backtest");
        }

        var survivor = victim == one ? other : one;
        survivor.Terminate();
        Assert.Equal(0, await survivor.ExitAsync());
        Assert.NotEmpty(survivor.Log.Named("part_finished"));
        Assert.Equal(firings, (await Homes.AssertWholeAsync(site.Home)).Runs);
        Assert.Equal(Site.TablesOf((await Homes.RunAsync(file, site.Files["alone"])).Folder), Site.TablesOf(Path.Combine(home.Runs("gdp"), "latest")));
        using var ledger = Ledger.Open(home);
        Assert.Equal(killTheLeader, ledger.Recent("gdp", 20).Any(attempt => attempt.Status == RunStatus.Interrupted));
    }

    public void Dispose()
    {
        postgres.Dispose();
        site.Dispose();
    }
}
