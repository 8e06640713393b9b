using Almanac.Data.Settings;
using Almanac.Data.Text;

namespace Almanac.Data.Tables;

/// <summary>Which columns say whose each row is: its unit, its series and its vintage.</summary>
internal sealed record RowLabels(int? Unit, List<int> Series, int? Vintage, int? VintageEnd)
{
    /// <summary>Takes the settings' word, then the columns' names, and then whatever columns are needed to tell the rows apart.</summary>
    public static RowLabels Choose(Table table, ColumnSettings settings)
    {
        var header = table.Header;
        int? Given(string? name, string key) => name is null || ColumnSettings.IsNone(name) ? null : header.Find(name, key);
        var dates = table.Labels.FindAll(column => ColumnContent.TypicalPeriod(table.Sheet, table.Rows, column) is { Shape: not PeriodShape.Year }
            || ColumnWords.VintageEnd.Has(header.Names[column]));
        var vintage = settings.Vintage is null ? header.First(ColumnWords.Vintage, dates) : Given(settings.Vintage, "vintage");
        var unit = Given(settings.Unit, "unit");
        List<int> series = [.. settings.Series.Select(name => header.Find(name, "series"))];

        var free = table.Labels.Except(dates).Except(series)
            .Where(column => column != unit && column != vintage && !ColumnWords.Remark.Has(header.Names[column])).ToList();
        var filled = free.FindAll(column => table.Rows.Exists(row => !table.Sheet[row, column].IsEmpty));
        unit ??= settings.Unit is null ? header.First(ColumnWords.Place, filled) : null;
        series.AddRange(series.Count == 0 ? header.Named(ColumnWords.Series, filled).Take(1) : []);

        var labels = new RowLabels(unit, series, vintage, vintage is null ? null : header.First(ColumnWords.VintageEnd, dates));
        return labels.TellRowsApart(table, filled.FindAll(column => column != unit && !series.Contains(column)), settings);
    }

    /// <summary>A label column's cells. Where most are blank, each stands for the one above, as under a merged cell.</summary>
    public static string[] Filled(Table table, int column)
    {
        var texts = table.Texts(column);
        var merged = texts.Count(text => text.Length == 0) * 2 >= texts.Length;
        for (var at = 0; at < texts.Length; at++)
        {
            texts[at] = texts[at].Length == 0 && merged && at > 0 ? texts[at - 1]
                : texts[at].AsSpan().ContainsAny("\\\n*") ? Header.Clean(texts[at])
                : texts[at];
        }

        return texts;
    }

    /// <summary>Each row's series name, empty where the header gives it.</summary>
    public string[] NamesOf(Table table)
    {
        var parts = Series.ConvertAll(column => Filled(table, column));
        return parts.Count == 1 ? parts[0] : [.. table.Rows.Select((_, at) => string.Join('_', parts.Select(part => part[at]).Where(part => part.Length > 0)))];
    }

    private RowLabels TellRowsApart(Table table, List<int> candidates, ColumnSettings settings)
    {
        var across = table.Periods is null;
        var groups = across ? new int[table.Rows.Count] : Number(table.Periods!);
        foreach (var column in new[] { Unit, Vintage }.OfType<int>().Concat(Series))
        {
            groups = Refine(groups, Filled(table, column));
        }

        var labels = this;
        var byName = table.Header.Named(ColumnWords.Unit, candidates).ToList();
        var headerNamesSeries = table.Values.Exists(column => column.Name.Length > 0 && !ColumnWords.Value.Has(column.Name));
        foreach (var column in byName.Concat(candidates.Except(byName)))
        {
            var texts = Filled(table, column);
            var refined = Refine(groups, texts);
            var (before, after) = (groups.Max() + 1, refined.Max() + 1);
            var mayBeUnit = settings.Unit is null && labels.Unit is null && (byName.Contains(column) || headerNamesSeries);
            var isNumber = ColumnContent.IsNumeric(table.Sheet, table.Rows, column) == true && !byName.Contains(column);

            // A real label multiplies the distinct rows. One that only parts a few duplicates would hide a mistake.
            var helps = across
                ? after > before || (table.Rows.Count == 1 && labels.Series.Count == 0)
                : after > before * 1.05 && texts.Distinct().Count() * 2 <= texts.Length;
            if (helps && !isNumber && (mayBeUnit || settings.Series.Count == 0))
            {
                labels = mayBeUnit && (!across || table.Rows.Count > 1) ? labels with { Unit = column } : labels with { Series = [.. labels.Series, column] };
                groups = refined;
            }
        }

        return labels;
    }

    private static int[] Refine(int[] groups, string[] texts) => Number([.. groups.Zip(Number(texts), (group, text) => ((long)group * texts.Length) + text)]);

    private static int[] Number<T>(T[] keys)
        where T : notnull
    {
        var numbers = new Dictionary<T, int>();
        return Array.ConvertAll(keys, key => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key]);
    }
}
