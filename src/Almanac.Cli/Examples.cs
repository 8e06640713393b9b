using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Almanac.Cli;

/// <summary>Adds examples below the help: all of them for <c>almanac --help</c>, and a command's own for that command.</summary>
internal sealed class Examples(HelpAction help) : SynchronousCommandLineAction
{
    private static readonly (string Line, string Does)[] All =
    [
        ("init", "write the sample pipelines and their data"),
        ("init sales.xlsx", "write a pipeline for your own file"),
        ("run", "run every pipeline in pipelines/"),
        ("run pipelines/gdp.yaml --csv --out results", "also write CSV, and copy the files"),
        ("run gdp --as-of 2016-06-30", "forecast with what was known that day"),
        ("validate", "check the pipelines and show their next runs"),
        ("serve", "run each pipeline on its schedule"),
        ("serve /srv/pipelines --listen 0.0.0.0:8642", "also show its pages to other machines"),
        ("ingest gdp", "only bring the sources up to date"),
        ("vintages gdp GDPC1", "show how a series was revised"),
        ("runs gdp", "list a pipeline's runs"),
        ("compare gdp/previous gdp/latest", "show what differs between two runs"),
        ("verify", "check all that is stored against its hashes"),
        ("replay gdp", "compute its newest run again, and compare"),
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new Examples((HelpAction)option.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var code = help.Invoke(parseResult);
        var (command, output) = (parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        output.WriteLine("Examples:");
        foreach (var (line, does) in All)
        {
            if (command is RootCommand || line.Split(' ')[0] == command.Name)
            {
                output.WriteLine($"  almanac {line,-44} {does}");
            }
        }

        return code;
    }
}
