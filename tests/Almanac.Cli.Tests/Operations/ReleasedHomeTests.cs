using Almanac.Testing;

namespace Almanac.Cli.Tests.Operations;

/// <summary>
/// Each folder in Fixtures holds a pipeline and the home that a release wrote for it, and is never changed. Its source had three monthly
/// vintages, whose files are gone, and it has two published runs.
/// </summary>
public sealed class ReleasedHomeTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Folders.Root, "tests", "Almanac.Cli.Tests", "Fixtures");

    private readonly Site site = new(vintages: 0);

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Fixtures).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_vintages_runs_and_ledger_open_whole(string release)
    {
        Restore(release);

        Assert.Contains("store files: 2, runs: 2", await SaidAsync("verify"));
        Assert.Matches(@"(?s)2020-01-31\D+1\.5\b.*2020-02-29\D+1\.75\b.*2020-03-31\D+2\b", await SaidAsync("vintages", "sales", "y", "--period", "2019-12"));
        Assert.Equal(2, (await SaidAsync("runs", "sales")).Split('\n').Count(line => line.Contains("report.html")));
        Assert.Matches(@"(?s)2020-02-29.*2020-03-31", await SaidAsync("compare", "sales/previous", "sales/latest"));

        // A later release may add columns, so the replay need not be identical.
        await AlmanacProcess.RunAsync(site.Files.Folder, "replay", "sales", "--home", site.Home, "--out", "again");
        Assert.True(File.Exists(site.Files["again/backtest.parquet"]));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_new_vintage_extends_its_backtest(string release)
    {
        Restore(release);
        var months = Enumerable.Range(0, 15).Select(month => $"{new DateOnly(2019, 1, 1).AddMonths(month):yyyy-MM},{month}\n");
        site.Files.Write("pipelines/data/2020-04.csv", "month,y\n" + string.Concat(months));

        var run = await Homes.RunAsync(Path.Combine(site.Pipelines, "sales.yaml"), site.Home);

        Assert.Equal([1.5, 2.5, 3.5, 14], run.Report!.Tables.Backtest.Where(row => row.Model == "last").Select(row => row.Mean));
        Assert.Equal(new DateOnly(2020, 3, 31), run.Manifest.Since);
        Assert.Equal(3, (await Homes.AssertWholeAsync(site.Home, "sales")).Runs);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_worker_starts_on_its_schedules(string release)
    {
        Restore(release);
        using var worker = new LiveProcess(site, "serve --listen none");

        await worker.Log.WaitAsync("worker_started");
        worker.Terminate();

        Assert.Equal(0, await worker.ExitAsync());
        Assert.DoesNotContain(worker.Log.All, entry => JsonLog.Text(entry, "level") == "error");
    }

    public void Dispose() => site.Dispose();

    private void Restore(string release)
    {
        Folders.Require(!OperatingSystem.IsWindows(), "Unix signals and symbolic links");
        Copy(new DirectoryInfo(Path.Combine(Fixtures, release)), site.Files.Folder);

        static void Copy(DirectoryInfo from, string to)
        {
            Directory.CreateDirectory(to);
            foreach (var entry in from.EnumerateFileSystemInfos())
            {
                var copy = Path.Combine(to, entry.Name);
                if (entry.LinkTarget is { } target)
                {
                    Directory.CreateSymbolicLink(copy, target);
                }
                else if (entry is DirectoryInfo folder)
                {
                    Copy(folder, copy);
                }
                else
                {
                    File.Copy(entry.FullName, copy);
                }
            }
        }
    }

    private async Task<string> SaidAsync(params string[] arguments)
    {
        var result = await AlmanacProcess.RunAsync(site.Files.Folder, [.. arguments, "--home", site.Home]);
        Assert.True(result.Code == 0, result.Out + result.Error);
        return result.Out;
    }
}
