using System.CommandLine;
using Almanac.Pipelines.Comparison;
using Almanac.Pipelines.Storage;
using Almanac.Reports;
using Almanac.Series;

namespace Almanac.Cli.Commands;

internal static class CompareCommand
{
    private const int RowsShown = 15;

    public static Command Create(Terminal terminal)
    {
        var first = new Argument<string>("RUN_A") { Description = "A run's folder or id, or PIPELINE/ID, PIPELINE/latest or PIPELINE/previous" };
        var second = new Argument<string>("RUN_B") { Description = "The run to compare it with" };
        var all = new Option<bool>("--all") { Description = $"List every difference, not only the first {RowsShown} of each kind" };
        var homeFlag = Flags.Home();
        var command = new Command("compare", "Show what differs between two runs in settings, data, forecasts and scores") { first, second, homeFlag, all };
        command.SetAction(async (parsed, cancellation) =>
        {
            var home = Home.At(parsed.GetValue(homeFlag));
            ComparedRun a, b;
            try
            {
                (a, b) = (ComparedRun.Find(parsed.GetRequiredValue(first), home), ComparedRun.Find(parsed.GetRequiredValue(second), home));
            }
            catch (InputException unknown)
            {
                terminal.Complain(unknown.Message);
                return ExitCode.BadInput;
            }

            Difference[] differences =
            [
                SettingsDifference.Of(a.Manifest, b.Manifest),
                .. await DataDifference.OfAsync(a, b, home),
                await ResultsDifference.ForecastsAsync(a, b, cancellation),
                await ResultsDifference.ScoresAsync(a, b, cancellation),
            ];
            terminal.Say($"A: {Describe(a.Manifest)}\nB: {Describe(b.Manifest)}");
            Show(differences, parsed.GetValue(all) ? int.MaxValue : RowsShown, terminal);
            return ExitCode.Done;
        });
        return command;
    }

    private static string Describe(Manifest run) => $"{run.Pipeline}/{run.Run}, with the origin {run.Origin:O}";

    private static void Show(Difference[] differences, int rows, Terminal terminal)
    {
        foreach (var (sentence, table) in differences)
        {
            terminal.Say($"\n{sentence}");
            if (table is { Rows.Count: > 0 })
            {
                var more = table.Rows.Count > rows ? $"And {table.Rows.Count - rows:N0} more; --all lists them." : null;
                TerminalTable.Write(terminal.Out, terminal.Styled, terminal.Width, table with { Rows = [.. table.Rows.Take(rows)], Note = more });
            }
        }
    }
}
