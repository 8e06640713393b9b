using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Data.Services;

/// <summary>A query to an SDMX service, answered as SDMX-CSV.</summary>
internal sealed record SdmxService : Service
{
    /// <summary>The publisher. For any other, give <c>base_url</c>: the address before <c>data/</c>.</summary>
    public SdmxProvider? Provider { get; init; }

    /// <summary>The dataflow, such as <c>EXR</c> or <c>namq_10_gdp</c>.</summary>
    public required string Flow { get; init; }

    /// <summary>The series' key, such as <c>M.USD.EUR.SP00.A</c>. Default: all series.</summary>
    public string? Key { get; init; }

    /// <summary>The first period to fetch. Default: all.</summary>
    public Period? From { get; init; }

    /// <summary>Asks for past vintages too, which the ECB keeps. Default: false.</summary>
    public bool History { get; init; }

    internal override (int Requests, TimeSpan Window) RateLimit => Provider == SdmxProvider.Oecd ? (60, TimeSpan.FromHours(1)) : base.RateLimit;

    internal override TimeSpan Timeout => History ? TimeSpan.FromMinutes(15) : base.Timeout;

    private protected override string UsualBaseUrl => Provider switch
    {
        SdmxProvider.Oecd => "https://sdmx.oecd.org/public/rest/",
        SdmxProvider.Ecb => "https://data-api.ecb.europa.eu/service/",
        _ => "https://ec.europa.eu/eurostat/api/dissemination/sdmx/2.1/",
    };

    public override IEnumerable<SettingProblem> Check() =>
        Provider is null && BaseUrl is null ? [new("", "say where to ask: give 'provider' (oecd, ecb or eurostat) or 'base_url'")] : base.Check();

    internal override IEnumerable<Func<Task>> Jobs(WebClient web, Archive archive) => [() => FetchAsync(web, archive)];

    private async Task FetchAsync(WebClient web, Archive archive)
    {
        var format = Provider switch { SdmxProvider.Oecd => "csvfile", SdmxProvider.Ecb => "csvdata", SdmxProvider.Eurostat => "SDMX-CSV", _ => null };
        var address = Address(
            $"data/{Flow}{(Key is null ? "" : $"/{Key}")}", ("format", format), ("startPeriod", From?.ToString().Replace("Q", "-Q")),
                ("includeHistory", History ? "true" : null));
        try
        {
            await archive.FetchAsync(web, address, "sdmx.csv", "application/vnd.sdmx.data+csv, text/csv;q=0.9, */*;q=0.1");
        }
        catch (DownloadException problem) when (problem.Status is 404 or 204)
        {
            throw new DownloadException($"{Reply.NameOf(address)} found no results; check 'flow' and 'key'", problem.Status);
        }
    }
}

/// <summary>A publisher whose address and dialect are known.</summary>
internal enum SdmxProvider
{
    /// <summary>The OECD Data Explorer.</summary>
    Oecd,

    /// <summary>The ECB Data Portal.</summary>
    Ecb,

    /// <summary>Eurostat.</summary>
    Eurostat,
}
