using Almanac.Data.Cells;
using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>
/// Reads SDMX-CSV 1 and 2. A series is named by the codes of its dimensions, other than the country, so that it keeps its
/// name when a later download holds more series.
/// </summary>
internal sealed class SdmxTable
{
    private static readonly string[] Envelope =
        ["dataflow", "structure", "structureid", "structurename", "action", "key", "serieskey", "obskey", "lastupdate", "updated"];

    private readonly Table table;
    private readonly List<int> dimensions;
    private readonly int? time;
    private readonly int? unit;
    private readonly int? vintage;

    private SdmxTable(Sheet sheet, ColumnSettings columns)
    {
        var header = Header.Of(sheet, [0]);
        header = header with { Names = Array.ConvertAll(header.Names, name => Code(name).Split('[')[0]) };
        List<int> all = [.. Enumerable.Range(0, sheet.Columns)],
            rows = [.. Enumerable.Range(1, sheet.Rows - 1).Where(row => !sheet[row, 0].SequenceEqual(sheet[0, 0]) && sheet.Width(row) > 1)];

        // With labels, each code's column is followed by one of words.
        var coded = all.FindAll(column => !Envelope.Has(header.Names[column]) && header.Names[column].Length > 0);
        coded = header.Names.Any(name => ColumnWords.Plain(name) == "structurename") ? [.. coded.Where((_, at) => at % 2 == 0)] : coded;
        coded = [.. coded.Except(columns.Ignore.Select(name => header.Find(name, "ignore")))];
        int? Role(string? given, string key, string[] words) =>
            ColumnSettings.IsNone(given) ? null : given is null ? header.Named(words, coded).Cast<int?>().FirstOrDefault() : header.Find(given, key);
        List<int> values = columns.Value.Count > 0
            ? [.. columns.Value.Select(name => header.Find(name, "value"))]
            : coded.FindAll(column => header.Names[column].ToUpperInvariant() is var name
                && (name.StartsWith("OBS_VALUE", StringComparison.Ordinal) || name.StartsWith("MEAS_", StringComparison.Ordinal)));
        table = new(header, SourceFormat.Sdmx, rows, null, values.ConvertAll(column => new ValueColumn(column, header.Names[column])), all);

        (unit, vintage) = (Role(columns.Unit, "unit", ColumnWords.Place), Role(columns.Vintage, "vintage", ["revdate", "edition", "validfrom"]));
        time = Role(columns.Period is [var period, ..] ? period : null, "period", ["timeperiod", "time"])
            ?? coded.Except(values).Cast<int?>()
                .FirstOrDefault(column => column != vintage && rows.Take(20).Any(row => PeriodText.Parse(Code(sheet.Text(row, column!.Value))) is not null));

        // Dimensions come before the values and attributes after them, unless the columns were reordered.
        var others = coded.Except(values)
            .Where(column => column != time && column != unit && column != vintage && !ColumnWords.VintageEnd.Has(header.Names[column])).ToList();
        dimensions = columns.Series.Count > 0 ? [.. columns.Series.Select(name => header.Find(name, "series"))]
            : values is [var first, ..] && time < first ? others.FindAll(column => column < first)
            : [.. others.Where(column => !header.Names[column].ToUpperInvariant().Split('_').Intersect(["ATTR", "OBS", "CONF", "COMMENT", "REMARKS"]).Any())
                .OrderBy(column => header.Names[column], StringComparer.Ordinal)];
    }

    public static bool Fits(Sheet sheet, SourceSettings settings) => sheet.Rows > 0 && settings.Format is null or SourceFormat.Sdmx
        && Enumerable.Range(0, sheet.Width(0)).Select(column => ColumnWords.Plain(Code(sheet.Text(0, column)))).ToList() is var names
        && (names.Contains("dataflow") || names.Contains("structureid") || (names.Contains("timeperiod") && names.Contains("obsvalue")));

    public static TableContent Read(Sheet sheet, SourceSettings settings, PeriodHints hints) => new SdmxTable(sheet, settings.Columns).Read(settings, hints);

    // "A: Annual" is the code A with its label.
    private static string Code(string cell) => cell.IndexOf(": ", StringComparison.Ordinal) is > 0 and var colon ? cell[..colon] : cell;

