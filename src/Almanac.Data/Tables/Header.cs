using System.Text.RegularExpressions;
using Almanac.Data.Cells;
using Almanac.Data.Text;
using Almanac.Series.Settings;

namespace Almanac.Data.Tables;

/// <summary>The names of a table's columns.</summary>
/// <param name="Sheet">Its sheet.</param>
/// <param name="Row">The last row that they were read from, or -1 if the table has no header.</param>
/// <param name="Names">A name for each column of the sheet, perhaps empty.</param>
internal sealed partial record Header(Sheet Sheet, int Row, string[] Names)
{
    private const int MostRows = 40;

    /// <summary>The names in those rows. Several rows are joined by <c>_</c>, an upper name standing over the blank cells to its right.</summary>
    public static Header Of(Sheet sheet, IReadOnlyList<int> rows)
    {
        var names = new string[sheet.Columns];
        var above = new string?[rows.Count];
        for (var column = 0; column < names.Length; column++)
        {
            var parts = rows.Select(row => Clean(sheet[row, column])).ToList();
            for (var level = 0; level < rows.Count - 1; level++)
            {
                above[level] = parts[level] = parts[level].Length == 0 && parts[^1].Length > 0 ? above[level] ?? "" : parts[level];
            }

            names[column] = parts.Count > 1 && ColumnWords.Period.Has(parts[^1]) ? parts[^1] : string.Join('_', parts.Where(part => part.Length > 0));
        }

        return new(sheet, rows.Count == 0 ? -1 : rows[^1], names);
    }

    /// <summary>The rows on the lines that the <c>header</c> key gives.</summary>
    public static List<int> RowsOn(Sheet sheet, IReadOnlyList<int> lines) =>
    [
        .. lines.Order().Select(line => Enumerable.Range(0, sheet.Rows).FirstOrDefault(row => sheet.Line(row) == line, -1) is >= 0 and var found
            ? found
            : throw sheet.Problem($"'header' points to line {line}, which is empty; give the line that holds the column names")),
    ];

    /// <summary>Picks the names out of the titles, group names, units and codes above the first row of data.</summary>
    public static Header Above(Sheet sheet, int firstRow, int periodColumn, IReadOnlyList<int> numeric)
    {
        List<string> Cells(int row) => [.. numeric.Select(column => sheet.Text(row, column)).Where(cell => cell.Length > 0)];
        string Corner(int row) => sheet.Text(row, periodColumn);
        var rows = Enumerable.Range(0, firstRow).TakeLast(MostRows)
            .Where(row => Cells(row) is { Count: > 0 } cells && !FredCodes.IsCodeRow(sheet, row, periodColumn)
                && (ColumnWords.Period.Has(Corner(row)) || !Corner(row).Any(char.IsAsciiDigit) || !cells.Exists(cell => NumberText.IsNumber(cell))))
            .ToList();
        var fullest = rows.Select(row => Cells(row).Count).DefaultIfEmpty().Max();
        var full = rows.FindAll(row => Cells(row).Count == fullest);
        var naming = full.FindAll(row => Cells(row).Distinct().Count() == fullest && Cells(row).Exists(cell => cell.Any(char.IsLetterOrDigit)));
        var lettered = naming.FindAll(row => !Cells(row).TrueForAll(cell => NumberText.IsNumber(cell) || PeriodText.Parse(cell) is not null));
        lettered = lettered.FindAll(row => sheet.Line(lettered[^1]) - sheet.Line(row) == lettered[^1] - row);
        var chosen = naming.FindAll(row => ColumnWords.CodeRow.Has(Corner(row))).TakeLast(1)
            .Concat(naming.FindAll(row => ColumnWords.Period.Has(Corner(row))).TakeLast(1))
            .Concat(lettered.FindAll(row => Corner(row).Length > 0 && !ColumnWords.Annotation.Has(Corner(row))).TakeLast(1))
            .Concat(lettered.FindAll(row => !ColumnWords.Annotation.Has(Corner(row))).Take(1))
            .Concat(naming.TakeLast(1))
            .Take(1).ToList();

        // Where the column names repeat, a row under them that happens to be unique is one of units, and group names above make them unique.
        var labelled = full is [var top, ..] && rows[0] < top && ColumnWords.Period.Has(Corner(top)) && !naming.Contains(top);
        if (full.Count > 0 && (chosen.Count == 0 || labelled))
        {
            var last = labelled ? full[0] : full[^1];
            chosen = [.. rows.Where(row => row <= last && sheet.Line(last) - sheet.Line(row) == last - row).TakeLast(3)];
        }

        return Of(sheet, chosen).WithLabelsFrom(rows, numeric);
    }

    /// <summary>A name without footnote marks and line breaks.</summary>
    public static string Clean(ReadOnlySpan<char> name) =>
        name.ContainsAny("\\\n\t\u00A0*") ? Gaps().Replace(FootnoteMark().Replace(name.ToString(), ""), " ").Trim() : name.ToString();

    /// <summary>The column that a key of <c>columns</c> names.</summary>
    public int Find(string name, string key)
    {
        var column = Array.IndexOf(Names, name);
        column = column >= 0 ? column : Array.FindIndex(Names, known => known.Length > 0 && ColumnWords.Plain(known) == ColumnWords.Plain(name));
        return column >= 0 ? column
            : int.TryParse(name, out var number) && number >= 1 && number <= Names.Length ? number - 1
            : throw Sheet.Problem($"no column '{name}', which 'columns.{key}' names; {Spelling.Suggest(name, Names.Where(known => known.Length > 0))}");
    }

    /// <summary>The columns that have one of the names, in the order of the names.</summary>
    public IEnumerable<int> Named(string[] words, IEnumerable<int> among) => among
        .Where(column => words.Has(Names[column]))
        .OrderBy(column => Array.IndexOf(words, ColumnWords.Plain(Names[column])));

    public string Describe(int column) => Names[column].Length > 0 ? $"column '{Names[column]}'" : $"column {column + 1}";

    // Cells merged downwards leave the names of the label columns in another row than the series' names.
    private Header WithLabelsFrom(List<int> rows, IReadOnlyList<int> numeric)
    {
        foreach (var column in Enumerable.Range(0, Names.Length).Except(numeric).Where(column => Names[column].Length == 0))
        {
            Names[column] = rows.Where(row => Math.Abs(row - Row) <= 2).Select(row => Clean(Sheet[row, column])).LastOrDefault(name => name.Length > 0, "");
        }

        return this;
    }

    [GeneratedRegex(@"\\[0-9,]+\\|\*+$")]
    private static partial Regex FootnoteMark();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Gaps();
}
