using Almanac.Data.Text;

namespace Almanac.Data.Tables;

/// <summary>Remarks on what can be read but may be a slip.</summary>
internal static class Doubts
{
    public static IReadOnlyList<string> About(Table table, RowLabels labels) => [.. UnreadNumbers(table, labels), .. NearTwins(table, labels)];

    // A column like "12 kg" is no series, but its user surely expects one.
    private static IEnumerable<string> UnreadNumbers(Table table, RowLabels labels) =>
        from column in table.Labels.Except(labels.Series)
        where table.Periods is not null && column != labels.Unit && column != labels.Vintage && column != labels.VintageEnd
        let cells = table.Rows.Take(20).Select(row => table.Sheet.Text(row, column)).Where(cell => cell.Length > 0).ToList()
        where cells.Distinct().Count() > 2 && cells.TrueForAll(OnlyBeginsAsNumber)
        select $"{table.Header.Describe(column)} was left out, as cells like '{cells[0]}' are not numbers; "
            + "remove what follows the digits, or list it in 'columns.ignore'";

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
