using System.Text.RegularExpressions;
using YamlDotNet.Core;

namespace Almanac.Pipelines.Yaml;

/// <summary>Turns the YAML parser's complaint into the likely mistake and its cure. It never quotes the line, which may hold a secret.</summary>
internal static partial class SyntaxAdvice
{
    public static (int Line, string Message) For(string text, Exception error, int lastLineRead)
    {
        var lines = text.Split('\n');
        var (first, last) = error is YamlException yaml ? ((int)yaml.Start.Line, (int)yaml.End.Line) : (lastLineRead, lastLineRead);
        first = Math.Clamp(first, 1, lines.Length);

        // The parser blames a tab on the start of the mapping that holds it.
        var tab = error.Message.Contains("tab", StringComparison.Ordinal) ? Array.FindIndex(lines, first - 1, line => line.TrimStart(' ').StartsWith('\t')) : -1;
        first = tab >= 0 ? tab + 1 : first;
        foreach (var line in new[] { first, Math.Clamp(last, 1, lines.Length), Math.Min(first + 1, lines.Length), Math.Max(first - 1, 1) })
        {
            if (Cure(lines[line - 1]) is { } cure)
            {
                return (line, $"this is not valid YAML: {cure}");
            }
        }

        var complaint = error is YamlException ? error.Message.TrimEnd('.') : "A bracket or quote is not closed";
        return (first, $"this is not valid YAML ({complaint}); check the indentation, brackets and quotes on this line and the one above");
    }

    private static string? Cure(string line) =>
        line.TrimStart(' ').StartsWith('\t') ? "the line is indented with a tab; use spaces"
        : EnvironmentInBrackets().IsMatch(line) ? "inside { } or [ ], a value with ${...} needs quotes round it"
        : ValueWithBacktick().IsMatch(line) ? "a value that starts with a backtick needs quotes round it, like \"`odd name`\""
        : line.Contains("cron: *", StringComparison.Ordinal) ? "a cron expression needs quotes round it, like \"*/30 * * * *\""
        : BackslashInQuotes().IsMatch(line) ? "a backslash inside double quotes starts an escape; use single quotes or forward slashes"
        : ColonWithoutSpace().IsMatch(line) ? "a space must follow the colon after a key"
        : null;

    [GeneratedRegex(@"(?<!\$)[\[{][^""']*\$\{", RegexOptions.None, 1000)]
    private static partial Regex EnvironmentInBrackets();

    [GeneratedRegex(@"(: |- |\[|, )`")]
    private static partial Regex ValueWithBacktick();

    [GeneratedRegex(@": ""[^""]*\\", RegexOptions.None, 1000)]
    private static partial Regex BackslashInQuotes();

    [GeneratedRegex(@"^ *\w+:[^\s]")]
    private static partial Regex ColonWithoutSpace();
}
