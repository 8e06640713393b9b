namespace Almanac.Data.Tables;

/// <summary>What publishers call their columns, in lower case and without punctuation. Each list has the surest names first.</summary>
internal static class ColumnWords
{
    public static readonly string[] Year = ["year", "yr", "jahr", "année", "annee", "año", "ano", "anno", "jaar", "år", "rok"];

    public static readonly string[] Day = ["day", "tag", "jour", "día", "dia", "dag"];

    public static readonly string[] Period =
    [
        "timeperiod", "date", "dates", "period", "time", "sasdate", "observationdate", "obsdate", "periodstartdate", "refdate", "referenceperiod", "quarter",
        "month", "week", "weekending", "datum", "periode", "période", "periodo", "período", "perioden", "fecha", "zeit", "yyyymm", "yearmonth", "ds", .. Year,
    ];

    public static readonly string[] Vintage =
    [
        "vintage", "vintagedate", "realtimestart", "realtimestartdate", "revdate", "edition", "validfrom", "pubdate", "publicationdate", "published",
        "releasedate", "release", "revisiondate", "asof", "asofdate", "origin",
    ];

    public static readonly string[] VintageEnd = ["realtimeend", "realtimeenddate", "validto"];

    /// <summary>These name a unit even where a table has only one.</summary>
    public static readonly string[] Place =
    [
        "isocode", "iso3", "iso3c", "iso", "iso2", "iso2c", "countrycode", "countryiso3code", "refarea", "geo", "location", "country", "countryname", "economy",
    ];

    /// <summary>These name a unit where periods repeat.</summary>
    public static readonly string[] Unit =
        [.. Place, "unit", "entity", "state", "region", "land", "pays", "país", "pais", "area", "id", "unitid", "sector", "industry", "firm"];

    public static readonly string[] Series =
    [
        "series", "seriesid", "seriescode", "indicatorcode", "weosubjectcode", "variablecode", "variable", "mnemonic", "indicator", "indicatorid", "seriesname",
        "indicatorname", "ticker",
    ];

    public static readonly string[] Value = ["value", "obsvalue", "values", "observation", "wert", "valeur", "valor", "valore", "waarde", "datavalue"];

    /// <summary>These never tell one series from another.</summary>
    public static readonly string[] Remark =
        ["flag", "flags", "flagcodes", "obsflag", "obsstatus", "status", "note", "notes", "footnote", "footnotes", "footnotecodes", "remark", "remarks",
            "comment", "comments"];

    /// <summary>In the period column, these mark the one of several header rows that holds the series' codes.</summary>
    public static readonly string[] CodeRow = ["cdid", "seriesid", "seriescode", "mnemonic", "code", "timeperiod"];

    /// <summary>In the period column, these mark a header row that describes the series without naming them.</summary>
    public static readonly string[] Annotation =
    [
        "unit", "units", "source", "frequency", "currency", "multiplier", "unitmultiplier", "decimals", "note", "notes", "comment", "lastupdate", "lastupdated",
        "einheit", "dimension", "standvom", "quelle", "kommentar", "dezimalstellen", "unité", "unidad",
    ];

    /// <summary>In the period column, these mark a row that sums up others.</summary>
    public static readonly string[] Summary =
        ["total", "totals", "grandtotal", "sum", "average", "avg", "mean", "median", "min", "max", "annual", "summe", "gesamt", "insgesamt"];

    /// <summary>Before a colon, these begin a note.</summary>
    public static readonly string[] Footnote =
        ["source", "sources", "note", "notes", "footnote", "footnotes", "quelle", "fuente", "fonte", "bron", "copyright"];

    public static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static bool Has(this string[] words, string name) => name.Length < 40 && words.Contains(Plain(name));
}
