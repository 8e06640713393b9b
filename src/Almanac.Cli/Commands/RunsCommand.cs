using System.CommandLine;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series.Settings;

namespace Almanac.Cli.Commands;

internal static class RunsCommand
{
    public static Command Create(Terminal terminal)
    {
        var pipeline = new Argument<string?>("PIPELINE") { Arity = ArgumentArity.ZeroOrOne, Description = "A pipeline's name or file. Default: all" };
        var last = new Option<int>("--last") { HelpName = "N", Description = "How many runs to list", DefaultValueFactory = _ => 30 };
        var home = Flags.Home();
        var command = new Command("runs", "List runs with their status, duration and report") { pipeline, home, last };
        command.SetAction(parsed => List(Home.At(parsed.GetValue(home)), parsed.GetValue(pipeline), parsed.GetValue(last), terminal));
        return command;
    }

    private static int List(Home home, string? pipeline, int count, Terminal terminal)
    {
        var name = pipeline is null ? null : PipelineFiles.NameOf(pipeline);
        using var ledger = home.HasLedger ? Ledger.Open(home) : null;
        if (ledger?.Recent(name, count) is not { Count: > 0 } entries)
        {
            terminal.Say($"No runs{(name is null ? "" : $" of '{name}'")} in {Terminal.Shorten(home.Folder)}. Start one with 'almanac run', or name another folder with --home.");
            return ExitCode.Done;
        }

        terminal.Table(null, ["Pipeline", "Started (UTC)", "Status", "Seconds", "Origin", "Report, or why there is none"], entries.Select(IReadOnlyList<string> (entry) =>
        [
            entry.Pipeline, $"{entry.Started:yyyy-MM-dd HH:mm:ss}", Spelling.Of(entry.Status), $"{entry.Seconds:0.0}", $"{entry.Origin:O}", ReportOf(home, entry),
        ]));
        return ExitCode.Done;
    }

    private static string ReportOf(Home home, LedgerEntry entry) => entry.Published is null ? entry.Message ?? ""
        : Path.Combine(home.Runs(entry.Pipeline), entry.Published, RunFiles.Report) is var report && File.Exists(report) ? Terminal.Shorten(report)
        : "removed";
}
