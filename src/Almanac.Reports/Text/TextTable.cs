namespace Almanac.Reports.Text;

/// <summary>A table in plain words and figures, which the page, the summary and the terminal each lay out in their own way.</summary>
internal sealed record TextTable(string Title, IReadOnlyList<string> Headers, IReadOnlyList<TextRow> Rows)
{
    public TextTable(string title, IReadOnlyList<string> headers, IEnumerable<string[]> rows)
        : this(title, headers, [.. rows.Select(cells => new TextRow(cells))])
    {
    }

    /// <summary>How to read it.</summary>
    public string? Note { get; init; }

    /// <summary>Whether a column is aligned right. The first column names the rows.</summary>
    public bool HoldsNumbers(int column) =>
        column > 0 && Rows.All(row => column >= row.Cells.Count || row.Cells[column].AsSpan().TrimStart("+-<>") is [] or [>= '0' and <= '9', ..]);

    public TextTable WithoutEmptyColumns() => Only(column => column == 0 || Rows.Any(row => row.Cells[column].Length > 0));

    public TextTable Only(Func<int, bool> keepsColumn)
    {
        var kept = Enumerable.Range(0, Headers.Count).Where(keepsColumn).ToList();
        return this with
        {
            Headers = [.. kept.Select(column => Headers[column])],
            Rows = [.. Rows.Select(row => row with { Cells = [.. kept.Select(column => row.Cells[column])] })],
        };
    }

    /// <summary>The first rows only, with a note that says so.</summary>
    public TextTable Shortened(int rows) => Rows.Count <= rows ? this : this with
    {
        Rows = [.. Rows.Take(rows)],
        Note = $"{Note} These are the first {rows} of {Rows.Count} rows; the run's tables hold them all.".TrimStart(),
    };
}

internal sealed record TextRow(IReadOnlyList<string> Cells)
{
    /// <summary>Whether the row is about what the reader has selected.</summary>
    public bool Chosen { get; init; }

    /// <summary>The page's selector, and its option, that a click on the row chooses.</summary>
    public (string Selector, int Index)? Choice { get; init; }
}
