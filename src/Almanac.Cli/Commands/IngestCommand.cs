using System.CommandLine;
using Almanac.Data;
using Almanac.Data.Ingestion;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Cli.Commands;

internal static class IngestCommand
{
    public static Command Create(Terminal terminal)
    {
        var (pipelines, home, offline) = (Flags.Pipelines(), Flags.Home(), Flags.Offline());
        var accept = new Option<bool>("--accept") { Description = "Take in the vintages that were set aside for failing their checks" };
        var command = new Command("ingest", "Only bring the sources up to date") { pipelines, home, offline, accept };
        command.SetAction(async (parsed, cancellation) =>
        {
            var options = new RunOptions(Home.At(parsed.GetValue(home))) { Offline = parsed.GetValue(offline), AcceptSetAside = parsed.GetValue(accept) };
            var (valid, problems) = PipelineValidator.ReadAll(PipelineFiles.Named(parsed.GetValue(pipelines) ?? []), withData: false);
            var code = problems.Count > 0 ? ExitCode.BadInput : ExitCode.Done;
            terminal.Complain(problems.Select(problem => $"{problem}"));
            foreach (var pipeline in valid)
            {
                code = ExitCode.Worse(code, await ReportAsync(pipeline, options, terminal, cancellation));
            }

            return code;
        });
        return command;
    }

    /// <summary>Ingests under the pipeline's lock, and shows the warnings.</summary>
    public static async Task<IReadOnlyDictionary<string,
        IngestResult>> IngestAsync(Pipeline pipeline, RunOptions options, Terminal terminal, CancellationToken cancellation)
    {
        using var held = await PipelineLock.AcquireAsync(options.Home, pipeline.Name, () =>
            terminal.Complain($"Waiting for another run of '{pipeline.Name}' to end."), cancellation);
        var log = new RunLog(NullLogger.Instance, TimeProvider.System, pipeline.Name);
        var sources = await Ingestion.RunAsync(pipeline, options, log, TimeProvider.System, cancellation);
        terminal.Complain(log.Warnings.Select(warning => $"Warning: {warning.Message}"));
        return sources;
    }

    private static async Task<int> ReportAsync(Pipeline pipeline, RunOptions options, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            var sources = await IngestAsync(pipeline, options, terminal, cancellation);
            terminal.Table(pipeline.Name, ["Source", "Series", "Vintages", "Newest", "New"], sources.Select(IReadOnlyList<string> (source) =>
            [
                source.Key, $"{source.Value.History.SeriesNames.Count}", $"{source.Value.History.Vintages.Count}", $"{source.Value.History.Vintages[^1]:O}",
                source.Value.NewVintages.Count == 0 ? "none" : VintageGate.Some(source.Value.NewVintages.Reverse().Select(date => $"{date:O}")),
            ]));
            return sources.Values.Any(source => source.Unreachable) ? ExitCode.Degraded : ExitCode.Done;
        }
        catch (Exception error) when (!Failures.IsDefect(error))
        {
            terminal.Complain(Failures.Describe(error));
            return ExitCode.Failed;
        }
    }
}
