using Almanac.Reports.Text;

namespace Almanac.Reports.Html;

/// <summary>Tables and other captioned figures on the page.</summary>
internal static class HtmlTable
{
    // Longer tables scroll under their header.
    private const int RowsShown = 26;

    /// <summary>The table, or null if it has no rows. <paramref name="picture"/> draws a last cell for the row of that index.</summary>
    public static Markup? Of(TextTable? table, Func<int, Markup?>? picture = null, bool? wide = null)
    {
        if (table is not { Rows.Count: > 0 })
        {
            return null;
        }

        var words = Enumerable.Range(0, table.Headers.Count).Select(column => !table.HoldsNumbers(column)).ToArray();
        Markup? Align(int column) => words[column] ? (Markup)$" class=\"words\"" : null;
        Markup Row(TextRow row, int index) => $"""
            <tr{(row.Chosen ? (Markup)$" class=\"chosen\"" : null)}><th scope="row">{Heading(row)}</th>{Markup.Each(
                row.Cells.Index().Skip(1), cell => $"<td{Align(cell.Index)}>{cell.Item}</td>")}{(picture is null ? null : (Markup)$"<td class=\"picture\">{picture(index)}</td>")}</tr>
            """;

        var head = Markup.Each(table.Headers.Index(), header => $"<th scope=\"col\"{Align(header.Index)}>{header.Item}</th>");
        var body = Markup.Join(table.Rows.Select(Row));
        return Figure(table.Title, table.Note, wide ?? table.Headers.Count > 5 ? "table wide" : "table", $"""
            <div class="{(table.Rows.Count > RowsShown ? "scroll long" : "scroll")}" tabindex="0"><table><thead><tr>{head}{(
                picture is null ? null : (Markup)$"<td class=\"picture\"></td>")}</tr></thead><tbody>{body}</tbody></table></div>
            """);
    }

    /// <summary>The table behind a line that opens it, for what few readers need.</summary>
    public static Markup? Folded(TextTable? table) =>
        Of(table) is { } figure ? (Markup)$"<details><summary>{table!.Title}</summary>{figure}</details>" : null;

    public static Markup Figure(string title, string? note, string kind, Markup? content) =>
        $"<figure class=\"{kind}\"><figcaption><b>{title}</b>{Markup.Optional("small", note)}</figcaption>{content}</figure>";

    private static Markup Heading(TextRow row) => row.Choice is var (selector, index)
        ? (Markup)$"<button data-selector=\"{selector}\" value=\"{index}\">{row.Cells[0]}</button>"
        : (Markup)$"{row.Cells[0]}";
}
