using Almanac.Series;

namespace Almanac.Reports.Text;

/// <summary>Small pieces of English.</summary>
internal static class Words
{
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>"a, b and c", or "a, b and 5 more" beyond <paramref name="most"/>.</summary>
    public static string List(IEnumerable<string> items, int most = 4) => items.ToList() switch
    {
        var all when all.Count > most => $"{string.Join(", ", all.Take(most - 1))} and {all.Count - most + 1} more",
        [.. var first, var last] when first.Count > 0 => $"{string.Join(", ", first)} and {last}",
        var all => string.Concat(all),
    };

    public static string Date(DateOnly day) => day.ToString("d MMM yyyy");

    /// <summary>A name from a table, such as <c>ljung_box</c>, as words.</summary>
    public static string Spaced(string name) => name.Replace('_', ' ');

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Sentence(string text) => Capital(text) + (text.EndsWith('.') ? "" : ".");

    public static string Unit(string unit) => unit == Panel.NoUnit ? "All units" : unit;

    /// <summary>The text, or as many of its first words as fit.</summary>
    public static string Clipped(string text, int length) =>
        text.Length <= length ? text : $"{text[..Math.Max(length / 2, text.LastIndexOf(' ', length))]} ...";

    public static string Noun(this Frequency frequency) => frequency switch
    {
        Frequency.Annual => "year",
        Frequency.Quarterly => "quarter",
        Frequency.Monthly => "month",
        Frequency.Weekly => "week",
        _ => "day",
    };

    /// <summary>The sentences that there are, as one paragraph.</summary>
    public static string Sentences(params IEnumerable<string?> sentences) => string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence)));
}
