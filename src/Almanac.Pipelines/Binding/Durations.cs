using System.Globalization;

namespace Almanac.Pipelines.Binding;

/// <summary>A length of clock time, written as <c>90s</c>, <c>30min</c>, <c>2h</c> or <c>1d</c>.</summary>
internal static class Durations
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(30);

    /// <exception cref="FormatException">The text is anything else, or not between a second and 30 days.</exception>
    public static TimeSpan Parse(string text)
    {
        var digits = text.TakeWhile(char.IsAsciiDigit).Count();
        var unit = text[digits..].Trim() switch { "s" => 1, "m" or "min" => 60, "h" => 3600, "d" => 86400, _ => 0L };
        return int.TryParse(text.AsSpan(0, digits), NumberStyles.None, null, out var count) && count * unit is > 0 and var seconds && seconds <= Longest.TotalSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new FormatException($"'{text}' is not a duration from 1s to 30d; write a whole number and s, min, h or d, like 90s or 2h");
    }
}
