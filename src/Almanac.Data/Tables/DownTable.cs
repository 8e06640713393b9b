using Almanac.Data.Cells;
using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>Lays out a table whose periods run down the side.</summary>
internal static class DownTable
{
    public static Table Read(Sheet sheet, PeriodSide side, SourceSettings settings, PeriodHints hints)
    {
        List<int> body = [.. Enumerable.Range(side.FirstRow, sheet.Rows - side.FirstRow).Where(row => !ColumnContent.IsComment(sheet, row))];
        var dated = body.FindAll(row => sheet[row, side.Column] is var cell
            && (cell.IsEmpty || (cell.Length < 40 && (cell.ContainsAnyInRange('0', '9') || PeriodText.ParsePart(cell) is not null))));
        var content = Enumerable.Range(0, sheet.Columns)
            .Select(column => column == side.Column ? null : ColumnContent.IsNumeric(sheet, dated, column)).ToList();
        List<int> numeric = [.. Enumerable.Range(0, sheet.Columns).Where(column => content[column] == true)];
        var header = settings.Header.Count > 0
            ? Header.Of(sheet, Header.RowsOn(sheet, settings.Header))
            : Header.Above(sheet, side.FirstRow, side.Column, numeric);

        var periodColumns = SplitPeriods.Columns(header, side, dated, settings);
        var ignored = settings.Columns.Ignore.Select(name => header.Find(name, "ignore")).Concat(periodColumns).ToHashSet();
        List<int> values = settings.Columns.Value.Count > 0
            ? [.. settings.Columns.Value.Select(name => header.Find(name, "value"))]
            : numeric.FindAll(column => !ignored.Contains(column) && !IsLabel(header, column, side, dated, settings.Columns));
        List<int> labels =
            [.. Enumerable.Range(0, sheet.Columns).Where(column => !ignored.Contains(column) && !values.Contains(column) && content[column] is not null)];

        RequireNoDataAbove(header, side, values);
        var (rows, texts) = DataRows(header, body, new SplitPeriods(header, periodColumns, body), side.Column, values);
        hints = ColumnWords.Plain(header.Names[side.Column]) == "sasdate" ? hints with { UsualOrder = DateOrder.MonthFirst } : hints;
        var periods = PeriodColumn.Read(texts, hints, (at, message) => sheet.Problem(rows[at], message));
        var table = new Table(header, SourceFormat.Wide, rows, periods, [.. values.Select(column => Named(header, column, values.Count, rows))],
            labels)
        { PeriodColumns = periodColumns };
        return AsYearGrid(table)
            ?? (settings.Format is SourceFormat.Wide or SourceFormat.Long or SourceFormat.Table ? null : VintageHeaders.Apply(table, hints)) ?? table;
    }

    // Numbers that are no series: what the settings give another role, calendar parts, dates of vintages and a row counter.
    private static bool IsLabel(Header header, int column, PeriodSide side, List<int> rows, ColumnSettings columns)
    {
        var name = header.Names[column];
        bool Is(string? given, string key) => given is not null && !ColumnSettings.IsNone(given) && header.Find(given, key) == column;
        return Is(columns.Unit, "unit") || Is(columns.Vintage, "vintage") || columns.Series.Any(series => Is(series, "series"))
            || ColumnWords.Year.Has(name) || name.ToLowerInvariant() is "quarter" or "month" or "day" or "week"
            || ((ColumnWords.Vintage.Has(name) || ColumnWords.VintageEnd.Has(name)) && ColumnContent.TypicalPeriod(header.Sheet, rows, column) is not null)
            || ((ColumnWords.Unit.Has(name) || ColumnWords.Series.Has(name)) && RepeatsWholeNumbers(header.Sheet, rows, column))
            || (header.Row >= 0 && column < side.Column && name is "" or "ID" or "Unnamed: 0" or "rownames" or "index" or "__index_level_0__");
    }

    private static bool RepeatsWholeNumbers(Sheet sheet, List<int> rows, int column) =>
        rows.TrueForAll(row => !sheet[row, column].ContainsAnyExceptInRange('0', '9'))
            && rows.Select(row => sheet.Text(row, column)).Distinct().Count() * 2 <= rows.Count;

