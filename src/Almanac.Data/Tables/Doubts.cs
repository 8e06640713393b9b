using Almanac.Data.Text;
using Almanac.Series.Settings;

namespace Almanac.Data.Tables;

/// <summary>Remarks on what can be read but may be a slip.</summary>
internal static class Doubts
{
    public static IReadOnlyList<string> About(Table table, RowLabels labels) =>
        [.. UnreadNumbers(table, labels), .. UnreadRows(table).Take(1), .. NearTwins(table, labels), .. StrayUnits(table, labels)];

    // A column like "12 kg" is no series, but its user surely expects one.
    private static IEnumerable<string> UnreadNumbers(Table table, RowLabels labels) =>
        from column in table.Labels.Except(labels.Series)
        where table.Periods is not null && column != labels.Unit && column != labels.Vintage && column != labels.VintageEnd
        let cells = table.Rows.Take(20).Select(row => table.Sheet.Text(row, column)).Where(cell => cell.Length > 0).ToList()
        where cells.Distinct().Count() > 2 && cells.TrueForAll(OnlyBeginsAsNumber)
        select $"{table.Header.Describe(column)} was left out, as cells like '{cells[0]}' are not numbers; "
            + "remove what follows the digits, or list it in 'columns.ignore'";

    // A full row of numbers that is labelled with words is taken for a note, but may be the newest period, misspelt.
    private static IEnumerable<string> UnreadRows(Table table) =>
        from row in Enumerable.Range(table.Rows[^1] + 1, table.Sheet.Rows - table.Rows[^1] - 1)
        where table.Periods is not null && table.PeriodColumns.Count > 0 && !ColumnContent.IsComment(table.Sheet, row)
        where table.Values.TrueForAll(column => NumberText.IsNumber(table.Sheet[row, column.Index]))
        where !Enumerable.Range(0, table.PeriodColumns[0] + 2).Any(column => ColumnWords.Summary.Has(table.Sheet.Text(row, column)))
        select $"line {table.Sheet.Line(row)} was left out, as '{table.Sheet.Text(row, table.PeriodColumns[0])}' is not a period; "
            + "if it holds data, write its period like the others";

    // "Nroth" on one row, beside "North" on many. Short codes are too alike to tell.
    private static IEnumerable<string> StrayUnits(Table table, RowLabels labels)
    {
        const int Many = 8, ShortestName = 4;
        var rows = labels.Unit is { } unit && table.Periods is not null ? RowLabels.Filled(table, unit).CountBy(name => name).ToList() : [];
        List<string> usual = [.. rows.Where(name => name.Value >= Many).Select(name => name.Key)];
        return
            from stray in rows.Where(name => name.Value == 1 && name.Key.Length >= ShortestName).Take(20)
            let meant = Spelling.Nearest(stray.Key, usual)
            where meant is not null && Skeleton(meant) != Skeleton(stray.Key)
            select $"'{stray.Key}' in {table.Header.Describe(labels.Unit!.Value)} has only one row; if it means '{meant}', spell it so";
    }

    // "Norway" and "norway." make two units, each with a part of the rows.
    private static IEnumerable<string> NearTwins(Table table, RowLabels labels) =>
        from column in labels.Series.Concat(labels.Unit is { } unit ? [unit] : [])
        from twins in table.Texts(column).Distinct().GroupBy(Skeleton)
        where twins.Count() > 1
        select $"'{twins.First()}' and '{twins.Last()}' in {table.Header.Describe(column)} count as different; if they are one, spell them alike";

    private static bool OnlyBeginsAsNumber(string cell) =>
        cell.TrimStart('-') is [>= '0' and <= '9', ..] && !NumberText.IsNumber(cell) && PeriodText.Parse(cell) is null;

    private static string Skeleton(string label) => string.Concat(label.Where(letter => !char.IsWhiteSpace(letter))).TrimEnd('.').ToUpperInvariant();
}
