using System.ComponentModel.DataAnnotations;
using Almanac.Data.Cells;
using Almanac.Data.Services;
using Almanac.Data.Settings;
using Almanac.Series;
using Almanac.Series.Settings;
using Almanac.Series.Vintages;

namespace Almanac.Data;

/// <summary>Where a source's data come from and how to read them. The layout is recognised from the content; most keys only settle what is ambiguous.</summary>
internal sealed record SourceSettings : IChecked
{
    /// <summary>A file, a folder or a pattern with <c>*</c>, <c>?</c> or <c>**</c>, relative to the pipeline file. Downloads are saved here too.</summary>
    public string? Path { get; init; }

    /// <summary>What to fetch and where to put it. It is quoted when no file is found.</summary>
    public string? Hint { get; init; }

    /// <summary>The address of a file to download.</summary>
    [Secret]
    public string? Url { get; init; }

    /// <summary>Series to download from FRED, with their vintages from ALFRED.</summary>
    public FredService? Fred { get; init; }

    /// <summary>Downloads FRED-MD: <c>current</c>, or <c>{ from: 2020-01 }</c>.</summary>
    public FredDatabaseService? FredMd { get; init; }

    /// <summary>Downloads FRED-QD: <c>current</c>, or <c>{ from: 2020-01 }</c>.</summary>
    public FredDatabaseService? FredQd { get; init; }

    /// <summary>Real-time matrices to download from the Philadelphia Fed.</summary>
    public PhiladelphiaFedService? PhiladelphiaFed { get; init; }

    /// <summary>Indicators to download from the World Bank.</summary>
    public WorldBankService? WorldBank { get; init; }

    /// <summary>A query to the OECD, the ECB, Eurostat or another SDMX service.</summary>
    public SdmxService? Sdmx { get; init; }

    /// <summary>Series to download from DBnomics.</summary>
    public DbnomicsService? Dbnomics { get; init; }

    /// <summary>Timeout, retries and rate limit of the download.</summary>
    public DownloadSettings? Download { get; init; }

    /// <summary>The layout. Default: recognised from the content.</summary>
    public SourceFormat? Format { get; init; }

    /// <summary>What the columns hold. Default: recognised from their names and content.</summary>
    public ColumnSettings Columns { get; init; } = new();

    /// <summary>The sheet of a workbook, by name or by number from 1. Default: the only one that holds a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>The line or lines that hold the column names, counted from 1. Default: recognised.</summary>
    [Range(1, Limits.Rows)]
    public IReadOnlyList<int> Header { get; init; } = [];

    /// <summary>The character between cells, or <c>tab</c> or <c>space</c>. Default: recognised.</summary>
    public string? Separator { get; init; }

    /// <summary>The decimal mark. Default: decided from all the numbers.</summary>
    [Spelled("decimal")]
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The code page of a text file that is not Unicode, such as <c>windows-1250</c>. Default: <c>windows-1252</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>How to read a date like 01/02/2019. Default: decided from the whole column.</summary>
    public DateOrder? Dates { get; init; }

    /// <summary>The frequency of all series. Default: each series' own, from the spelling and spacing of its periods.</summary>
    public Frequency? Frequency { get; init; }

    /// <summary>Marks for a missing value besides the usual ones, such as <c>-999</c>.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>What the rows of one vintage hold, in a table with a vintage column. Default: recognised.</summary>
    public VintageRows? VintageRows { get; init; }

    /// <summary>
    /// Which value counts where a table gives two for one observation. Default: neither; it is an error, unless the pipeline's units leave that
    /// one out.
    /// </summary>
    public Duplicates? Duplicates { get; init; }

    /// <summary>Transforms each series of FRED-MD or FRED-QD by the code that its vintage gives. Default: false.</summary>
    public bool ApplyCodes { get; init; }

    /// <summary>Turns weekly and daily series into months. Default: they stay as they are.</summary>
    public MonthlyValue? ToMonthly { get; init; }

    /// <summary>Allows origins before the first vintage, by cutting it back: a time such as <c>45d</c>, or <c>auto</c>. Default: none.</summary>
    public PublicationLag? PublicationLag { get; init; }

    /// <summary>What a new vintage must satisfy to be used.</summary>
    public CheckSettings Checks { get; init; } = new();

    /// <summary>Where the source is downloaded from, or null if it has only files.</summary>
    internal Service? Service => Services.FirstOrDefault();

    private IEnumerable<Service> Services =>
        new Service?[] { Url is null ? null : new UrlService(Url), Fred, FredMd, FredQd is null ? null
            : FredQd with { IsQuarterly = true }, PhiladelphiaFed, WorldBank, Sdmx, Dbnomics }.OfType<Service>();

    /// <summary>The pipeline's units, or null for all. Contradictions among the others do no harm.</summary>
    internal IReadOnlyList<string>? UnitsInUse { get; init; }

    /// <summary>Changes whenever the same file could be read differently.</summary>
    internal string ReadingKey => string.Join(
        '|', Format, Columns.ReadingKey, Sheet, string.Join(',', Header), Separator, DecimalMark, Encoding, Dates, Frequency, string.Join(',', Missing),
            VintageRows, Duplicates);

    public IEnumerable<SettingProblem> Check()
    {
        const string Downloads = "url, fred, fred_md, fred_qd, philadelphia_fed, world_bank, sdmx or dbnomics";
        if (Path is null ? Service is null : string.IsNullOrWhiteSpace(Path) || Path.Contains('\0'))
        {
            yield return new("", $"a source needs a 'path' to its files, or a download: {Downloads}");
        }

        if (Services.Count() > 1 || (Download is not null && Service is null))
        {
            yield return new(Service is null ? "download" : "", $"a source downloads from one place; give one of {Downloads}");
        }

        if (Url is not null && !Service.IsWebAddress(Url))
        {
            yield return new("url", "this is not a web address; write one that starts with https:// or http://, or use 'path' for a file");
        }

        if (Path is not null && Service.IsWebAddress(Path))
        {
            yield return new("path", "this is a web address; give it as 'url'");
        }

        if (Service is { SavesSeveralFiles: true } && Path is not null && !Path.Contains('*') && System.IO.Path.HasExtension(Path))
        {
            yield return new("path", "this download saves several files; give a folder, or a pattern like data/*.csv");
        }

        if (Separator is not null && DelimitedText.SeparatorNamed(Separator) is null)
        {
            yield return new("separator", $"'{Separator}' cannot separate cells; write one punctuation mark, such as \";\", or tab or space");
        }

        if (Encoding is not null && TextDecoder.Named(Encoding) is null)
        {
            yield return new("encoding", $"no encoding '{Encoding}'; write a name like windows-1250, iso-8859-15 or shift_jis");
        }

        if (ToMonthly is not null && Frequency <= Series.Frequency.Monthly)
        {
            yield return new("to_monthly",
                $"it turns weekly and daily series into months, but 'frequency' says that all are {Frequency.Value.Word()}; drop one of the two");
        }
    }
}
