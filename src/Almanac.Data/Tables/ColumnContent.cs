using Almanac.Data.Cells;
using Almanac.Data.Text;

namespace Almanac.Data.Tables;

/// <summary>Tells what a column holds from a sample of its cells. Every cell is checked later, when it is read.</summary>
internal static class ColumnContent
{
    private const int Sampled = 48;

    /// <summary>Whether it is a column of numbers, perhaps with a few cells that are none. Null if it is empty.</summary>
    public static bool? IsNumeric(Sheet sheet, IReadOnlyList<int> rows, int column)
    {
        var (numbers, cells) = (0, 0);
        var texts = new HashSet<string>();
        foreach (var row in Spread(rows))
        {
            var cell = sheet[row, column];
            if (NumberText.IsMissing(cell))
            {
                continue;
            }

            if (NumberText.IsNumber(cell))
            {
                numbers++;
            }
            else
            {
                texts.Add(cell.ToString());
            }

            if (++cells == Sampled)
            {
                break;
            }
        }

        return cells == 0 ? null : numbers >= texts.Count && numbers * 10 >= cells;
    }

    /// <summary>
    /// A typical cell if the column is one of periods, else null. Words and long notes count for nothing, so titles and footnotes do no harm.
    /// </summary>
    public static PeriodText? TypicalPeriod(Sheet sheet, IReadOnlyList<int> rows, int column)
    {
        var periods = new List<PeriodText>();
        var others = 0;
        foreach (var row in Spread(rows))
        {
            var cell = sheet[row, column];
            if (PeriodText.Parse(cell) is { } period)
            {
                periods.Add(period);
            }
            else if (NumberText.IsNumber(cell))
            {
                others++;
            }

            if (periods.Count + others == Sampled || (others >= 8 && periods.Count == 0))
            {
                break;
            }
        }

        return periods.Count > 2 * others ? periods.GroupBy(period => period.Shape).MaxBy(shape => shape.Count())!.First() : null;
    }

    public static bool HasNumber(Sheet sheet, int row, Func<int, bool> counts)
    {
        for (var column = 0; column < sheet.Width(row); column++)
        {
            if (counts(column) && NumberText.IsNumber(sheet[row, column]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a row is commented out, or a note such as "Source: the office, 2020", whose comma makes a cell of its year.</summary>
    public static bool IsComment(Sheet sheet, int row) => sheet[row, 0] switch
    {
        ['#' or '%' or '©', ..] or ['/', '/', ..] => !NumberText.IsMissing(sheet[row, 0]),
        var cell => cell.IndexOf(':') is > 3 and < 12 and var colon && ColumnWords.Footnote.Has(cell[..colon].ToString()),
    };

    // Every row once, in an order whose first few already lie all over the table.
    private static IEnumerable<int> Spread(IReadOnlyList<int> rows)
    {
        var stride = Math.Max(1, rows.Count / Sampled);
        for (var offset = 0; offset < stride; offset++)
        {
            for (var at = offset; at < rows.Count; at += stride)
            {
                yield return rows[at];
            }
        }
    }
}
