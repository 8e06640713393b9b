using System.CommandLine;
using System.Runtime.InteropServices;
using Almanac.Cli.Commands;
using Almanac.Pipelines;
using Almanac.Pipelines.Running;

namespace Almanac.Cli;

/// <summary>The <c>almanac</c> command: its subcommands, and how their failures become messages and exit codes.</summary>
internal static class AlmanacCommand
{
    public static async Task<int> RunAsync(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand("Scheduled forecasts with honest real-time backtests.")
        {
            RunCommand.Create(terminal),
            ServeCommand.Create(terminal),
            ValidateCommand.Create(terminal),
            InitCommand.Create(terminal),
            IngestCommand.Create(terminal),
            VintagesCommand.Create(terminal),
            RunsCommand.Create(terminal),
            CompareCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            ReplayCommand.Create(terminal),
        };
        Examples.AddTo(root);
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction || Mistakes.UnknownFlag(parsed) is not null)
        {
            terminal.Complain(Mistakes.Describe(parsed));
            return ExitCode.BadInput;
        }

        using var stopping = new CancellationTokenSource();
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        var configuration = new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        try
        {
            return await parsed.InvokeAsync(configuration, stopping.Token);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            return ExitCode.Done;
        }
        catch (Exception error) when (!Failures.IsDefect(error))
        {
            terminal.Complain(Failures.Describe(error));
            return error is PipelineException ? ExitCode.BadInput : ExitCode.Failed;
        }

        // The first signal asks for a clean stop, and a second one ends the process at once.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !stopping.IsCancellationRequested;
            stopping.Cancel();
        }
    }
}
