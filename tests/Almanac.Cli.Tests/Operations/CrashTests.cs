using System.Collections.Concurrent;
using System.Diagnostics;
using Almanac.Testing;

namespace Almanac.Cli.Tests.Operations;

[Trait("Speed", "Slow")]
public class CrashTests
{
    private const int Kills = 50;
    private const int Killed = 128 + 9;
    private const int Vintages = 24;

    [Fact]
    public async Task After_each_of_fifty_kills_the_home_is_whole_and_the_next_run_resumes_to_the_clean_result()
    {
        Folders.Require(!OperatingSystem.IsWindows(), "Unix signals");
        var histories = new[] { await History.OfAsync(hadRun: false), await History.OfAsync(hadRun: true) };
        var steps = new ConcurrentBag<string>();
        await Parallel.ForAsync(0, Kills, new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (kill, _) =>
        {
            // A kill that comes after the run has ended does not count, and is tried again sooner.
            var history = histories[kill % 2];
            var (step, share) = (kill / 2 % history.Steps.Count, new Random(kill).NextDouble());
            while (!await KillAsync(history, step, share))
            {
                (step, share) = share > 0.1 ? (step, share / 4) : (Math.Max(0, step - 1), share);
            }

            steps.Add(history.Steps[step].Name);
        });

        TestContext.Current.TestOutputHelper!.WriteLine(string.Join(", ", steps.CountBy(step => step)));
        Assert.Superset(new HashSet<string> { "ingest", "backtest", "score", "write" }, steps.ToHashSet());
        Array.ForEach(histories, history => history.Site.Dispose());
    }

    [Fact]
    public async Task On_a_full_disk_a_run_fails_cleanly_and_resumes_once_there_is_room()
    {
        Folders.Require(await UnshareAsync(Path.GetTempPath(), "mount -t tmpfs tmpfs .") == 0, "a private mount namespace (unshare), to make a small disk");
        var history = await History.OfAsync(hadRun: false);
        using var clean = history.Site;
        var pages = Directory.GetFiles(clean.Home, "*", SearchOption.AllDirectories).Where(file => !file.Contains("/latest/"))
            .Sum(file => (new FileInfo(file).Length + 4095) / 4096);
        HashSet<string> steps = [];
        foreach (var size in new[] { 1, 7, 12, pages / 3, pages * 2 / 3, pages - 12, pages - 1 })
        {
            using var site = History.Arrange(out var file);
            var code = await UnshareAsync(site.Files.Folder, $"""
                mkdir disk && mount -t tmpfs -o size={size * 4}k tmpfs disk || exit 99
                ALMANAC_DATABASE= dotnet '{Path.Combine(AppContext.BaseDirectory, "almanac.dll")}' run --home disk > out 2> log; code=$?
                cp -a disk home && exit $code
                """);
            var log = new JsonLog();
            File.ReadLines(site.Files["log"]).ToList().ForEach(line => log.Add(line));
            Assert.True(code == 1, $"With {size} pages it exited with {code}:\n{log}");
            var failure = Assert.Single(log.Named("run_failed"));
            Assert.Contains("disk space", JsonLog.Text(failure, "message"));
            Assert.False(failure.TryGetProperty("exception", out _));
            steps.Add(JsonLog.Text(failure, "step")!);
            Assert.Equal(0, (await Homes.AssertWholeAsync(site.Home)).Runs);
            await Homes.AssertResumesAsync(file, site.Home, history.Clean, history.Fits);
        }

        Assert.Superset(new HashSet<string> { "start", "backtest", "write" }, steps);
    }

    private static async Task<bool> KillAsync(History history, int step, double share)
    {
        using var site = History.Arrange(out var file);
        await (history.HadRun ? History.RunEarlierAsync(site, file) : Task.CompletedTask);
        var seen = 0;
        using var run = new LiveProcess(site, "run", onEvent: (name, process) =>
        {
            if (name is "run_started" or "step_finished" && seen++ == step)
            {
                Thread.Sleep(history.Steps[step].Length * share);
                process.Kill();
            }
        });
        var code = await run.ExitAsync();
        Assert.True(code is 0 or Killed, $"{run.Log}");
        await Homes.AssertResumesAsync(file, site.Home, history.Clean, history.Fits);
        return code == Killed;
    }

    private static async Task<int> UnshareAsync(string folder, string script)
    {
        if (!File.Exists("/usr/bin/unshare"))
        {
            return -1;
        }

        using var process = Process.Start(new ProcessStartInfo("/usr/bin/unshare", ["--map-root-user", "--mount", "sh", "-c", script]) { WorkingDirectory = folder })!;
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        return process.ExitCode;
    }

    /// <summary>A run of the real process that nothing happens to, on an empty home or on one with an earlier run, and how long its steps take.</summary>
    private sealed record History(Site Site, bool HadRun, Pipelines.Running.RunOutcome Clean, int Fits, List<(string Name, TimeSpan Length)> Steps)
    {
        public static Site Arrange(out string file)
        {
            var site = new Site(Vintages);
            file = site.Write("gdp", $"{Homes.Backtest}\nretention: {{ runs: 1 }}");
            return site;
        }

        public static async Task RunEarlierAsync(Site site, string file)
        {
            await Homes.RunAsync(file, site.Home);
            site.AddVintages(Vintages / 2);
        }

        public static async Task<History> OfAsync(bool hadRun)
        {
            var site = Arrange(out var file);
            await (hadRun ? RunEarlierAsync(site, file) : Task.CompletedTask);
            using var run = new LiveProcess(site, "run");
            Assert.Equal(0, await run.ExitAsync());
            var steps = run.Log.Named("step_finished").Select(step => (JsonLog.Text(step, "step")!, TimeSpan.FromSeconds(step.GetProperty("seconds").GetDouble())));
            return new(site, hadRun, await Homes.RunAsync(file, site.Home), (await Homes.AssertWholeAsync(site.Home)).Fits, [.. steps]);
        }
    }
}
