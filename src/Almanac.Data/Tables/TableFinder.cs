using Almanac.Data.Cells;
using Almanac.Data.Settings;
using Almanac.Data.Text;

namespace Almanac.Data.Tables;

/// <summary>Decides whether periods run down the side or across the top.</summary>
internal static class TableFinder
{
    public static Table Find(Sheet sheet, SourceSettings settings, PeriodHints hints)
    {
        var down = PeriodSide.Find(sheet, settings);
        var mayRunAcross = settings.Columns.Period.Count == 0
            && settings.Format is null or SourceFormat.Table or SourceFormat.Across or SourceFormat.WorldBank or SourceFormat.Triangle;
        if (mayRunAcross && AcrossTable.FindTop(sheet, down?.FirstRow, settings) is { } top && (down is null || !SideWins(sheet, down, top, settings, hints)))
        {
            return AcrossTable.Read(sheet, top, down is { Typical.IsWeak: false } && down.Column < top.Columns[0] ? down.Column : null, settings, hints);
        }

        return down is not null
            ? DownTable.Read(sheet, down, settings, hints)
            : throw NotATableException.For(
                sheet.Title,
                sheet.Rows < 2
                    ? "there are no rows of data under the header; export it again"
                    : "found no periods with numbers beside them; "
                        + "write periods like 2019, 2019Q4, 2019-12 or 2019-12-31, or name their column in 'columns.period'");
    }

    private static bool SideWins(Sheet sheet, PeriodSide side, PeriodTop top, SourceSettings settings, PeriodHints hints)
    {
        if (settings.Format == SourceFormat.Across)
        {
            return false;
        }

        // Values between 1000 and 2400 look like years, so a first row of data can look like a row of periods, and a column of values like one of periods.
        if (side.Column >= top.Columns[0])
        {
            var topMixesDatesAndNumbers = !NumberText.IsNumber(sheet[top.Row, side.Column]) && ColumnContent.HasNumber(sheet, top.Row, _ => true);
            return side.NameRow >= 0 || (side.FirstRow <= top.Row && topMixesDatesAndNumbers);
        }

        // Under or over the series' names, a row of dates only says when each was released or begins.
        if (settings.Format != SourceFormat.Triangle && !side.Typical.IsWeak
            && Enumerable.Range(0, side.FirstRow).TakeLast(20).Any(row => HasNames(sheet, row, top)))
        {
            return true;
        }

        // With dates on both sides, one side holds vintages: the one that is named so, or else the one that starts later.
        var corner = sheet.Text(top.Row, side.Column);
        return ColumnWords.Vintage.Has(corner) || settings.Columns.Vintage == corner ? side.NameRow > top.Row
            : side.NameRow >= top.Row || (!side.Typical.IsWeak && StartsFirst(sheet, side, top, hints));
    }

    private static bool HasNames(Sheet sheet, int row, PeriodTop top)
    {
        var cells = top.Columns.ConvertAll(column => sheet.Text(row, column));
        return cells.TrueForAll(cell => cell.Any(char.IsLetter) && PeriodText.Parse(cell) is null && PeriodText.ParsePart(cell) is null)
            && cells.Distinct().Count() > 1;
    }

    private static bool StartsFirst(Sheet sheet, PeriodSide side, PeriodTop top, PeriodHints hints)
    {
        if (side.Typical.Shape == PeriodShape.Year)
        {
            return PeriodText.Parse(top.Texts[0])!.Value.Shape != PeriodShape.Year;
        }

        var texts = Enumerable.Range(side.FirstRow, sheet.Rows - side.FirstRow)
            .Select(row => sheet.Text(row, side.Column))
            .Where(text => PeriodText.Parse(text) is not null)
            .ToList();
        DateOnly Earliest(List<string> dates) => PeriodColumn.Read(dates, hints, (_, message) => sheet.Problem(message)).Min(period => period.Start);
        return texts.Count > 0 && Earliest(texts) < Earliest(top.Texts);
    }
}
