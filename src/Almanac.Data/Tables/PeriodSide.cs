using Almanac.Data.Cells;
using Almanac.Data.Text;

namespace Almanac.Data.Tables;

/// <summary>A column that holds periods.</summary>
/// <param name="Column">Its place.</param>
/// <param name="FirstRow">Where the data begin.</param>
/// <param name="NameRow">The row above that names it as a column of periods, or -1.</param>
/// <param name="Typical">Its usual spelling.</param>
internal sealed record PeriodSide(int Column, int FirstRow, int NameRow, PeriodText Typical)
{
    private const int TitleRows = 200;

    /// <summary>The column that the settings name, or else the likeliest one.</summary>
    public static PeriodSide? Find(Sheet sheet, SourceSettings settings)
    {
        var start = settings.Header.Count > 0 ? Header.RowsOn(sheet, settings.Header)[^1] + 1 : 0;
        List<int> rows = [.. Enumerable.Range(start, sheet.Rows - start).Where(row => !ColumnContent.IsComment(sheet, row))];
        if (settings.Columns.Period is [var name, ..])
        {
            return Named(sheet, rows, name);
        }

        // Periods stand at one edge of a wide table, so the thousands of columns between need no look.
        const int Edge = 40;
        var sides = Enumerable.Range(0, sheet.Columns).Where(column => column < Edge || column >= sheet.Columns - 3)
            .Select(column => At(sheet, rows, column)).OfType<PeriodSide>().ToList();
        var edge = Enumerable.Range(0, sheet.Columns).FirstOrDefault(column => rows.TakeLast(TitleRows).Any(row => !sheet[row, column].IsEmpty));
        return sides
            .Where(side => side.NameRow >= 0 || side.Column == edge || (!side.Typical.IsWeak && side.IsRegular(sheet)))
            .MaxBy(side => (side.NameRow >= 0 ? 4 : 0)
                + (side.Typical.Shape == PeriodShape.Year ? 1 : side.Typical.IsWeak ? 0 : 2) - (side.NamesVintages(sheet, settings) ? 8 : 0));
    }

    private static PeriodSide? Named(Sheet sheet, List<int> rows, string name)
    {
        var titles = Enumerable.Range(0, Math.Min(sheet.Rows, TitleRows)).ToList();
        var places = titles.Where(_ => !name.All(char.IsAsciiDigit)).SelectMany(row => Enumerable.Range(0, sheet.Width(row))
            .Where(column => sheet[row, column].Length < 200 && ColumnWords.Plain(sheet.Text(row, column)) == ColumnWords.Plain(name))
            .Select(column => (Row: row, Column: column))).ToList();
        if (places.Count == 0)
        {
            // Either a column's number, or an error that lists the names in the likeliest header.
            var header = Header.Of(sheet, [.. titles.Where(row => sheet.Width(row) == titles.Max(sheet.Width)).Take(1)]);
            var hasPeriods = Enumerable.Range(0, Math.Min(sheet.Columns, TitleRows)).Any(column => At(sheet, rows, column) is not null);
            return hasPeriods ? At(sheet, rows, header.Find(name, "period")) : null;
        }

        var (nameRow, at) = places[0];
        var below = rows.FindAll(row => row > nameRow && ColumnContent.HasNumber(sheet, row, column => column != at));
        return At(sheet, rows.FindAll(row => row > nameRow), at) is { } side ? side with { NameRow = nameRow }
            : below.Count == 0 ? null
            : throw sheet.Problem(below[0], $"'{sheet[below[0], at]}' in column '{name}' is not a period; write it like 2019, 2019Q4, 2019-12 or 2019-12-31");
    }

    private static PeriodSide? At(Sheet sheet, List<int> rows, int column)
    {
        if (ColumnContent.TypicalPeriod(sheet, rows, column) is not { } typical)
        {
            return null;
        }

        bool IsPeriod(int row) => PeriodText.Parse(sheet[row, column]) is not null || PeriodText.ParsePart(sheet[row, column]) is not null;
        var first = rows.FindIndex(row => IsPeriod(row) && ColumnContent.HasNumber(sheet, row, other => other != column));

        // A date in the titles does not make its column one of periods, even if Morocco's code below it reads as March.
        var start = first < 0
            ? []
            : rows.Skip(first).Where(row => !sheet[row, column].IsEmpty && ColumnContent.HasNumber(sheet, row, other => other != column)).Take(24).ToList();
        if (start.Count(IsPeriod) * 2 < Math.Max(1, start.Count))
        {
            return null;
        }

        while (first > 0 && IsPeriod(rows[first - 1]) && !IsHeader(sheet, rows[first - 1], rows[first], column))
        {
            first--;
        }

        var nameRow = Enumerable.Range(0, rows[first]).TakeLast(TitleRows).LastOrDefault(row => ColumnWords.Period.Has(sheet.Text(row, column)), -1);
        return new(column, rows[first], nameRow, typical);
    }

    // A header whose corner is a date has words over the numbers, and nothing over them. Under a header, such words are a faulty row.
    private static bool IsHeader(Sheet sheet, int row, int below, int except) => Enumerable.Range(0, sheet.Width(row)).Any(column =>
        column != except && NumberText.IsNumber(sheet[below, column]) && !NumberText.IsMissing(sheet[row, column]) && !NumberText.IsNumber(sheet[row, column])
        && (row == 0 || sheet[row - 1, column].IsEmpty || sheet.Line(row - 1) < sheet.Line(row) - 1));

    private bool NamesVintages(Sheet sheet, SourceSettings settings) => Enumerable.Range(0, FirstRow).TakeLast(3).Select(row => sheet.Text(row, Column))
        .Any(name => ColumnWords.Vintage.Has(name) || ColumnWords.VintageEnd.Has(name)
            || name.Equals(settings.Columns.Vintage, StringComparison.OrdinalIgnoreCase));

    // Values near 2000 look like years, but do not advance in even steps.
    private bool IsRegular(Sheet sheet)
    {
        if (Typical.Shape == PeriodShape.Day || !NumberText.IsNumber(sheet[FirstRow, Column]))
        {
            return true;
        }

        List<double> numbers = [.. Enumerable.Range(FirstRow, sheet.Rows - FirstRow).Take(TitleRows)
            .Select(row => NumberText.TryParse(sheet[row, Column], Settings.DecimalMark.Point, out var number) ? number : double.NaN).Where(double.IsFinite)];
        return numbers.Zip(numbers.Skip(1)).Count(pair => Math.Abs(pair.Second - pair.First) is 0 or 1 or 3 or 89 or 91 or 100) * 2 >= numbers.Count;
    }
}
