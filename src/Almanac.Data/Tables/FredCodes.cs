using Almanac.Data.Cells;
using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>The transformation codes of FRED-MD and FRED-QD (McCracken and Ng, 2016).</summary>
internal static class FredCodes
{
    public static bool IsCodeRow(Sheet sheet, int row, int periodColumn) =>
        ColumnWords.Plain(sheet.Text(row, periodColumn)) is "transform" or "tcode" or "factors";

    /// <summary>Each series' code, or null if the table has no row of codes.</summary>
    public static Dictionary<string, int>? Read(Table table)
    {
        var sheet = table.Sheet;
        var row = table.Periods is null ? -1 : Enumerable.Range(table.Header.Row + 1, Math.Max(0, table.Rows[0] - table.Header.Row - 1))
            .FirstOrDefault(row => ColumnWords.Plain(sheet.Text(row, table.PeriodColumns[0])) is "transform" or "tcode", -1);
        return row < 0 ? null : table.Values.DistinctBy(column => column.Name).ToDictionary(column => column.Name, column =>
            NumberText.TryParse(sheet[row, column.Index].ToString().Replace(',', '.'), DecimalMark.Point, out var code) && code is >= 1 and <= 7
                && double.IsInteger(code)
                ? (int)code
                : throw sheet.Problem(row, $"'{sheet[row, column.Index]}' in column '{column.Name}' is not a transformation code; write one from 1 to 7"));
    }

    public static TimeSeries Apply(TimeSeries series, int code)
    {
        var values = series.Values.ToArray();
        for (var at = values.Length - 1; at >= 0 && code >= 4; at--)
        {
            values[at] = code < 7 ? Math.Log(values[at]) : at > 0 ? (values[at] / values[at - 1]) - 1 : double.NaN;
        }

        var differences = code switch { 2 or 5 or 7 => 1, 3 or 6 => 2, _ => 0 };
        for (var pass = 0; pass < differences; pass++)
        {
            for (var at = values.Length - 1; at >= 0; at--)
            {
                values[at] = at > 0 ? values[at] - values[at - 1] : double.NaN;
            }
        }

        return new(series.Start, values);
    }
}
