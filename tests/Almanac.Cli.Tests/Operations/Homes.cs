using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Cli.Tests.Operations;

/// <summary>What must hold of a home after any mishap.</summary>
internal static class Homes
{
    public const string Backtest = "backtest: { every: vintage }\nscoring: { benchmark: walk }";

    /// <summary>A model that takes long enough over each origin to be caught in the middle of a backtest.</summary>
    public const string SlowModels = Site.Models + """

          cycle: { type: arima, target: y, order: [2, 0, 2] }
          both: { type: combination, of: [ar, cycle] }
        """;

    public static Task<RunOutcome> RunAsync(string file, string home) =>
        new PipelineRunner(NullLogger.Instance, TimeProvider.System).RunAsync(PipelineReader.Read(file), new RunOptions(new Home(home)), TestContext.Current.CancellationToken);

    /// <summary>The store is whole, and all that can be seen among the runs is a complete run.</summary>
    public static async Task<HomeAudit> AssertWholeAsync(string home, string pipeline = "gdp")
    {
        var audit = await HomeAudit.OfAsync(new Home(home), pipeline, TestContext.Current.CancellationToken);
        Assert.Empty(audit.Faults);
        Assert.Equal(0, audit.DamagedFits);
        var runs = new Home(home).Runs(pipeline);
        Assert.All(Directory.Exists(runs) ? Directory.GetFileSystemEntries(runs) : [], run => Assert.Contains("report.html", Manifest.Read(run).Files.Keys));
        return audit;
    }

    /// <summary>The next run estimates nothing that was finished, and gives the tables of a run that nothing happened to.</summary>
    public static async Task AssertResumesAsync(string file, string home, RunOutcome clean, int cleanFits)
    {
        var before = await AssertWholeAsync(home);
        var resumed = await RunAsync(file, home);
        Assert.Equal(Site.TablesOf(clean.Folder), Site.TablesOf(Path.Combine(home, "runs/gdp/latest")));
        Assert.InRange(resumed.Report is null ? 0 : resumed.Manifest.Estimated, 0, cleanFits - before.Fits);
        await AssertWholeAsync(home);
        using var ledger = Ledger.Open(new Home(home));
        Assert.DoesNotContain(ledger.Recent(null, 10), attempt => attempt.Status == RunStatus.Running);
    }
}
