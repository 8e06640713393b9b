using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>Gives each value of a table its series, unit, period and vintage, from its row and its column.</summary>
internal sealed class CellCollector(Table table, RowLabels labels, SourceSettings settings, PeriodHints hints)
{
    public void AddTo(Observations observations)
    {
        var numbers = new CellNumbers(table.Header, table.Rows, table.Values.ConvertAll(column => column.Index), settings);
        var periodAt = Periods(observations);
        var keys = RowKeys();
        var vintages = labels.Vintage is { } column ? Dates(column, [.. Enumerable.Range(0, table.Rows.Count)]) : null;
        var expiries = Expiries(keys);
        var listsOf = new Dictionary<SeriesKey, List<Observation>?[]>();
        for (var at = 0; at < table.Rows.Count; at++)
        {
            var row = table.Rows[at];
            var lists = listsOf.TryGetValue(keys[at], out var known)
                ? known
                : listsOf[keys[at]] = new List<Observation>?[table.Periods is null ? 1 : table.Values.Count];
            for (var index = 0; index < table.Values.Count; index++)
            {
                var values = table.Values[index];
                var value = numbers[row, values.Index];
                if (double.IsNaN(value) && vintages is null)
                {
                    continue;
                }

                var list = lists[Math.Min(index, lists.Length - 1)] ??= observations.Of(KeyOf(keys[at], values, row));
                list.Add(new(periodAt(at, index), value, values.Vintage ?? vintages?[at] ?? default, row, values.Index));
                if (expiries.TryGetValue(at, out var expiry))
                {
                    list.Add(list[^1] with { Value = double.NaN, Vintage = expiry });
                }
            }
        }
    }

    private SeriesKey KeyOf(SeriesKey ofRow, ValueColumn column, int row)
    {
        var blank = labels.Unit is not null && ofRow.Unit.Length == 0 ? labels.Unit
            : labels.Series.Count > 0 && ofRow.Name.Length == 0 ? labels.Series[0]
            : null;
        if (blank is { } empty)
        {
            throw table.Sheet.Problem(row, $"this row has values but nothing in {table.Header.Describe(empty)}; fill it in, or delete the row");
        }

        return ofRow with
        {
            Name = ofRow.Name.Length == 0 ? (column.Name.Length > 0 ? column.Name : "value")
                : column.Name.Length == 0 || table.Values.Count == 1 ? ofRow.Name
                : $"{ofRow.Name}_{column.Name}",
        };
    }

    private Func<int, int, Period> Periods(Observations observations)
    {
        if (table.Values[0].Part is not null)
        {
            var cells = observations.Settle(
                [.. table.Periods!.SelectMany(year => table.Values.Select(column => column.Part!.Value is { Shape: PeriodShape.Month } month
                ? Period.Month(year.Start.Year, month.First)
                : Period.Quarter(year.Start.Year, column.Part.Value.First)))]);
            return (row, column) => cells[(row * table.Values.Count) + column];
        }

        var periods = observations.Settle(table.Periods ?? [.. table.Values.Select(column => column.Period!.Value)]);
        return table.Periods is null ? (_, column) => periods[column] : (row, _) => periods[row];
    }

    private SeriesKey[] RowKeys()
    {
        var units = labels.Unit is { } unit ? RowLabels.Filled(table, unit) : null;
        SeriesKey[] keys = [.. labels.NamesOf(table).Select((name, at) => new SeriesKey(name, units?[at] ?? Panel.NoUnit))];

        // National accounts repeat a label under several headings and number their lines, which tells them apart.
        if (table.Periods is null && labels.Vintage is null
            && table.Header.Named(["line", "row", "no", "nr"], table.Labels.Except(labels.Series)).ToList() is [var line, ..])
        {
            var uses = keys.CountBy(key => key).ToDictionary();
            return [.. keys.Select((key, at) => uses[key] > 1 ? key with { Name = $"{key.Name} ({table.Sheet[table.Rows[at], line]})" } : key)];
        }

        return keys;
    }

    // ALFRED's value holds through realtime_end. A series' last such date is open-ended, or merely the end of the window asked for.
    private Dictionary<int, DateOnly> Expiries(SeriesKey[] keys)
    {
        if (labels.VintageEnd is not { } column)
        {
            return [];
        }

        var closed = Enumerable.Range(0, table.Rows.Count)
            .ToLookup(at => table.Sheet[table.Rows[at], column] is var cell && !NumberText.IsMissing(cell) && !cell.Contains("9999", StringComparison.Ordinal));
        var open = closed[false].Select(at => keys[at]).ToHashSet();
        return closed[true].Zip(Dates(column, [.. closed[true]])).GroupBy(end => keys[end.First])
            .SelectMany(series => series.Max(end => end.Second) is var last && open.Contains(series.Key) ? series : series.Where(end => end.Second < last))
            .ToDictionary(end => end.First, end => end.Second.AddDays(1));
    }

    private DateOnly[] Dates(int column, List<int> which)
    {
        var texts = column == labels.Vintage ? RowLabels.Filled(table, column) : table.Texts(column);
        var periods = PeriodColumn.Read(
            which.ConvertAll(at => texts[at]), hints with { Frequency = null }, (at, message) =>
                table.Sheet.Problem(table.Rows[which[at]], $"in {table.Header.Describe(column)}, {message}"));
        return Array.ConvertAll(periods, VintageDates.Of);
    }
}
