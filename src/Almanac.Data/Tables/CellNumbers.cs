using Almanac.Data.Cells;
using Almanac.Data.Settings;
using Almanac.Data.Text;

namespace Almanac.Data.Tables;

/// <summary>Reads a table's values under one decimal mark, which is decided from all of them.</summary>
internal sealed class CellNumbers
{
    private readonly Header header;
    private readonly DecimalMark mark;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> missingMarks;
    private readonly double[] missingNumbers;

    public CellNumbers(Header header, IReadOnlyList<int> rows, IReadOnlyList<int> columns, SourceSettings settings)
    {
        this.header = header;
        mark = settings.DecimalMark ?? Decide(header.Sheet, rows, columns);
        missingMarks = settings.Missing.ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        missingNumbers =
            [.. settings.Missing.Select(text => NumberText.TryParse(text, DecimalMark.Point, out var number) ? number : double.NaN).Where(double.IsFinite)];
    }

    /// <summary>The cell's value, or NaN if it is marked as missing.</summary>
    public double this[int row, int column]
    {
        get
        {
            var sheet = header.Sheet;
            var cell = sheet[row, column];
            if (!cell.IsEmpty
                && NumberText.TryParse(cell, mark == DecimalMark.Point || sheet.IsTypedNumber(row, column) ? DecimalMark.Point : mark, out var value))
            {
                // Adding zero turns -0 into 0, so that equal values have equal bits.
                return missingNumbers.Contains(value) ? double.NaN : value + 0.0;
            }

            return NumberText.IsMissing(cell) || missingMarks.Contains(cell) ? double.NaN : throw sheet.Problem(row, NumberText.IsNumber(cell)
                ? $"'{cell}' in {header.Describe(column)} lacks the decimal {(mark == DecimalMark.Point ? "point" : "comma")} of the other numbers; "
                    + "write all one way, or set 'decimal'"
                : $"'{cell[..Math.Min(cell.Length, 60)]}' in {header.Describe(column)} is not a number; "
                    + "correct it, or list it in 'missing' if it marks a missing value");
        }
    }

    private static DecimalMark Decide(Sheet sheet, IReadOnlyList<int> rows, IReadOnlyList<int> columns)
    {
        const int Enough = 50;
        var (points, commas) = (0, 0);
        (int Row, int Column)? either = null;
        foreach (var row in rows.TakeWhile(_ => points + commas < Enough))
        {
            foreach (var column in columns.Where(column => sheet[row, column].ContainsAny('.', ',') && !sheet.IsTypedNumber(row, column)))
            {
                var (asPoint, asComma) =
                    (NumberText.TryParse(sheet[row, column], DecimalMark.Point, out _), NumberText.TryParse(sheet[row, column], DecimalMark.Comma, out _));
                (points, commas) = (points + (asPoint && !asComma ? 1 : 0), commas + (asComma && !asPoint ? 1 : 0));

                // Semicolons suggest decimal commas and anything else decimal points; a lone comma suggests thousands only where commas separate cells.
                var doubtful = sheet[row, column].Contains(',') ? sheet.Separator != ',' : sheet.Separator == ';';
                either ??= asPoint && asComma && doubtful ? (row, column) : null;
            }
        }

        return points + commas == 0 && either is var (at, where)
            ? throw sheet.Problem(at,
                $"the mark in '{sheet[at, where]}' could stand for decimals or thousands, and no other number settles it; set 'decimal' to point or comma")
            : commas > points ? DecimalMark.Comma : DecimalMark.Point;
    }
}
