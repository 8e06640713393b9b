using System.Reflection;
using System.Text.Json;

namespace Almanac.Series.Settings;

/// <summary>How names are written for users, and what they may have meant.</summary>
internal static class Spelling
{
    /// <summary>The key, column or word for a property or enum member.</summary>
    public static string Of(MemberInfo member) =>
        member.GetCustomAttribute<SpelledAttribute>()?.Spelling ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(member.Name);

    public static string Of(Enum value) => Of(value.GetType().GetField(value.ToString())!);

    /// <summary>The end of a message about an unknown name: "did you mean 'growth'?", or else the choices.</summary>
    public static string Suggest(string written, IEnumerable<string> choices)
    {
        const int Shown = 16;
        var known = choices.Distinct().ToList();
        if (known.Count == 0)
        {
            return "there are none";
        }

        // A name may also be one word of a longer one, as London is of Europe/London.
        var longer = known.FindAll(choice => choice.Split(' ', '/').Contains(written, StringComparer.OrdinalIgnoreCase));
        return (Nearest(written, known) ?? (longer is [var only] ? only : null)) is { } nearest
            ? $"did you mean '{nearest}'?"
            : $"choose from {string.Join(", ", known.Take(Shown))}{(known.Count > Shown ? $" and {known.Count - Shown} more" : "")}";
    }

    /// <summary>The choice that a name could be a typing slip for, or null.</summary>
    public static string? Nearest(string written, IEnumerable<string> choices) =>
        choices.MinBy(choice => Distance(written, choice)) is { } nearest && Distance(written, nearest) <= Math.Max(1, (written.Length + 1) / 3) ? nearest : null;

    // Edit distance that ignores case and counts a swap of neighbours, the commonest typing slip, as one edit.
    private static int Distance(string left, string right)
    {
        const int Longest = 64;
        string a = left[..Math.Min(left.Length, Longest)].ToUpperInvariant(), b = right[..Math.Min(right.Length, Longest)].ToUpperInvariant();
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
