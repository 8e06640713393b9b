using System.CommandLine;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Storage;
using Almanac.Worker.Hosting;

namespace Almanac.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("FOLDER") { Description = "The folder of pipelines", DefaultValueFactory = _ => PipelineFiles.DefaultFolder };
        var config = new Option<string>("--config") { HelpName = "FILE", Description = $"Host settings. Default: ALMANAC_CONFIG, or {HostSettings.DefaultFile} if it exists" };
        var listen = new Option<string>("--listen") { HelpName = "IP:PORT|none", Description = "Where runs, health and metrics are served. Default: 127.0.0.1:8642" };
        var (home, threads, offline, logFormat) = (Flags.Home(), Flags.Threads(), Flags.Offline(), Flags.LogFormat());
        var command = new Command("serve", "Run each pipeline on its schedule, until stopped") { folder, home, config, listen, threads, offline, logFormat };
        command.SetAction((parsed, cancellation) =>
        {
            var read = HostSettings.Read(parsed.GetValue(config), Environment.GetEnvironmentVariable);
            var settings = read with
            {
                Listen = parsed.GetValue(listen) ?? read.Listen,
                Threads = parsed.GetValue(threads) ?? read.Threads,
                Offline = parsed.GetValue(offline) || read.Offline,
                Log = parsed.GetResult(logFormat) is null ? read.Log : read.Log with { Format = parsed.GetValue(logFormat) },
            };
            return ServeAsync(new Installation(parsed.GetRequiredValue(folder), Home.At(parsed.GetValue(home)), settings), terminal, cancellation);
        });
        return command;
    }

    private static async Task<int> ServeAsync(Installation installation, Terminal terminal, CancellationToken cancellation)
    {
        var mistake = Directory.Exists(installation.Folder)
            ? installation.Settings.Check().FirstOrDefault()?.Message
            : $"{installation.Folder}: no such folder; name the folder that holds the pipelines, or write the samples with 'almanac init'";
        if (mistake is not null)
        {
            terminal.Complain(mistake);
            return ExitCode.BadInput;
        }

        await WorkerHost.RunAsync(installation, output: null, cancellation);
        return ExitCode.Done;
    }
}
