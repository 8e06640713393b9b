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

        var kinds = Enumerable.Range(0, table.Headers.Count).Select(column => KindOf(table, column)).ToArray();
        Markup? Picture(Markup? content) => picture is null ? null : (Markup)$"<td class=\"picture\">{content}</td>";
        Markup Row(TextRow row, int index)
        {
            var cells = Markup.Each(Enumerable.Range(1, row.Cells.Count - 1), column => $"<td{kinds[column]}>{row.Cells[column]}</td>");
            var chosen = row.Chosen ? (Markup)$" class=\"chosen\"" : null;
            return $"<tr{chosen}><th scope=\"row\"{kinds[0]}>{Heading(row)}</th>{cells}{Picture(picture?.Invoke(index))}</tr>";
        }

        var head = Markup.Each(Enumerable.Range(0, kinds.Length), column => $"<th scope=\"col\"{kinds[column]}>{table.Headers[column]}</th>");
        Markup html = $"<table><thead><tr>{head}{Picture(null)}</tr></thead><tbody>{Markup.Join(table.Rows.Select(Row))}</tbody></table>";
        var (kind, box) = (wide ?? table.Headers.Count > 5 ? "table wide" : "table", table.Rows.Count > RowsShown ? "scroll long" : "scroll");
        return Figure(table.Title, table.Note, kind, $"<div class=\"{box}\" tabindex=\"0\">{html}</div>");
    }

    /// <summary>The table behind a line that opens it, for what few readers need.</summary>
    public static Markup? Folded(TextTable? table) =>
        Of(table) is { } figure ? (Markup)$"<details><summary>{table!.Title}</summary>{figure}</details>" : null;

    /// <summary>A long note goes below, where it does not keep a reader from the figure.</summary>
    public static Markup Figure(string title, string? note, string kind, Markup? content)
    {
        const int Long = 200;
        var (small, below) = (Markup.Optional("small", note), note?.Length > Long);
        return $"<figure class=\"{kind}\"><figcaption><b>{title}</b>{(below ? null : small)}</figcaption>{content}{(below ? small : null)}</figure>";
    }

    // Figures align right and never wrap, a word or two aligns left, and only longer text wraps.
    private static Markup? KindOf(TextTable table, int column)
    {
        const int Brief = 16;
        return table.HoldsNumbers(column) ? null : (Markup)$" class=\"{(table.Rows.All(row => row.Cells[column].Length <= Brief) ? "word" : "words")}\"";
    }

    private static Markup Heading(TextRow row) => row.Choice is var (selector, index)
        ? (Markup)$"<button data-selector=\"{selector}\" value=\"{index}\">{row.Cells[0]}</button>"
        : (Markup)$"{row.Cells[0]}";
}
