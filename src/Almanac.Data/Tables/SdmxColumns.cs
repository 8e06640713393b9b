using Almanac.Data.Settings;
using Almanac.Data.Text;

namespace Almanac.Data.Tables;

/// <summary>The roles of the columns of an SDMX-CSV message, which comes without its data structure definition.</summary>
internal sealed class SdmxColumns
{
    private static readonly string[] Envelope =
        ["dataflow", "structure", "structureid", "structurename", "action", "key", "serieskey", "obskey", "lastupdate", "updated"];

    private static readonly string[] AttributeWords = ["ATTR", "OBS", "CONF", "COMMENT", "REMARKS"];

    private readonly Header header;
    private readonly List<int> components;

    public SdmxColumns(Header header, IReadOnlyList<int> rows, ColumnSettings given)
    {
        this.header = header;
        components = [.. Components(header).Except(given.Ignore.Select(name => header.Find(name, "ignore")))];
        Values = given.Value.Count > 0 ? [.. given.Value.Select(name => header.Find(name, "value"))] : components.FindAll(IsMeasure);
        Unit = Role(given.Unit, "unit", ColumnWords.Place);
        Vintage = Role(given.Vintage, "vintage", ["revdate", "edition", "validfrom"]);
        Time = Role(given.Period is [var period, ..] ? period : null, "period", ["timeperiod", "time"]) ?? FirstWithPeriods(rows);
        Dimensions = given.Series.Count > 0 ? [.. given.Series.Select(name => header.Find(name, "series"))] : OtherDimensions();
    }

    public List<int> Values { get; }

    public int? Unit { get; }

    public int? Vintage { get; }

    public int? Time { get; }

    /// <summary>The dimensions that name a series: all but the unit, the time and the vintage.</summary>
    public List<int> Dimensions { get; }

    /// <summary>The code in a cell such as "A: Annual".</summary>
    public static string Code(string cell) => cell.IndexOf(": ", StringComparison.Ordinal) is > 0 and var colon ? cell[..colon] : cell;

    public int? Named(string word) => header.First([word], Enumerable.Range(0, header.Names.Length));

    // With labels, each code's column is followed by one of words.
    private static IEnumerable<int> Components(Header header)
    {
        var step = header.Names.Any(name => ColumnWords.Plain(name) == "structurename") ? 2 : 1;
        return Enumerable.Range(0, header.Names.Length)
            .Where(column => header.Names[column].Length > 0 && !Envelope.Has(header.Names[column]))
            .Where((_, at) => at % step == 0);
    }

    private bool IsMeasure(int column) => ColumnWords.Plain(header.Names[column]).StartsWith("obsvalue", StringComparison.Ordinal)
        || header.Names[column].StartsWith("MEAS_", StringComparison.OrdinalIgnoreCase);

    private int? Role(string? given, string key, string[] words) =>
        ColumnSettings.IsNone(given) ? null : given is null ? header.First(words, components) : header.Find(given, key);

    private int? FirstWithPeriods(IReadOnlyList<int> rows)
    {
        bool HasPeriods(int column) => rows.Take(20).Any(row => PeriodText.Parse(Code(header.Sheet.Text(row, column))) is not null);
        return components.Except(Values).Where(column => column != Vintage && HasPeriods(column)).Cast<int?>().FirstOrDefault();
    }

    // Dimensions come before the values and attributes after them. If the columns were reordered, only the names can tell.
    private List<int> OtherDimensions()
    {
        var others = components.Except(Values)
            .Where(column => column != Time && column != Unit && column != Vintage && !ColumnWords.VintageEnd.Has(header.Names[column]));
        bool IsAttribute(int column) => header.Names[column].ToUpperInvariant().Split('_').Intersect(AttributeWords).Any();
        return Values is [var first, ..] && Time < first
            ? [.. others.Where(column => column < first)]
            : [.. others.Where(column => !IsAttribute(column)).OrderBy(column => header.Names[column], StringComparer.Ordinal)];
    }
}
