using Almanac.Data.Text;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Data.Services;

/// <summary>One file at any address.</summary>
internal sealed record UrlService(string Url) : Service
{
    private protected override string UsualBaseUrl => Url;

    internal override IEnumerable<Func<Task>> Jobs(WebClient web, Archive archive)
    {
        var address = new Uri(Url);
        var name = string.Concat(Path.GetFileName(address.LocalPath).Where(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.'))
            .TrimStart('.');
        return [() => archive.FetchAsync(web, address, name.Length is 0 or > 100 ? "download.csv" : VintageDates.Stem(name) == name ? $"{name}.csv" : name)];
    }
}

/// <summary>The Philadelphia Fed's Real-Time Data Set for Macroeconomists.</summary>
internal sealed record PhiladelphiaFedService : Service
{
    /// <summary>The workbooks, such as <c>routputMvQd.xlsx</c>.</summary>
    public required IReadOnlyList<string> Files { get; init; }

    internal override bool SavesSeveralFiles => Files.Count > 1;

    private protected override string UsualBaseUrl => "https://www.philadelphiafed.org/-/media/FRBP/Assets/Surveys-And-Data/real-time-data/data-files/xlsx/";

    /// <summary>Just the workbooks' names.</summary>
    [Form]
    public static PhiladelphiaFedService Of(IReadOnlyList<string> files) => new() { Files = files };

    public override IEnumerable<SettingProblem> Check() => [.. base.Check(), .. NeedsEntries("files", Files, "routputMvQd.xlsx")];

    internal override IEnumerable<Func<Task>> Jobs(WebClient web, Archive archive) => Files
        .Select(file => Path.HasExtension(file) ? file : $"{file}.xlsx")
        .Select(file => (Func<Task>)(() => archive.FetchAsync(web, Address(file), Path.GetFileName(file))));
}

/// <summary>The St. Louis Fed's FRED-MD or FRED-QD: the current file, and the monthly vintages that the source lacks.</summary>
internal sealed record FredDatabaseService : Service
{
    /// <summary>The first vintage to fetch, such as <c>2020-01</c>. Default: the month after the newest at hand, or else only the current file.</summary>
    public Period? From { get; init; }

    internal bool IsQuarterly { get; init; }

    internal override bool SavesSeveralFiles => From is not null;

    private protected override string UsualBaseUrl =>
        $"https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md/{(IsQuarterly ? "quarterly" : "monthly")}/";

    /// <summary>The word <c>current</c>, for all defaults.</summary>
    [Form]
    public static FredDatabaseService Of(CurrentFile _) => new();

    public override IEnumerable<SettingProblem> Check() =>
        From?.Start.Year < 1999 ? [.. base.Check(), new("from", "the vintages begin in 1999; give a later month")] : base.Check();

    internal override IEnumerable<Func<Task>> Jobs(WebClient web, Archive archive)
    {
        var atHand = archive.Vintages.Select(date => Period.Containing(date, Frequency.Monthly)).ToHashSet();
        var now = Period.Containing(archive.Today, Frequency.Monthly);
        var first = From?.FirstIn(Frequency.Monthly) ?? (atHand.Count == 0 || archive.IsOneFile ? now + 1 : atHand.Max() + 1);
        return Enumerable.Range(0, Math.Max(0, now - first + 1)).Select(offset => first + offset).Where(month => !atHand.Contains(month))
            .Select(month => (Func<Task>)(() => FetchMonthAsync(web, archive, month, mayBeUnpublished: month >= now - 1)))
            .Append(() => archive.FetchAsync(web, Address("current.csv"), "current.csv"));
    }

    // Older files lack the suffix, and a name that does not exist is answered with 404 or with a web page.
    private async Task FetchMonthAsync(WebClient web, Archive archive, Period month, bool mayBeUnpublished)
    {
        foreach (var address in new[] { $"{month}-{(IsQuarterly ? "qd" : "md")}.csv", $"{month}.csv" }.Select(name => Address(name)))
        {
            try
            {
                var reply = await web.GetAsync(address);
                archive.Save(reply.Name, $"{month}.csv", reply.Body);
                return;
            }
            catch (Exception problem)
                when (problem is DownloadException { Status: 404 } || (problem is InputException bad && Cells.NotATableException.Caused(bad)))
            {
                continue;
            }
        }

        if (!mayBeUnpublished)
        {
            throw new DownloadException(
                $"{Reply.NameOf(Address(""))} has no vintage {month}; add its file by hand, start 'from' later, or correct 'base_url'", 404);
        }
    }
}

/// <summary>The word <c>current</c>, as the argument of a setting's form.</summary>
internal enum CurrentFile
{
    /// <summary>The current file, and the vintages after the newest at hand.</summary>
    Current,
}
