using Almanac.Data.Cells;
using Almanac.Data.Settings;
using Almanac.Data.Text;

namespace Almanac.Data.Tables;

/// <summary>A row of periods.</summary>
/// <param name="Row">The row; the lower one if years stand over quarters or months.</param>
/// <param name="Columns">The columns that have a period.</param>
/// <param name="Texts">Those periods.</param>
internal sealed record PeriodTop(int Row, List<int> Columns, List<string> Texts);

/// <summary>Lays out a table whose periods run across the top.</summary>
internal static class AcrossTable
{
    private const int TitleRows = 100;

    /// <summary>The first row of periods with numbers under it, above the row where periods down the side begin.</summary>
    public static PeriodTop? FindTop(Sheet sheet, int? sideBegins, SourceSettings settings)
    {
        var rows = settings.Header.Count > 0
            ? Header.RowsOn(sheet, settings.Header)
            : Enumerable.Range(0, Math.Clamp(Math.Min(sheet.Rows - 1, (sideBegins ?? TitleRows) + 1), 0, TitleRows));
        return rows
            .Select(row => OverParts(sheet, row) ?? InOneRow(sheet, row))
            .FirstOrDefault(top => top is not null && IsHeader(sheet, top, mustBeEven: top.Row == sideBegins));
    }

    public static Table Read(Sheet sheet, PeriodTop top, int? dateColumn, SourceSettings settings, PeriodHints hints)
    {
        if (settings.Columns.Value.Count > 0)
        {
            throw sheet.Problem(top.Row, "periods run across the top here, so 'columns.value' has nothing to choose from; remove it, or use 'columns.ignore'");
        }

        var header = HeaderOf(sheet, top);
        var ignored = settings.Columns.Ignore.Select(name => header.Find(name, "ignore")).ToHashSet();
        var others = Enumerable.Range(0, sheet.Columns).Except(top.Columns).Except(ignored)
            .ToLookup(column => column > top.Columns[0] && column < top.Columns[^1]);
        if (others[true].Select(column => header.Names[column]).FirstOrDefault(name => name.Any(char.IsAsciiDigit)) is { } odd)
        {
            throw sheet.Problem(top.Row, $"'{odd}' is not a period; write it like the others in its row, or list it in 'columns.ignore'");
        }

        if (dateColumn is { } vintages && settings.Columns.Vintage is null)
        {
            header.Names[vintages] = "vintage";
        }

        var format = dateColumn is not null ? SourceFormat.Triangle : header.Names.Contains("Indicator Code") ? SourceFormat.WorldBank : SourceFormat.Across;
        var periods = PeriodColumn.Read(top.Texts, hints, (_, message) => sheet.Problem(top.Row, message));
        var values = top.Columns.Select((column, at) => new ValueColumn(column, "", periods[at])).Where(column => !ignored.Contains(column.Index));
        var labels = others[false].Where(column => column < top.Columns[0] || header.Names[column].Length > 0);
        return new(header, format, DataRows(sheet, top), null, [.. values], [.. labels]);
    }

    /// <summary>Eurostat's TSV packs all labels into the first cell, headed like "freq,unit,geo\TIME_PERIOD". This gives each its column.</summary>
    public static Sheet Unpack(Sheet sheet)
    {
        if (sheet.Rows == 0 || sheet[0, 0].IndexOf("\\time", StringComparison.OrdinalIgnoreCase) is not (> 0 and var end) || !sheet[0, 0].Contains(','))
        {
            return sheet;
        }

        var unpacked = new Sheet(sheet.File, sheet.Name) { Separator = sheet.Separator, Assumption = sheet.Assumption, EndsAbruptly = sheet.EndsAbruptly };
        for (var row = 0; row < sheet.Rows; row++)
        {
            Array.ForEach((row == 0 ? sheet[0, 0][..end] : sheet[row, 0]).ToString().Split(','), label => unpacked.Add(label));
            for (var column = 1; column < sheet.Width(row); column++)
            {
                unpacked.Add(sheet[row, column]);
            }

            unpacked.EndRow(sheet.Line(row));
        }

        return unpacked;
    }

    // The labels' own names may stand a row lower, with no values beside them, or a row higher, beside the years.
    private static Header HeaderOf(Sheet sheet, PeriodTop top)
    {
        var header = Header.Of(sheet, [top.Row]);
        List<int> rows = [];
        rows.AddRange(top.Row + 1 < sheet.Rows && sheet.Width(top.Row + 1) <= top.Columns[0] ? [top.Row + 1] : []);
        rows.AddRange(top.Row > 0 && sheet.Width(top.Row - 1) > top.Columns[0] ? [top.Row - 1] : []);
        for (var column = 0; column < top.Columns[0]; column++)
        {
            var name = rows.Select(row => Header.Clean(sheet[row, column])).FirstOrDefault(name => name.Length > 0);
            if (name is not null && (header.Names[column].Length == 0 || ColumnWords.Period.Has(header.Names[column])))
            {
                header.Names[column] = name.Replace(" (Codes)", "").Replace(" (Labels)", "");
            }
        }

        return header;
    }

