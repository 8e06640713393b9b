using System.Text.RegularExpressions;
using Almanac.Data.Cells;
using Almanac.Data.Settings;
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
        var rows = Enumerable.Range(0, firstRow).TakeLast(MostRows)
            .Where(row => !FredCodes.IsCodeRow(sheet, row, periodColumn))
            .Select(row => new Candidate(
                row, sheet.Line(row), sheet.Text(row, periodColumn), [.. numeric.Select(column => sheet.Text(row, column)).Where(cell => cell.Length > 0)]))
            .Where(row => row.Cells.Count > 0 && !row.LooksLikeData)
            .ToList();
        var fullest = rows.Select(row => row.Cells.Count).DefaultIfEmpty().Max();
        var full = rows.FindAll(row => row.Cells.Count == fullest);
        var best = Likeliest(full.FindAll(row => row.HasDistinctNames));

        // Where the column names repeat, the group names above make them distinct; a distinct row below them is one of units.
        var grouped = full is [{ NamesPeriods: true, HasDistinctNames: false } top, ..] && rows[0] != top;
        var last = grouped ? full[0] : full.LastOrDefault();
        var chosen = best is not null && !grouped ? [best] : rows.Where(row => row.Row <= last!.Row && row.Adjoins(last)).TakeLast(3);
        return Of(sheet, [.. chosen.Select(row => row.Row)]).WithLabelsFrom(rows.ConvertAll(row => row.Row), numeric);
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

    /// <summary>The column with the surest of the names, or null.</summary>
    public int? First(string[] words, IEnumerable<int> among) => Named(words, among).Cast<int?>().FirstOrDefault();

    /// <summary>The <c>columns</c> key that would give columns these roles.</summary>
    public ColumnSettings Roles(IEnumerable<int> period, int? unit, int? vintage, IEnumerable<int> series)
    {
        string NameOf(int column) => Names[column].Length > 0 ? Names[column] : $"{column + 1}";
        return new()
        {
            Period = [.. period.Select(NameOf)],
            Unit = unit is null ? null : NameOf(unit.Value),
            Vintage = vintage is null ? null : NameOf(vintage.Value),
            Series = [.. series.Select(NameOf)],
        };
    }

    public string Describe(int column) => Names[column].Length > 0 ? $"column '{Names[column]}'" : $"column {column + 1}";

    private static Candidate? Likeliest(List<Candidate> rows)
    {
        var worded = rows.FindAll(row => row.HasWords);
        var nearest = worded.FindAll(row => row.Adjoins(worded[^1]) && !ColumnWords.Annotation.Has(row.Corner));
        return rows.FindLast(row => ColumnWords.CodeRow.Has(row.Corner))
            ?? rows.FindLast(row => row.NamesPeriods)
            ?? nearest.FindLast(row => row.Corner.Length > 0)
            ?? nearest.FirstOrDefault()
            ?? rows.LastOrDefault();
    }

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

    // A row above the data: its cell in the period column, and its filled cells over the numbers.
    private sealed record Candidate(int Row, int Line, string Corner, List<string> Cells)
    {
        public bool NamesPeriods => ColumnWords.Period.Has(Corner);

        public bool LooksLikeData => !NamesPeriods && Corner.Any(char.IsAsciiDigit) && Cells.Exists(cell => NumberText.IsNumber(cell));

        public bool HasDistinctNames => Cells.Distinct().Count() == Cells.Count && Cells.Exists(cell => cell.Any(char.IsLetterOrDigit));

        public bool HasWords => !Cells.TrueForAll(cell => NumberText.IsNumber(cell) || PeriodText.Parse(cell) is not null);

        /// <summary>Whether no blank line lies between the two.</summary>
        public bool Adjoins(Candidate other) => other.Line - Line == other.Row - Row;
    }
}
