using Almanac.Data.Cells;
using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>A column of values, with whatever its header adds to each row's period and vintage.</summary>
/// <param name="Index">Its place in the sheet.</param>
/// <param name="Name">Its series, or empty if the rows name it.</param>
/// <param name="Period">Its period, where periods run across the top.</param>
/// <param name="Part">Its month or quarter, where each row is a year.</param>
/// <param name="Vintage">Its vintage, in a real-time matrix.</param>
internal sealed record ValueColumn(int Index, string Name, Period? Period = null, PeriodText? Part = null, DateOnly? Vintage = null);

/// <summary>Where in a sheet the data lie.</summary>
/// <param name="Header">The names of its columns.</param>
/// <param name="Format">The layout recognised.</param>
/// <param name="Rows">The sheet's rows that hold data.</param>
/// <param name="Periods">The period of each of those rows, or null where periods run across the top.</param>
/// <param name="Values">The columns of values.</param>
/// <param name="Labels">The other columns, which may name a row's unit, series or vintage.</param>
internal sealed record Table(Header Header, SourceFormat Format, List<int> Rows, Period[]? Periods, List<ValueColumn> Values, List<int> Labels)
{
    public Sheet Sheet => Header.Sheet;

    /// <summary>The columns that the periods were read from.</summary>
    public IReadOnlyList<int> PeriodColumns { get; init; } = [];

    /// <summary>Refuses a text file whose last row stops short, or whose rows have been shifted by a separator inside a cell.</summary>
    public void RequireWholeRows()
    {
        if (Sheet.EndsAbruptly && Rows[^1] == Sheet.Rows - 1)
        {
            throw Sheet.Problem(Rows[^1], "the file ends in the middle of this row; copy or download it again");
        }

        var named = Array.FindLastIndex(Header.Names, name => name.Length > 0) + 1;
        var longer = Sheet.Separator is null || Periods is null || Header.Row < 0 ? [] : Rows.FindAll(row => Sheet.Width(row) > named);
        if (longer.Exists(row => NumberText.IsNumber(Sheet[row, Sheet.Width(row) - 1]) || Labels.Contains(named - 1)))
        {
            throw Sheet.Problem(
                longer[0],
                $"this row has {Sheet.Width(longer[0])} cells but the header {named}; quote any cell with a '{Sheet.Separator}', or name the extra column");
        }
    }

    /// <summary>A column's cells, with one string for each distinct text.</summary>
    public string[] Texts(int column)
    {
        var known = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        return [.. Rows.Select(row => known.TryGetValue(Sheet[row, column], out var text) || known.Set.Add(text = Sheet.Text(row, column)) ? text : "")];
    }
}
