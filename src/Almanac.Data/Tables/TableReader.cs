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
        if (settings.Format is { } format && !Allows(format, content.Format))
        {
            throw sheet.Problem($"'format' is {Spelling.Of(format)}, but the table is laid out as {Spelling.Of(content.Format)}; correct or remove the key");
        }

        var remarks = content.Remarks.Append(sheet.Assumption).OfType<string>();
        return content with { Sheet = sheet.Name, Remarks = [.. remarks.Select(remark => $"{sheet.Title}: {remark}")] };
    }

    private static bool Allows(SourceFormat stated, SourceFormat found) => stated == found || stated switch
    {
        SourceFormat.Table => true,
        SourceFormat.Wide or SourceFormat.Long => found is SourceFormat.Wide or SourceFormat.Long or SourceFormat.FredMd or SourceFormat.Alfred,
        SourceFormat.Across => found is SourceFormat.WorldBank or SourceFormat.Triangle,
        SourceFormat.WorldBank => found is SourceFormat.Across or SourceFormat.Long,
        _ => false,
    };

    private static TableContent ReadTable(Table table, SourceSettings settings, PeriodHints hints)
    {
        if (table.Rows.Count == 0 || table.Values.Count == 0)
        {
            throw NotATableException.For(table.Sheet.Title,
                "found periods but no column of numbers; check the separator, or name the column in 'columns.value'");
        }

        table.RequireWholeRows();
        var labels = RowLabels.Choose(table, settings.Columns);

        // Beside a long table's column called "value", other numbers are codes and attributes.
        if (labels.Series.Count > 0 && settings.Columns.Value.Count == 0 && table.Values.FindAll(column => ColumnWords.Value.Has(column.Name)) is [var value])
        {
            table = table with { Values = [value] };
        }

        var observations = new Observations(table.Header, settings) { Codes = FredCodes.Read(table) };
        new CellCollector(table, labels, settings, hints).AddTo(observations);
        var format = observations.Codes is not null ? SourceFormat.FredMd
            : labels.VintageEnd is not null ? SourceFormat.Alfred
            : table.Format == SourceFormat.Wide && IsLong(table, labels) ? SourceFormat.Long
            : table.Format;
        return observations.Build(format, labels.VintageEnd is not null ? VintageRows.Changes : labels.Vintage is null ? VintageRows.Complete : null) with
        {
            Published = PublicationDay(table.Header, hints),
            Remarks = Doubts.About(table, labels),
            Columns = table.Header.Roles(table.PeriodColumns, labels.Unit, labels.Vintage, labels.Series),
        };
    }

    private static bool IsLong(Table table, RowLabels labels) =>
        labels.Series.Count > 0 || (table.Values is [var only] && ColumnWords.Value.Has(only.Name) && (labels.Unit ?? labels.Vintage) is not null);

    private static DateOnly? PublicationDay(Header header, PeriodHints hints) => Enumerable.Range(0, Math.Clamp(header.Row, 0, 40))
        .Select(row => string.Join(' ', Enumerable.Range(0, Math.Min(header.Sheet.Width(row), 4)).Select(column => header.Sheet.Text(row, column))))
        .Select(title => VintageDates.InTitle(title, hints))
        .FirstOrDefault(day => day is not null);
}
