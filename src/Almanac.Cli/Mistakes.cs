using System.CommandLine;
using System.CommandLine.Parsing;
using Almanac.Series.Settings;

namespace Almanac.Cli;

/// <summary>Says what is wrong with a command line, and what was probably meant.</summary>
internal static class Mistakes
{
    /// <summary>A misspelt flag, which the parser would take for a file's name.</summary>
    public static string? UnknownFlag(ParseResult parsed) => parsed.CommandResult.Children.OfType<ArgumentResult>()
        .SelectMany(argument => argument.Tokens.Select(token => token.Value))
        .Concat(parsed.UnmatchedTokens)
        .FirstOrDefault(text => text.StartsWith("--", StringComparison.Ordinal));

    public static string Describe(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var mistake = command is RootCommand && parsed.UnmatchedTokens is [var word, ..]
            ? $"No command '{word}'; {Spelling.Suggest(word, command.Subcommands.Select(known => known.Name))}"
            : UnknownFlag(parsed) is { } flag
            ? $"No flag '{flag}'; {Spelling.Suggest(flag, command.Options.Select(known => known.Name))}"
            : string.Join('\n', parsed.Errors.Select(error => error.Message));
        return $"{mistake}\nSee 'almanac {(command is RootCommand ? "" : command.Name + " ")}--help'.";
    }
}
