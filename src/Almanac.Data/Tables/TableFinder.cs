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

    // With dates on both sides, one side holds vintages: the one that is named so, or else the one that starts later.
    private static bool SideWins(Sheet sheet, PeriodSide side, PeriodTop top, SourceSettings settings, PeriodHints hints)
    {
        var name = sheet.Text(top.Row, side.Column);

        // Under or over the series' names, a row of dates only says when each was released or begins.
        var isNamed = Enumerable.Range(0, side.FirstRow).TakeLast(20)
            .Any(row => row != top.Row && top.Columns.DistinctBy(column => sheet.Text(row, column)).Count() > 1
            && top.Columns.TrueForAll(column => sheet.Text(row, column) is var cell && cell.Any(char.IsLetter) && PeriodText.Parse(cell) is null
                && PeriodText.ParsePart(cell) is null));
        if (isNamed && settings.Format is not (SourceFormat.Across or SourceFormat.Triangle) && !side.Typical.IsWeak && side.Column < top.Columns[0])
        {
            return true;
        }

        // Values between 1000 and 2400 look like years, so a first row of data can look like a row of periods.
        if (side.Column >= top.Columns[0] && settings.Format != SourceFormat.Across)
        {
            return side.NameRow >= 0
                || (side.FirstRow <= top.Row && !NumberText.IsNumber(sheet[top.Row, side.Column]) && ColumnContent.HasNumber(sheet, top.Row, _ => true));
        }

        if (settings.Format == SourceFormat.Across || ColumnWords.Vintage.Has(name) || settings.Columns.Vintage == name)
        {
            return settings.Format != SourceFormat.Across && side.NameRow > top.Row;
        }

        if (side.NameRow >= top.Row || side.Typical.IsWeak || side.Typical.Shape == PeriodShape.Year)
        {
            return side.NameRow >= top.Row || (!side.Typical.IsWeak && PeriodText.Parse(top.Texts[0])!.Value.Shape != PeriodShape.Year);
        }

        List<string> texts = [.. Enumerable.Range(side.FirstRow, sheet.Rows - side.FirstRow).Select(row => sheet.Text(row, side.Column))
            .Where(text => PeriodText.Parse(text) is not null)];
        DateOnly Earliest(IReadOnlyList<string> dates) => PeriodColumn.Read(dates, hints, (_, message) => sheet.Problem(message)).Min(period => period.Start);
        return texts.Count > 0 && Earliest(texts) < Earliest(top.Texts);
    }
}
