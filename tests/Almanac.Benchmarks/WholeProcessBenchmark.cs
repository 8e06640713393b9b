using System.Diagnostics;
using Almanac.Testing;

namespace Almanac.Benchmarks;

/// <summary>The published product from the start of its process to the end, each time with an empty home unless a row says otherwise.</summary>
internal sealed class WholeProcessBenchmark : IBenchmark
{
    private const int Runs = 3;

    public string Name => "whole-process";

    public async Task RunAsync(TextWriter output)
    {
        if (Environment.GetEnvironmentVariable("ALMANAC") is not { } almanac)
        {
            await output.WriteLineAsync("Skipped: set ALMANAC to the path of a published `almanac`.");
            return;
        }

        List<(string Name, double Seconds)> times = [];
        for (var run = 0; run < Runs; run++)
        {
            using var scratch = new Scratch();
            async Task TimeAsync(string name, string data, params string[] arguments) =>
                times.Add((name, await SecondsAsync(almanac, data, scratch["home"], arguments)));
            await TimeAsync("`--version`", "", "--version");
            await TimeAsync("`--help`", "", "--help");
            await TimeAsync("The two sample pipelines", "", "run");
            await TimeAsync("The same with no new data", "", "run");
            await TimeAsync("Twelve pooled and combined models, 14 countries, 26 origins", Folders.Reference,
                "run", Path.Combine(Folders.Shared, "acceptance", "cases", "pooled-variants", "pipeline.yaml"), "--csv");

            var addNewest = WithoutNewestVintage(scratch["data"]);
            string[] flagship = ["run", "pipelines/online/us-gdp.yaml", "--offline", "--as-of"];
            await TimeAsync("`us-gdp` from 2002, with ingestion", scratch["data"], [.. flagship, "2021-11-30"]);
            addNewest();
            await TimeAsync("Its next night, with one new vintage", scratch["data"], [.. flagship, "2021-12-31"]);
        }

        var best = times.GroupBy(time => time.Name, (name, all) => (Name: name, Seconds: all.Min(time => time.Seconds))).ToList();
        await output.WriteLineAsync($"| Command | Seconds, best of {Runs} | Times `--version` |\n|---|--:|--:|");
        best.ForEach(one => output.WriteLine($"| {one.Name} | {one.Seconds:0.00} | {one.Seconds / best[0].Seconds:0} |"));
    }

    // Lays out the flagship's data, and returns what adds the vintage that was held back.
    private static Action WithoutNewestVintage(string folder)
    {
        var vintages = Directory.CreateDirectory(Path.Combine(folder, "fred-md")).FullName;
        Directory.CreateSymbolicLink(Path.Combine(folder, "rtdsm"), Path.Combine(Folders.Reference, "rtdsm"));
        void Link(string file) => File.CreateSymbolicLink(Path.Combine(vintages, Path.GetFileName(file)), file);
        var newest = Path.Combine(Folders.Reference, "fred-md", "2021-12.csv");
        Directory.GetFiles(Path.Combine(Folders.Reference, "fred-md")).Where(file => file != newest).ToList().ForEach(Link);
        return () => Link(newest);
    }

    private static async Task<double> SecondsAsync(string almanac, string data, string home, string[] arguments)
    {
        var start = new ProcessStartInfo(almanac, arguments)
        {
            WorkingDirectory = Folders.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DATA"] = data, ["ALMANAC_HOME"] = home },
        };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException(printed[1]);
    }
}
