using System.CommandLine;
using Almanac.Pipelines.Definition;
using Almanac.Worker.Scheduling;

namespace Almanac.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var pipelines = Flags.Pipelines();
        var command = new Command("validate", "Check pipelines, and list every problem with its file and line") { pipelines };
        command.SetAction(parsed => Validate(PipelineFiles.Named(parsed.GetValue(pipelines) ?? []), terminal));
        return command;
    }

    private static int Validate(IReadOnlyList<string> files, Terminal terminal)
    {
        var (valid, problems) = PipelineValidator.ReadAll(files, withData: true);
        foreach (var pipeline in valid)
        {
            terminal.Say($"{pipeline.File}: '{pipeline.Name}' is valid");
            if (pipeline.Settings is not { Schedule: null, After: [] })
            {
                terminal.Say($"  It runs {FireTimes.Describe(pipeline.Settings, DateTimeOffset.UtcNow, times: 3)}");
            }
        }

        foreach (var problem in problems)
        {
            terminal.Say($"{problem}");
        }

        return problems.Count == 0 ? ExitCode.Done : ExitCode.BadInput;
    }
}
