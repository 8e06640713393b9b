using Almanac.Data.Cells;
using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Models.External;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.External;

/// <summary>Reads a table with a row for each of somebody's forecasts.</summary>
internal sealed class ForecastFile
{
    // Title rows may stand above the header.
    private const int HeaderWithin = 30;

    private readonly Sheet sheet;
    private readonly int header;
    private readonly ExternalSettings settings;
    private readonly List<string> names;

    private ForecastFile(Sheet sheet, int header, ExternalSettings settings)
    {
        (this.sheet, this.header, this.settings) = (sheet, header, settings);
        names = [.. Enumerable.Range(0, sheet.Width(header)).Select(column => sheet.Text(header, column))];
    }

    /// <summary>From the first sheet that has the period column. The present year settles two-digit years.</summary>
    /// <exception cref="InputException">The message names the file, the line and the cure.</exception>
    public static ExternalForecasts Read(string path, ExternalSettings settings, int year)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: no such file; 'path' names one file of forecasts, relative to the pipeline");
        }

        var sheets = SheetReader.Open(path).Where(sheet => sheet.Rows > 0).ToList();
        var tables = sheets
            .SelectMany(sheet => Enumerable.Range(0, Math.Min(HeaderWithin, sheet.Rows)).Select(row => new ForecastFile(sheet, row, settings))).ToList();
        var table = tables.Find(one => one.Find(settings.Columns.Period ?? "period") is not null)
            ?? tables.MaxBy(one => one.names.Count) ?? throw new InputException($"{path}: the file is empty; export it again");
        return new(table.Forecasts(new PeriodHints(year)));
    }

    private List<ExternalForecast> Forecasts(PeriodHints hints)
    {
        var columns = settings.Columns;
        var period = Require(columns.Period ?? "period", "columns.period");
        var value = Require(columns.Value ?? (Find("value") is null && Find("mean") is not null ? "mean" : "value"), "columns.value");
        var unit = columns.Unit is null ? Find("unit") : Require(columns.Unit, "columns.unit");
        var sd = columns.Sd is null ? Find("sd") : Require(columns.Sd, "columns.sd");
        var rows = Rows(value);
        Period[] Periods(int column) =>
            PeriodColumn.Read([.. rows.Select(row => sheet.Text(row, column))], hints, (at, message) => sheet.Problem(rows[at], message));
        var (periods, origins) = (Periods(period), OriginColumn() is { } origin ? Periods(origin) : null);
        var (values, sds) = (Numbers(rows, value), sd is null ? null : Numbers(rows, sd.Value));
        Dictionary<(DateOnly?, string, Period), int> seen = [];
        return [.. rows.Select((row, at) =>
        {
            var forecast = new ExternalForecast(
                origins is null ? null : VintageDates.Of(origins[at]), unit is null ? Panel.NoUnit : sheet.Text(row, unit.Value),
                periods[at], values[at], sds?[at] ?? 0);
            var key = (forecast.Origin, forecast.Unit, forecast.Period);
            return forecast.Sd < 0 ? throw sheet.Problem(row, $"the standard deviation {forecast.Sd} is negative; correct it, or leave it empty")
                : seen.TryAdd(key, row) ? forecast
                : throw sheet.Problem(
                    row, $"{sheet.LineName(seen[key])} forecasts {forecast.Period} on the same date; remove one, or set 'where' or 'columns.unit'");
        })];
    }

    private int? OriginColumn()
    {
        if (settings.PublicationLag is null)
        {
            return Require(settings.Columns.Origin ?? "origin", "columns.origin', or date the forecasts with 'publication_lag");
        }

        return Find("origin") is null ? null : throw sheet.Problem(header, "the column 'origin' dates these forecasts; remove 'publication_lag'");
    }

    private List<int> Rows(int value)
    {
        if (sheet.EndsAbruptly)
        {
            throw sheet.Problem(sheet.Rows - 1, "the file stops in the middle of a row; copy or download it again");
        }

        List<int> rows = [.. Enumerable.Range(header + 1, sheet.Rows - header - 1)];
        foreach (var row in rows.Where(row => sheet.Separator is not null && sheet.Width(row) > names.Count))
        {
            throw sheet.Problem(row, $"{sheet.Width(row)} cells stand under {names.Count} column names; put quotes round a cell that holds the separator");
        }

        foreach (var (name, wanted) in settings.Where)
        {
            var column = Require(name, "where");
            var kept = rows.FindAll(row => sheet.Text(row, column) == wanted);
            rows = kept.Count > 0
                ? kept
                : throw sheet.Problem($"no row has '{wanted}' in the column '{name}'; {Spelling.Suggest(wanted, rows.Select(row => sheet.Text(row, column)))}");
        }

        rows.RemoveAll(row => NumberText.IsMissing(sheet[row, value]));
        return rows.Count > 0 ? rows : throw sheet.Problem($"the column '{names[value]}' holds no forecast; name the right one in 'columns.value'");
    }

    // A missing cell is 0, which only a standard deviation can be by now.
    private double[] Numbers(List<int> rows, int column)
    {
        var mark = MarkOf(rows.FindAll(row => !sheet.IsTypedNumber(row, column) && !NumberText.IsMissing(sheet[row, column])), column);
        return [.. rows.Select(row => NumberText.IsMissing(sheet[row, column]) ? 0
            : NumberText.TryParse(sheet[row, column], sheet.IsTypedNumber(row, column) ? DecimalMark.Point : mark, out var number) ? number
            : throw sheet.Problem(
                row, $"'{sheet.Text(row, column)}' in the column '{names[column]}' is not a number like the others; correct it, or leave it empty"))];
    }

    private DecimalMark MarkOf(List<int> written, int column)
    {
        bool AllRead(DecimalMark mark) => written.TrueForAll(row => NumberText.TryParse(sheet[row, column], mark, out _));
        var comma = written.FindIndex(row => sheet[row, column].Contains(','));
        return comma < 0 || !AllRead(DecimalMark.Comma) ? DecimalMark.Point
            : !AllRead(DecimalMark.Point) || sheet.Separator == ';' ? DecimalMark.Comma
            : throw sheet.Problem(
                written[comma], $"the comma in '{sheet.Text(written[comma], column)}' could mark decimals or thousands; write numbers like 1234.5");
    }

    private int? Find(string name) => names.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var column ? column : null;

    private int Require(string name, string key) => Find(name) switch
    {
        null => throw sheet.Problem(header, $"no column '{name}' ({Spelling.Suggest(name, names)}); name it in '{key}'"),
        { } column when names.LastIndexOf(names[column]) != column => throw sheet.Problem(header, $"two columns are named '{name}'; rename one"),
        { } column => column,
    };
}
