namespace Almanac.Reports.Text;

/// <summary>Keeps users' text from steering whatever displays it.</summary>
internal static class PlainText
{
    /// <summary>The text on one line, without the control characters that move a terminal's cursor or reverse the reading order.</summary>
    public static string OneLine(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '~') && text.Any(Steers)
        ? string.Concat(text.Select(letter => !Steers(letter) ? letter : char.IsWhiteSpace(letter) ? ' ' : '\uFFFD'))
        : text;

    private static bool Steers(char letter) => char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