    private TableContent Read(SourceSettings settings, PeriodHints hints)
    {
        var sheet = table.Sheet;
        var deletes = Codes(Column("action")) is var actions ? Array.ConvertAll(actions, action => action is ['D' or 'd', ..]) : [];
        List<int> given = [.. Enumerable.Range(0, table.Rows.Count).Where(at => !deletes[at])];
        if (time is null || table.Values.Count == 0 || given.Count == 0)
        {
            throw NotATableException.For(sheet.Title,
                "this SDMX message holds no observations, only attributes or deletions; download the data themselves, with TIME_PERIOD and OBS_VALUE");
        }

        if (sheet.EndsAbruptly && table.Rows[^1] == sheet.Rows - 1)
        {
            throw sheet.Problem(sheet.Rows - 1, "the file ends in the middle of this row; copy or download it again");
        }

        var observations = new Observations(table.Header, settings);
        var numbers = new CellNumbers(table.Header, table.Rows, table.Values.ConvertAll(column => column.Index), settings);
        string[] times = Codes(time), units = Codes(unit), starts = Codes(vintage), ends = Codes(Column("validto"));
        var stamps = Array.ConvertAll([.. Enumerable.Range(0, times.Length)], at => starts[at].Length == 0 && deletes[at] ? ends[at] : starts[at]);
        var periods = ReadColumn(times, at => times[at].Length > 0, hints, observations.Settle);
        var dates = ReadColumn(stamps, _ => vintage is not null, hints with { Frequency = null }, read => read);
        var codes = dimensions.ConvertAll(column => Codes(column));
        string NameOf(int at) => string.Join('_', codes.Select(dimension => dimension[at]).Where(code => code.Length > 0));

        var cells = new Dictionary<(SeriesKey Key, Period Period, DateOnly Vintage), (int At, List<Observation> Given)>();
        var revisesInPlace = vintage is { } stamped && ColumnWords.Plain(table.Header.Names[stamped]) == "validfrom";
        foreach (var at in revisesInPlace
            ? Enumerable.Range(0, times.Length).OrderBy(at => stamps[at], StringComparer.Ordinal)
            : Enumerable.Range(0, times.Length))
        {
            var (row, date) = (table.Rows[at], dates[at] is { } stamp ? VintageDates.Of(stamp) : default);
            foreach (var column in table.Values.Where(column => !deletes[at] || DeletesValue(row, column)))
            {
                // An empty dimension in a deletion stands for all its codes.
                var exact = periods[at] is not null
                    && (!deletes[at] || (codes.TrueForAll(dimension => dimension[at].Length > 0) && (unit is null || units[at].Length > 0)));
                List<int> targets = exact ? [at] : !deletes[at] ? [] : [.. cells.Values.Select(cell => cell.At).Distinct().Where(other =>
                    codes.Append(units).Append(times).All(dimension => dimension[at].Length == 0 || dimension[at] == dimension[other]))];
                foreach (var target in targets)
                {
                    var name = NameOf(target) is { Length: > 0 } coded ? (table.Values.Count > 1 ? $"{coded}_{column.Name}" : coded) : column.Name;
                    var key = (new SeriesKey(name, units[target]), periods[target]!.Value, date);
                    var replaces = deletes[at] || revisesInPlace || actions[at] is ['R' or 'M' or 'r' or 'm', ..];
                    var cell = !replaces && cells.TryGetValue(key, out var known) ? known : cells[key] = (target, []);
                    cell.Given.Add(new(key.Value, deletes[at] ? double.NaN : numbers[row, column.Index], date, row, column.Index));
                }
            }
        }

        foreach (var (key, cell) in cells)
        {
            observations.Of(key.Key).AddRange(cell.Given);
        }

        string? Named(int? column) => column is { } at ? table.Header.Names[at] : null;
        return observations.Build(SourceFormat.Sdmx, revisesInPlace || (vintage is not null && deletes.Contains(true)) ? VintageRows.Changes : null) with
        {
            Columns = new() { Period = [Named(time)!], Unit = Named(unit), Vintage = Named(vintage),
                Series = [.. dimensions.Select(column => Named(column)!)] },
        };
    }

    // A deletion marks what it deletes; one that marks only an attribute leaves the value.
    private bool DeletesValue(int row, ValueColumn column) => !table.Sheet[row, column.Index].IsEmpty
        || !Enumerable.Range(0, table.Sheet.Width(row)).Any(other => table.Sheet[row, other] is "-");

    private Period?[] ReadColumn(string[] texts, Func<int, bool> wanted, PeriodHints hints, Func<Period[], Period[]> settle)
    {
        List<int> which = [.. Enumerable.Range(0, texts.Length).Where(wanted)];
        var read = PeriodColumn.Read(which.ConvertAll(at => texts[at]), hints with { Frequency = hints.Frequency ?? Frequency.Monthly }, (at, message) =>
            table.Sheet.Problem(table.Rows[which[at]], message));
        var periods = new Period?[texts.Length];
        foreach (var (at, period) in which.Zip(read.Length == 0 ? read : settle(read)))
        {
            periods[at] = period;
        }

        return periods;
    }

    private int? Column(string word) => table.Header.Named([word], table.Labels).Cast<int?>().FirstOrDefault();

    private string[] Codes(int? column) => column is { } at ? Array.ConvertAll(table.Texts(at), Code) : [.. table.Rows.Select(_ => "")];
}
