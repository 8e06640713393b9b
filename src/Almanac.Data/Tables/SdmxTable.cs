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
    private readonly Table table;
    private readonly SdmxColumns columns;
    private readonly string[] actions;
    private readonly string[] times;
    private readonly string[] units;
    private readonly List<string[]> codes;
    private readonly Dictionary<(SeriesKey Key, Period Period, DateOnly Vintage), (int At, List<Observation> Given)> cells = [];

    private SdmxTable(Sheet sheet, ColumnSettings given)
    {
        var top = HeaderRow(sheet);
        var header = Header.Of(sheet, [top]);
        header = header with { Names = Array.ConvertAll(header.Names, name => SdmxColumns.Code(name).Split('[')[0]) };
        bool RepeatsHeader(int row) => sheet[row, 0].SequenceEqual(sheet[top, 0]) && sheet[row, 1].SequenceEqual(sheet[top, 1]);
        var rows = Enumerable.Range(top + 1, sheet.Rows - top - 1)
            .Where(row => sheet.Width(row) > 1 && !RepeatsHeader(row) && !ColumnContent.IsComment(sheet, row))
            .ToList();
        columns = new(header, rows, given);
        table = new(header, SourceFormat.Sdmx, rows, null, columns.Values.ConvertAll(column => new ValueColumn(column, header.Names[column])), []);
        (actions, times, units) = (Codes(columns.Named("action")), Codes(columns.Time), Codes(columns.Unit));
        codes = columns.Dimensions.ConvertAll(column => Codes(column));
    }

    private IEnumerable<int> All => Enumerable.Range(0, table.Rows.Count);

    // The ECB's history lists only what changed, with the time of day, and the day's last word counts.
    private bool IsLog => columns.Vintage is not null && columns.Vintage == columns.Named("validfrom");

    public static bool Fits(Sheet sheet, SourceSettings settings) => settings.Format is null or SourceFormat.Sdmx && HeaderRow(sheet) >= 0;

    public static TableContent Read(Sheet sheet, SourceSettings settings, PeriodHints hints) => new SdmxTable(sheet, settings.Columns).Read(settings, hints);

    // The first row, unless a spreadsheet's user has put titles above it.
    private static int HeaderRow(Sheet sheet) => Enumerable.Range(0, Math.Min(sheet.Rows, 10)).FirstOrDefault(
        row => Enumerable.Range(0, Math.Min(sheet.Width(row), 100)).Select(column => ColumnWords.Plain(SdmxColumns.Code(sheet.Text(row, column))))
            .ToList() is var names
            && (names.Contains("structureid") || (names.Contains("obsvalue") && (names.Contains("dataflow") || names.Contains("timeperiod")))),
        -1);

    private TableContent Read(SourceSettings settings, PeriodHints hints)
    {
        if (columns.Time is null || table.Values.Count == 0 || All.All(Deletes))
        {
            throw NotATableException.For(
                table.Sheet.Title,
                "this SDMX message holds no observations, only attributes or deletions; download the data themselves, with TIME_PERIOD and OBS_VALUE");
        }

        table.RequireWholeRows();
        var observations = new Observations(table.Header, settings);
        var numbers = new CellNumbers(table.Header, table.Rows, columns.Values, settings);
        var stamps = Stamps();
        var periods = ReadPeriods(times, at => times[at].Length > 0, hints, observations.Settle);
        var dates = ReadPeriods(stamps, _ => columns.Vintage is not null, hints with { Frequency = null }, read => read);
        foreach (var at in IsLog ? All.OrderBy(at => stamps[at], StringComparer.Ordinal) : All)
        {
            Apply(at, periods, dates[at] is { } stamp ? VintageDates.Of(stamp) : default, numbers);
        }

        foreach (var (key, cell) in cells)
        {
            observations.Of(key.Key).AddRange(cell.Given);
        }

        var onlyChanges = IsLog || (columns.Vintage is not null && All.Any(Deletes));
        return observations.Build(SourceFormat.Sdmx, onlyChanges ? VintageRows.Changes : null) with
        {
            Remarks = Doubts.About(table, new(columns.Unit, columns.Dimensions, columns.Vintage, null)),
            Columns = table.Header.Roles([columns.Time.Value], columns.Unit, columns.Vintage, columns.Dimensions),
        };
    }

    private void Apply(int at, Period?[] periods, DateOnly vintage, CellNumbers numbers)
    {
        var row = table.Rows[at];
        var replaces = Deletes(at) || IsLog || actions[at] is ['R' or 'M' or 'r' or 'm', ..];
        foreach (var column in table.Values.Where(column => !Deletes(at) || DeletesValue(row, column)))
        {
            foreach (var target in Targets(at))
            {
                var key = (Key: KeyOf(target, column), Period: periods[target]!.Value, vintage);
                var cell = !replaces && cells.TryGetValue(key, out var known) ? known : cells[key] = (target, []);
                cell.Given.Add(new(key.Period, Deletes(at) ? double.NaN : numbers[row, column.Index], vintage, row, column.Index));
            }
        }
    }

    // The rows whose observations a row is about. In a deletion, an empty dimension stands for all its codes.
    private List<int> Targets(int at)
    {
        if (!Deletes(at))
        {
            return times[at].Length > 0 ? [at] : [];
        }

        List<string[]> dimensions = columns.Unit is null ? [.. codes, times] : [.. codes, times, units];
        bool Matches(int other) => dimensions.TrueForAll(dimension => dimension[at].Length == 0 || dimension[at] == dimension[other]);
        return dimensions.TrueForAll(dimension => dimension[at].Length > 0) ? [at] : [.. cells.Values.Select(cell => cell.At).Distinct().Where(Matches)];
    }

    private SeriesKey KeyOf(int at, ValueColumn column)
    {
        var coded = string.Join('_', codes.Select(dimension => dimension[at]).Where(code => code.Length > 0));
        return new(coded.Length == 0 ? column.Name : table.Values.Count > 1 ? $"{coded}_{column.Name}" : coded, units[at]);
    }

    private bool Deletes(int at) => actions[at] is ['D' or 'd', ..];

    // A deletion marks what it deletes; one that marks only an attribute leaves the value.
    private bool DeletesValue(int row, ValueColumn column) =>
        !table.Sheet[row, column.Index].IsEmpty || !Enumerable.Range(0, table.Sheet.Width(row)).Any(other => table.Sheet[row, other] is "-");

    // When each row took effect. The ECB dates a deletion by VALID_TO.
    private string[] Stamps()
    {
        var ends = Codes(columns.Named("validto"));
        return [.. Codes(columns.Vintage).Select((start, at) => start.Length == 0 && Deletes(at) ? ends[at] : start)];
    }

    // In SDMX, 2019-04 is always a month.
    private Period?[] ReadPeriods(string[] texts, Func<int, bool> wanted, PeriodHints hints, Func<Period[], Period[]> settle)
    {
        List<int> which = [.. All.Where(wanted)];
        var read = PeriodColumn.Read(
            which.ConvertAll(at => texts[at]),
            hints with { Frequency = hints.Frequency ?? Frequency.Monthly },
            (at, message) => table.Sheet.Problem(table.Rows[which[at]], message));
        var periods = new Period?[texts.Length];
        foreach (var (at, period) in which.Zip(read.Length == 0 ? read : settle(read)))
        {
            periods[at] = period;
        }

        return periods;
    }

    private string[] Codes(int? column) => column is { } at ? Array.ConvertAll(table.Texts(at), SdmxColumns.Code) : [.. table.Rows.Select(_ => "")];
}