    private static void RequireNoDataAbove(Header header, PeriodSide side, List<int> values)
    {
        var sheet = header.Sheet;
        for (var row = header.Row + 1; row < side.FirstRow; row++)
        {
            if (sheet[row, side.Column].ContainsAnyInRange('0', '9') && !ColumnContent.IsComment(sheet, row)
                && ColumnContent.HasNumber(sheet, row, values.Contains))
            {
                throw sheet.Problem(row, $"'{sheet[row, side.Column]}' is not a period; write it like the others in its column");
            }
        }
    }

    private static (List<int> Rows, List<string> Periods) DataRows(Header header, List<int> body, SplitPeriods periods, int periodColumn, List<int> values)
    {
        var sheet = header.Sheet;
        var isValue = values.ToHashSet();
        var lastDated = body.FindLast(row => sheet[row, periodColumn].ContainsAnyInRange('0', '9') && ColumnContent.HasNumber(sheet, row, isValue.Contains));
        var (rows, texts) = (new List<int>(), new List<string>());
        foreach (var row in body)
        {
            var text = periods.Next(row);
            var isData = periods.IsPeriod(text)
                || (!RepeatsHeader(header, row, body[0], values) && IsFaultyData(sheet, row, text, periodColumn, isValue, beyondData: row > lastDated));
            if (isData)
            {
                rows.Add(row);
                texts.Add(text.Length > 0 ? text : throw sheet.Problem(row, "this row has values but no period; fill it in, or delete the row"));
            }
        }

        return (rows, texts);
    }

    private static bool RepeatsHeader(Header header, int row, int firstRow, List<int> values) => header.Row >= 0
        && Enumerable.Range(0, Math.Min(header.Row + 2, firstRow)).TakeLast(5)
            .Any(above => values.TrueForAll(column => header.Sheet[row, column].SequenceEqual(header.Sheet[above, column])));

    // Whether a row without a period is meant as data, so that it must be an error, and not a heading, a total or a footnote.
    private static bool IsFaultyData(Sheet sheet, int row, string period, int periodColumn, HashSet<int> values, bool beyondData)
    {
        if (!ColumnContent.HasNumber(sheet, row, values.Contains))
        {
            return !beyondData && values.All(column => !NumberText.IsMissing(sheet[row, column]))
                ? throw sheet.Problem(row, "this looks like the header of another table; give each table a file or sheet of its own")
                : false;
        }

        var beginsWithWords = period.Length > 0
            ? !period.Any(char.IsAsciiDigit) && PeriodText.ParsePart(period) is null
            : values.Contains(0) && !NumberText.IsMissing(sheet[row, 0]) && !NumberText.IsNumber(sheet[row, 0]);
        var sumsUp = Enumerable.Range(0, periodColumn + 2).Any(column => ColumnWords.Summary.Has(sheet.Text(row, column)));
        return !sumsUp && !(beyondData && beginsWithWords);
    }

    private static ValueColumn Named(Header header, int column, int count, List<int> rows)
    {
        if (header.Names[column].Length > 0 || header.Row < 0)
        {
            return new(column, header.Names[column] is { Length: > 0 } name ? name : count == 1 ? "value" : $"column_{column + 1}");
        }

        var row = rows.Find(row => !header.Sheet[row, column].IsEmpty);
        throw header.Sheet.Problem(
            row, $"column {column + 1} has the value '{header.Sheet[row, column]}' but no name; "
                + "name it, list it in 'columns.ignore', or quote the cell that holds a separator");
    }

    // A row a year and a column a month or quarter, as the Bureau of Labor Statistics prints them. Annual averages beside them are left out.
    private static Table? AsYearGrid(Table table)
    {
        if (table.Periods!.Any(period => period.Frequency != Frequency.Annual) || table.Values.Count > 24)
        {
            return null;
        }

        var parts = table.Values.Select(column => column with { Name = "", Part = PeriodText.ParsePart(column.Name) })
            .Where(column => column.Part is not null).ToList();
        var months = parts.FindAll(column => column.Part!.Value.Shape == PeriodShape.Month);
        var quarters = parts.FindAll(column => column.Part!.Value.Shape == PeriodShape.Quarter);
        return months.Count == 12 ? table with { Values = months } : quarters.Count == 4 ? table with { Values = quarters } : null;
    }
}
