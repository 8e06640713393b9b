using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Almanac.Worker.Hosting;

namespace Almanac.Worker.Tests.Cluster;

[Trait("Speed", "Slow")]
public sealed class ClusterTests : IDisposable
{
    // The test's clock jumps by hours, during which no node checks in.
    private static readonly HostSettings Patient = RunningWorker.Quick with { Failover = TimeSpan.FromDays(9) };

    private readonly PostgresServer postgres = new();
    private readonly Site site = new();

    private Home Home => new(site.Home) { Database = postgres.ConnectionString };

    [Fact]
    public async Task Two_nodes_publish_each_firing_once()
    {
        const int Firings = 8;
        var clock = RunningWorker.Clock();
        site.Write("gdp", "schedule: { cron: \"0 * * * *\" }");
        var nodes = await Task.WhenAll(
            RunningWorker.StartAsync(site, clock, Patient, postgres.ConnectionString), RunningWorker.StartAsync(site, clock, Patient, postgres.Address));
        int Count(string name) => nodes.Sum(node => node.Log.Named(name).Count);
        await using (nodes[0])
        await using (nodes[1])
        {
            for (var firing = 1; firing <= Firings; firing++)
            {
                site.AddVintages();
                clock.Advance(TimeSpan.FromHours(1));
                await nodes[0].Log.UntilAsync(() => Count("run_published") >= firing, $"firing {firing}");
            }
        }

        Assert.Equal((Firings, Firings), (Count("run_triggered"), new RunArchive(Home, "gdp").Ids.Count));
        using var ledger = Ledger.Open(Home);
        Assert.Equal(Enumerable.Repeat(RunStatus.Done, Firings), ledger.Recent("gdp", 100).Select(attempt => attempt.Status));
        Assert.False(File.Exists(Home.Ledger));
    }

    [Fact]
    public void A_pipeline_is_locked_across_nodes_until_its_holder_goes()
    {
        using var other = Ledger.Open(Home);
        using (var holder = Ledger.Open(Home))
        {
            Assert.True(holder.TryLock("gdp"));
            Assert.Equal((false, true), (other.TryLock("gdp"), other.TryLock("prices")));
        }

        Assert.True(SpinWait.SpinUntil(() => other.TryLock("gdp"), TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public async Task A_run_that_loses_the_database_and_so_its_lock_does_not_publish()
    {
        var clock = RunningWorker.Clock();
        site.Write("gdp", "schedule: { cron: \"0 * * * *\" }");
        await using var worker = await RunningWorker.StartAsync(site, clock, Patient, postgres.ConnectionString);
        worker.OnEvent = (name, _) =>
        {
            if (name == "backtest_finished")
            {
                worker.OnEvent = null;
                postgres.Stop();
                postgres.Start();
            }
        };
        clock.Advance(TimeSpan.FromHours(1));
        await worker.Log.WaitAsync("run_failed");
        Assert.Empty(new RunArchive(Home, "gdp").Ids);

        await worker.Log.UntilAsync(
            () =>
            {
                clock.Advance(TimeSpan.FromSeconds(1));
                return worker.Log.Named("run_published").Count > 0;
            },
            "a run after the database is back");
        Assert.DoesNotContain(PostgresServer.Password, $"{worker.Log}");
    }

    public void Dispose()
    {
        postgres.Dispose();
        site.Dispose();
    }
}