    // Here a percent sign begins a label, such as "% change", and no comment.
    private static List<int> DataRows(Sheet sheet, PeriodTop top)
    {
        var isValue = top.Columns.ToHashSet();
        bool IsComment(int row) => sheet[row, 0] is not ['%', ..] && ColumnContent.IsComment(sheet, row);
        bool RepeatsHeader(int row) => top.Columns.TrueForAll(column => sheet[row, column].SequenceEqual(sheet[top.Row, column]));

        // A lone label "Total" names a series. One that leaves the other label columns blank sums up rows of all kinds.
        bool SumsUp(int row) => ColumnWords.Summary.Has(sheet.Text(row, 0)) && !sheet[top.Row, 1].IsEmpty && top.Columns[0] > 1 && sheet[row, 1].IsEmpty;
        return Enumerable.Range(top.Row + 1, sheet.Rows - top.Row - 1)
            .Where(row => !IsComment(row) && ColumnContent.HasNumber(sheet, row, isValue.Contains) && !RepeatsHeader(row) && !SumsUp(row))
            .ToList();
    }

    private static PeriodTop? InOneRow(Sheet sheet, int row)
    {
        List<int> columns = [.. Enumerable.Range(0, sheet.Width(row)).Where(column => PeriodText.Parse(sheet[row, column]) is not null)];
        return columns.Count == 0 ? null : new(row, columns, columns.ConvertAll(column => sheet.Text(row, column)));
    }

    // Years in merged cells over Q1, Q2 ... or Jan, Feb ...
    private static PeriodTop? OverParts(Sheet sheet, int row)
    {
        if (row + 1 >= sheet.Rows || !Enumerable.Range(0, sheet.Width(row)).Any(column => PeriodText.Parse(sheet[row, column]) is { Shape: PeriodShape.Year }))
        {
            return null;
        }

        var top = new PeriodTop(row + 1, [], []);
        int? year = null;
        for (var column = 0; column < sheet.Width(row + 1); column++)
        {
            year = sheet[row, column].IsEmpty ? year : PeriodText.Parse(sheet[row, column]) is { Shape: PeriodShape.Year } cell ? cell.Year : null;
            if (year is not null && PeriodText.ParsePart(sheet[row + 1, column]) is not null)
            {
                top.Columns.Add(column);
                top.Texts.Add($"{year} {sheet[row + 1, column]}");
            }
        }

        return top.Columns.Count > 2 ? top : null;
    }

    private static bool IsHeader(Sheet sheet, PeriodTop top, bool mustBeEven)
    {
        var cells = top.Texts.ConvertAll(text => PeriodText.Parse(text)!.Value);
        var filled = Enumerable.Range(top.Columns[0], top.Columns[^1] - top.Columns[0] + 1).Count(column => !sheet[top.Row, column].IsEmpty);
        if (cells.Count < 2 || cells.Count * 10 < filled * 7 || top.Texts.Distinct().Count() * 10 < cells.Count * 8)
        {
            return false;
        }

        // A row of values can look like years or serials, but only periods advance in even steps.
        if ((mustBeEven || cells.Exists(cell => cell.IsWeak)) && !cells.TrueForAll(cell => cell.Shape == PeriodShape.Day) && !AreEvenOrWords(top.Texts))
        {
            return false;
        }

        var columns = top.Columns.ToHashSet();
        var below = Enumerable.Range(top.Row + 1, sheet.Rows - top.Row - 1).Where(row => ColumnContent.HasNumber(sheet, row, columns.Contains))
            .Take(5).ToList();
        return below.Count > 0 && below.Min(sheet.Width) <= 2 * (sheet.Width(top.Row) + 1);
    }

    private static bool AreEvenOrWords(List<string> texts)
    {
        var numbers = texts.ConvertAll(text => NumberText.TryParse(text.Replace(',', '.'), DecimalMark.Point, out var number) ? number : double.NaN);
        var steps = numbers.Zip(numbers.Skip(1), (left, right) => right - left).ToList();
        var areSerials = numbers[0] is > 2400 and < 100_000;
        var even = steps.TrueForAll(step => step * steps[0] > 0
            && (areSerials ? Math.Abs(step) <= 366 && Math.Abs(step - steps[0]) <= 3 : Math.Abs(step) is <= 1 or 3 or 89 or 91));
        return (even && texts.Count > 2) || numbers.TrueForAll(double.IsNaN);
    }
}
