using System.Text.RegularExpressions;

namespace Almanac.Pipelines.Yaml;

/// <summary><c>${NAME}</c> and <c>${NAME:-default}</c> inside a value. <c>$${</c> writes a plain <c>${</c>.</summary>
internal static partial class EnvironmentValues
{
    /// <exception cref="FormatException">A value is not set and has no default, or the syntax is off.</exception>
    public static string Expand(string text, Func<string, string?> environment) => !text.Contains("${", StringComparison.Ordinal) ? text : Placeholder().Replace(text, match =>
    {
        if (match.Value == "$${")
        {
            return "${";
        }

        if (match.Groups["name"] is not { Success: true, Value: var name })
        {
            throw new FormatException("'${' starts an environment value; write it as ${NAME} or ${NAME:-default}");
        }

        var value = environment(name);
        return match.Groups["default"] is { Success: true } fallback && string.IsNullOrEmpty(value)
            ? Expand(fallback.Value, environment)
            : value ?? throw new FormatException($"the environment variable {name} is not set; set it, or give a default as in ${{{name}:-value}}");
    });

    [GeneratedRegex(@"\$\$\{|\$\{(?<name>[A-Za-z_][A-Za-z0-9_]*)(?::-(?<default>(?:[^{}]|\{[^{}]*\})*))?\}|\$\{")]
    private static partial Regex Placeholder();
}
