using System.CommandLine;
using Almanac.Pipelines;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Reports;
using Almanac.Worker.Logging;
using Serilog.Extensions.Logging;

namespace Almanac.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var (pipelines, home, threads, offline, logFormat) = (Flags.Pipelines(), Flags.Home(), Flags.Threads(), Flags.Offline(), Flags.LogFormat());
        var copy = new Option<string>("--out") { HelpName = "DIR", Description = "Also copy this run's files there; with several pipelines, into a folder for each" };
        var csv = new Option<bool>("--csv") { Description = "Write a CSV beside each Parquet table" };
        var asOf = Flags.Date("--as-of", "Use nothing published later, outturns included");
        var from = Flags.Date("--from", "The backtest's first origin", start: true);
        var to = Flags.Date("--to", "The backtest's last origin");
        var force = new Option<bool>("--force") { Description = "Publish even if nothing is new" };
        var command = new Command("run", "Ingest, estimate, forecast, extend the backtest, score and publish")
        {
            pipelines, home, copy, csv, asOf, from, to, threads, offline, force, logFormat,
        };
        command.SetAction((parsed, cancellation) =>
        {
            var options = new RunOptions(Home.At(parsed.GetValue(home)))
            {
                Out = parsed.GetValue(copy),
                Csv = parsed.GetValue(csv),
                AsOf = parsed.GetValue(asOf),
                From = parsed.GetValue(from),
                To = parsed.GetValue(to),
                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                Offline = parsed.GetValue(offline),
                Force = parsed.GetValue(force),
            };
            return RunAllAsync(PipelineFiles.Named(parsed.GetValue(pipelines) ?? []), options, parsed.GetValue(logFormat), terminal, cancellation);
        });
        return command;
    }

    private static async Task<int> RunAllAsync(IReadOnlyList<string> files, RunOptions options, LogFormat format, Terminal terminal, CancellationToken cancellation)
    {
        if (options.From > options.To)
        {
            terminal.Complain($"--to ({options.To:O}) comes before --from ({options.From:O}); swap them.");
            return ExitCode.BadInput;
        }

        var (pipelines, problems) = PipelineValidator.ReadAll(files, withData: false);
        foreach (var problem in problems)
        {
            terminal.Complain($"{problem}");
        }

        await using var serilog = Logs.Create(format);
        using var loggers = new SerilogLoggerFactory(serilog);
        var runner = new PipelineRunner(loggers.CreateLogger(Logs.Own), TimeProvider.System);
        var code = problems.Count > 0 ? ExitCode.BadInput : ExitCode.Done;
        foreach (var pipeline in pipelines)
        {
            var own = files.Count > 1 && options.Out is not null ? options with { Out = Path.Combine(options.Out, pipeline.Name) } : options;
            code = ExitCode.Worse(code, await RunOneAsync(runner, pipeline, own, terminal, cancellation));
        }

        return code;
    }

    private static async Task<int> RunOneAsync(PipelineRunner runner, Pipeline pipeline, RunOptions options, Terminal terminal, CancellationToken cancellation)
    {
        RunOutcome outcome;
        try
        {
            outcome = await runner.RunAsync(pipeline, options, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return error is PipelineException ? ExitCode.BadInput : ExitCode.Failed; // The runner has logged it.
        }

        if (outcome.Report is { } report)
        {
            TerminalReport.Write(report, terminal.Out, terminal.Styled, terminal.Width);
        }
        else
        {
            terminal.Say($"{pipeline.Name}: no new data since run {outcome.Manifest.Run}, whose summary.md follows.\n");
            terminal.Say(await File.ReadAllTextAsync(Path.Combine(outcome.Folder, RunFiles.Summary), cancellation));
        }

        terminal.Say($"Report: {Terminal.Shorten(outcome.ReportFile)}\n");
        return outcome.Degraded ? ExitCode.Degraded : ExitCode.Done;
    }
}
