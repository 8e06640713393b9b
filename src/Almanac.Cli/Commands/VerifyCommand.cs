using System.CommandLine;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Storage;
using Almanac.Series.Settings;

namespace Almanac.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var pipelines = new Argument<string[]>("PIPELINE") { Arity = ArgumentArity.ZeroOrMore, Description = "Pipelines' names or files. Default: all in the home" };
        var home = Flags.Home();
        var command = new Command("verify", "Check stored vintages, published runs and cached fits against their hashes") { pipelines, home };
        command.SetAction((parsed, cancellation) => VerifyAsync(Home.At(parsed.GetValue(home)), parsed.GetValue(pipelines) ?? [], terminal, cancellation));
        return command;
    }

    private static async Task<int> VerifyAsync(Home home, string[] asked, Terminal terminal, CancellationToken cancellation)
    {
        home.RequireKnownFormat();
        var known = HomeAudit.PipelinesIn(home);
        var names = asked.Length == 0 ? known : [.. asked.Select(PipelineFiles.NameOf)];
        var unknown = names.Except(known).FirstOrDefault();
        if (known.Count == 0 || unknown is not null)
        {
            terminal.Complain(known.Count == 0
                ? $"{Terminal.Shorten(home.Folder)} holds nothing to verify; name another folder with --home."
                : $"No pipeline '{unknown}' in {Terminal.Shorten(home.Folder)}; {Spelling.Suggest(unknown!, known)}");
            return ExitCode.BadInput;
        }

        var faults = 0;
        foreach (var name in names)
        {
            var audit = await HomeAudit.OfAsync(home, name, cancellation);
            var verdict = audit.Faults.Count == 0 ? "whole" : "DAMAGED";
            var refits = audit.DamagedFits == 0 ? "" : $", of which {audit.DamagedFits} damaged and to be estimated again";
            terminal.Say($"{name}: {verdict}. Checked store files: {audit.Commits}, runs: {audit.Runs}, cached fits: {audit.Fits}{refits}.");
            audit.Faults.ToList().ForEach(fault => terminal.Say($"  {fault}"));
            faults += audit.Faults.Count;
        }

        if (faults > 0)
        {
            terminal.Say("Restore these files from a backup. 'almanac replay RUN --out DIR' makes a run's tables again from a whole store.");
        }

        return faults == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
