using System.CommandLine;
using Almanac.Series;
using Almanac.Worker.Logging;

namespace Almanac.Cli.Commands;

/// <summary>Flags and arguments that several commands take.</summary>
internal static class Flags
{
    public static Option<string> Home() => new("--home") { HelpName = "DIR", Description = "The folder for state and results. Default: ALMANAC_HOME, or ./.almanac" };

    public static Option<bool> Offline() => new("--offline") { Description = "Download nothing" };

    public static Option<LogFormat> LogFormat() => new("--log-format") { HelpName = "text|json", Description = "Default: text on a terminal, otherwise JSON" };

    public static Argument<string[]> Pipelines() => new("PIPELINE")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "Pipeline files, folders, or names of files in pipelines/. Default: pipelines/*.yaml",
    };

    public static Option<int?> Threads() => new("--threads")
    {
        HelpName = "N",
        Description = "Threads to compute on. Default: one for each core",
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, out var threads) || threads is < 1 or > 1024)
            {
                result.AddError($"--threads is '{result.Tokens[0].Value}', but must be a whole number from 1 to 1024.");
            }

            return threads;
        },
    };

    /// <summary>A date; a longer period stands for its last day, or for its first if <paramref name="start"/>.</summary>
    public static Option<DateOnly?> Date(string name, string description, bool start = false) => new(name)
    {
        HelpName = "DATE",
        Description = description,
        CustomParser = result =>
        {
            if (Period.TryParse(result.Tokens[0].Value, out var period))
            {
                return start ? period.Start : period.End;
            }

            result.AddError($"{name} is '{result.Tokens[0].Value}', but must be a date like 2019-12-31.");
            return null;
        },
    };
}
