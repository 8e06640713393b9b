using System.CommandLine;
using Almanac.Pipelines;
using Almanac.Pipelines.Comparison;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Almanac.Worker.Logging;
using Serilog.Extensions.Logging;

namespace Almanac.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        var run = new Argument<string>("RUN") { Description = "A run's folder or id, or PIPELINE/ID, PIPELINE/latest or PIPELINE/previous" };
        var copy = new Option<string>("--out") { HelpName = "DIR", Description = "Keep the tables there" };
        var csv = new Option<bool>("--csv") { Description = "Write a CSV beside each Parquet table" };
        var (home, threads, logFormat) = (Flags.Home(), Flags.Threads(), Flags.LogFormat());
        var command = new Command("replay", "Compute a past run again from its manifest, and compare the tables") { run, home, copy, csv, threads, logFormat };
        command.SetAction(async (parsed, cancellation) =>
        {
            var options = new RunOptions(Home.At(parsed.GetValue(home)))
            {
                Out = parsed.GetValue(copy),
                Csv = parsed.GetValue(csv),
                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
            };
            return await ReplayAsync(parsed.GetRequiredValue(run), options, parsed.GetValue(logFormat), terminal, cancellation);
        });
        return command;
    }

    private static async Task<int> ReplayAsync(string name, RunOptions options, LogFormat format, Terminal terminal, CancellationToken cancellation)
    {
        ComparedRun run;
        try
        {
            run = ComparedRun.Find(name, options.Home);
        }
        catch (InputException unknown)
        {
            terminal.Complain(unknown.Message);
            return ExitCode.BadInput;
        }

        if (options.Out is null ? options.Csv : File.Exists(Path.Combine(options.Out, Manifest.FileName)))
        {
            terminal.Complain(options.Out is null ? "--csv needs a folder; add --out DIR." : $"{options.Out} holds a published run; choose another folder for --out.");
            return ExitCode.BadInput;
        }

        await using var serilog = Logs.Create(format);
        using var loggers = new SerilogLoggerFactory(serilog);
        var temporary = options.Out is null ? Directory.CreateTempSubdirectory("almanac-replay-") : null;
        try
        {
            var tables = await Replay.RunAsync(run.Folder, options with { Out = options.Out ?? temporary!.FullName }, loggers.CreateLogger(Logs.Own), cancellation);
            return Report(run.Manifest, tables, terminal);
        }
        finally
        {
            temporary?.Delete(recursive: true);
        }
    }

    private static int Report(Manifest run, IReadOnlyList<ReplayedTable> tables, Terminal terminal)
    {
        var different = tables.Where(table => table.Difference is not null).ToList();
        if (different.Count == 0)
        {
            terminal.Say($"{run.Pipeline}: run {run.Run} is reproduced. All {tables.Count} tables are identical, timings apart.");
            return ExitCode.Done;
        }

        terminal.Say($"{run.Pipeline}: run {run.Run} is NOT reproduced. It was made by Almanac {run.Version}, and this is {Product.Version}.");
        different.ForEach(table => terminal.Say($"  {table.Name} {table.Difference}"));
        return ExitCode.Failed;
    }
}
