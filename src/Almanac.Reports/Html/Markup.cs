using System.Runtime.CompilerServices;
using System.Text;
using Almanac.Reports.Text;

namespace Almanac.Reports.Html;

/// <summary>
/// HTML or SVG, made from an interpolated string. Only the literal parts and other markup pass as they are: every other value is
/// encoded, and no string converts to markup, so users' text cannot become a tag or leave an attribute.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder html = new(literalLength + (8 * formattedCount));

    /// <summary>The parts in order, or null if there are none.</summary>
    public static Markup? Join(params IEnumerable<Markup?> parts)
    {
        Markup? all = null;
        foreach (var part in parts.OfType<Markup>())
        {
            (all ??= new(0, 0)).AppendFormatted(part);
        }

        return all;
    }

    public static Markup? Each<T>(IEnumerable<T> items, Func<T, Markup?> show) => Join(items.Select(show));

    /// <summary>An element that holds the text, or null if there is no text.</summary>
    public static Markup? Optional(string tag, string? text) => string.IsNullOrEmpty(text) ? null : (Markup)$"<{tag}>{text}</{tag}>";

    public void AppendLiteral(string literal) => html.Append(literal);

    public void AppendFormatted(Markup? markup) => html.Append(markup?.html);

    public void AppendFormatted(string? text)
    {
        var line = PlainText.OneLine(text ?? "");
        html.Append(line.AsSpan().ContainsAny("&<>\"") ? line.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;") : line);
    }

    public void AppendFormatted(int number) => html.Append(number);

    public override string ToString() => html.ToString();
}
