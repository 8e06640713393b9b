using Almanac.Data.Cells;
using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Data.Tables;

/// <summary>Reads the series of a file, whatever its layout.</summary>
internal static class TableReader
{
    /// <exception cref="InputException">The file holds no table, several, or one that cannot be read for certain.</exception>
    public static TableContent Read(string file, byte[] bytes, SourceSettings settings, DateOnly today) =>
        ReadSheets(file, bytes, settings, today).Take(2).ToList() switch
        {
            [var only] => only,
            var several => throw new InputException(
                $"{file}: the sheets '{several[0].Sheet}' and '{several[1].Sheet}' both hold tables; choose one with 'sheet'"),
        };

    /// <summary>The table of each sheet that has one; at least one.</summary>
    public static IEnumerable<TableContent> ReadSheets(string file, byte[] bytes, SourceSettings settings, DateOnly today)
    {
        var hints = new PeriodHints(today.Year, settings.Dates, settings.Frequency);
        InputException? none = null;
        var found = false;
        foreach (var sheet in SheetReader.Open(file, bytes, settings))
        {
            TableContent content;
            try
            {
                content = ReadSheet(sheet, settings, hints);
            }
            catch (InputException problem) when (NotATableException.Caused(problem) || found)
            {
                // After a good table, a sheet that cannot be read is taken for notes.
                none ??= problem;
                continue;
            }

            found = true;
            yield return content;
        }

        if (!found)
        {
            throw none ?? NotATableException.For(file, "the workbook has no visible sheet; name one with 'sheet'");
        }
    }

    private static TableContent ReadSheet(Sheet sheet, SourceSettings settings, PeriodHints hints)
    {
        var content = SdmxTable.Fits(sheet, settings)
            ? SdmxTable.Read(sheet, settings, hints)
            : ReadTable(TableFinder.Find(AcrossTable.Unpack(sheet), settings, hints), settings, hints);
        var fits = settings.Format is null or SourceFormat.Table || settings.Format == content.Format
            || (settings.Format, content.Format) is (SourceFormat.Wide or SourceFormat.Long, SourceFormat.Wide or SourceFormat.Long or SourceFormat.FredMd
                or SourceFormat.Alfred)
                or (SourceFormat.Across, SourceFormat.WorldBank or SourceFormat.Triangle) or (SourceFormat.WorldBank, SourceFormat.Across or SourceFormat.Long);
        return fits
            ? content with { Sheet = sheet.Name,
                Remarks = [.. content.Remarks.Append(sheet.Assumption).OfType<string>().Select(remark => $"{sheet.Title}: {remark}")] }
            : throw sheet.Problem(
                $"'format' is {Spelling.Of(settings.Format!.Value)}, but the table is laid out as {Spelling.Of(content.Format)}; correct or remove the key");
    }

    private static TableContent ReadTable(Table table, SourceSettings settings, PeriodHints hints)
    {
        RequireWholeRows(table);
        var labels = RowLabels.Choose(table, settings.Columns);
        if (labels.Series.Count > 0 && settings.Columns.Value.Count == 0 && table.Values.FindAll(column => ColumnWords.Value.Has(column.Name)) is [var value])
        {
            table = table with { Values = [value] };
        }

        var observations = new Observations(table.Header, settings) { Codes = FredCodes.Read(table) };
        new CellCollector(table, labels, settings, hints).AddTo(observations);
        var format = observations.Codes is not null ? SourceFormat.FredMd
            : labels.VintageEnd is not null ? SourceFormat.Alfred
            : table.Format == SourceFormat.Wide && (labels.Series.Count > 0
                || table.Values is [var only] && ColumnWords.Value.Has(only.Name) && (labels.Unit ?? labels.Vintage) is not null) ? SourceFormat.Long
            : table.Format;
        string? NameOf(int? column) => column is { } at ? (table.Header.Names[at] is { Length: > 0 } name ? name : $"{at + 1}") : null;
        return observations.Build(format, labels.VintageEnd is not null ? VintageRows.Changes : labels.Vintage is null ? VintageRows.Complete : null) with
        {
            Published = Enumerable.Range(0, Math.Max(0, table.Header.Row)).Take(40).Select(row => VintageDates.InTitle(Title(table.Sheet, row), hints))
                .FirstOrDefault(day => day is not null),
            Remarks = [.. UnreadNumbers(table, labels), .. NearTwins(table, labels)],
            Columns = new()
            {
                Period = [.. table.PeriodColumns.Select(column => NameOf(column)!)],
                Unit = NameOf(labels.Unit),
                Vintage = NameOf(labels.Vintage),
                Series = [.. labels.Series.Select(column => NameOf(column)!)],
            },
        };
    }

    private static string Title(Sheet sheet, int row) =>
        string.Join(' ', Enumerable.Range(0, Math.Min(sheet.Width(row), 4)).Select(column => sheet.Text(row, column)));

    private static void RequireWholeRows(Table table)
    {
        var sheet = table.Sheet;
        if (table.Rows.Count == 0 || table.Values.Count == 0)
        {
            throw NotATableException.For(sheet.Title, "found periods but no column of numbers; check the separator, or name the column in 'columns.value'");
        }

        if (sheet.EndsAbruptly && table.Rows[^1] == sheet.Rows - 1)
        {
            throw sheet.Problem(sheet.Rows - 1, "the file ends in the middle of this row; copy or download it again");
        }

        var named = Array.FindLastIndex(table.Header.Names, name => name.Length > 0) + 1;
        if (sheet.Separator is { } separator && table.Periods is not null && table.Header.Row >= 0
            && table.Rows.FindAll(row => sheet.Width(row) > named) is [var first, ..] longer
            && longer.Exists(row => NumberText.IsNumber(sheet[row, sheet.Width(row) - 1]) || table.Labels.Contains(named - 1)))
        {
            throw sheet.Problem(first,
                $"this row has {sheet.Width(first)} cells but the header {named}; quote any cell that holds a '{separator}', or name the extra column");
        }
    }

    // "Norway" and "norway." make two units, each with a part of the rows.
    private static IEnumerable<string> NearTwins(Table table, RowLabels labels) =>
        from column in labels.Series.Concat(labels.Unit is { } unit ? [unit] : [])
        from twins in table.Texts(column).Distinct()
            .GroupBy(text => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter))).TrimEnd('.').ToUpperInvariant())
        where twins.Count() > 1
        select $"'{twins.First()}' and '{twins.Last()}' in {table.Header.Describe(column)} count as different; if they are one, spell them alike";

    // A column like "12 kg" is no series, but its user surely expects one.
    private static IEnumerable<string> UnreadNumbers(Table table, RowLabels labels) =>
        from column in table.Labels.Except(labels.Series)
        where table.Periods is not null && column != labels.Unit && column != labels.Vintage && column != labels.VintageEnd
        let cells = table.Rows.Take(20).Select(row => table.Sheet.Text(row, column)).Where(cell => cell.Length > 0).ToList()
        where cells.Distinct().Count() > 2
            && cells.TrueForAll(cell => cell.TrimStart('-') is [>= '0' and <= '9', ..] && !NumberText.IsNumber(cell) && PeriodText.Parse(cell) is null)
        select $"{table.Header.Describe(column)} was left out, as cells like '{cells[0]}' are not numbers; "
            + "remove what follows the digits, or list it in 'columns.ignore'";
}
