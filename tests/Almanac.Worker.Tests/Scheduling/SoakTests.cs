using System.Diagnostics;
using Almanac.Pipelines.Storage;
using Almanac.Testing;

namespace Almanac.Worker.Tests.Scheduling;

// Memory is the whole process's, so nothing may run beside this.
[CollectionDefinition(nameof(SoakTests), DisableParallelization = true)]
[Collection(nameof(SoakTests))]
[Trait("Speed", "Slow")]
public class SoakTests
{
    private const int Runs = 1000;
    private const int WarmUp = 200;

    [Fact]
    public async Task A_thousand_nightly_runs_leave_memory_handles_and_disk_flat()
    {
        using var site = new Site();
        var clock = RunningWorker.Clock();
        string Keys(int horizon) => $"schedule: {{ cron: \"0 12 * * *\" }}\nhorizon: {horizon}\nbacktest: {{ every: vintage }}\nretention: {{ runs: 3, cache: 0d }}";
        site.Write("gdp", Keys(1));
        await using var worker = await RunningWorker.StartAsync(site, clock, RunningWorker.Quick with { ReloadEvery = TimeSpan.FromSeconds(1) });
        var (published, early) = (0, (Bytes: 0L, Handles: 0));
        for (var night = 1; night <= Runs; night++)
        {
            // A new vintage each month, and now and then an edit.
            site.AddVintages(night % 30 == 0 ? 1 : 0);
            _ = night % 30 == 15 ? site.Write("gdp", Keys(2 - (night / 30 % 2))) : null;
            clock.Advance(TimeSpan.FromDays(1));
            await worker.Log.UntilAsync(() => worker.Log.Named("run_published").Count + worker.Log.Named("run_unchanged").Count == 1, $"night {night}");
            published += worker.Log.Named("run_published").Count;
            Assert.DoesNotContain(worker.Log.All, entry => JsonLog.Text(entry, "level") == "error");
            worker.Log.Clear();
            early = night == WarmUp ? InUse() : early;
        }

        var late = InUse();
        TestContext.Current.TestOutputHelper!.WriteLine($"After {WarmUp} runs: {early}. After {Runs}: {late}.");
        Assert.True(late.Bytes - early.Bytes < (Runs - WarmUp) * 1024, $"The heap grew from {early.Bytes:N0} to {late.Bytes:N0} bytes, over 1 kB a run.");
        Assert.InRange(late.Handles - early.Handles, int.MinValue, 20);
        Assert.Equal(1 + (Runs / 15), published);
        using var ledger = Ledger.Open(new Home(site.Home));
        Assert.Equal(Runs, ledger.Recent("gdp", 2 * Runs).Count);
        var audit = await HomeAudit.OfAsync(new Home(site.Home), "gdp", TestContext.Current.CancellationToken);
        Assert.Equal(3, audit.Runs);

        // Two models at each vintage and once in detail, and the regression's news for the last four months.
        Assert.InRange(audit.Fits, site.Vintages, (2 * (site.Vintages + 1)) + 4);
    }

    private static (long Bytes, int Handles) InUse()
    {
        // An aggressive collection also empties the shared array pools, which only cache.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        GC.WaitForPendingFinalizers();
        using var process = Process.GetCurrentProcess();
        return (GC.GetTotalMemory(forceFullCollection: true), process.HandleCount);
    }
}
