using System.ComponentModel.DataAnnotations;
using Almanac.Series.Settings;

namespace Almanac.Data.Services;

/// <summary>How patiently a source is downloaded.</summary>
internal sealed record DownloadSettings
{
    /// <summary>Seconds allowed for one request. Default: 120, or 900 for SDMX with its history.</summary>
    [Range(0.01, 7200.0)]
    public double? Timeout { get; init; }

    /// <summary>How often a request is tried again after a timeout, a broken connection or status 408, 429 or 5xx. Default: 4.</summary>
    [Range(0, 20)]
    public int Retries { get; init; } = 4;

    /// <summary>
    /// Seconds before the first retry; later ones wait about twice as long each, with jitter. A server's Retry-After counts instead. Default:
    /// 1.
    /// </summary>
    [Range(0.0, 600.0)]
    public double RetryDelay { get; init; } = 1;

    /// <summary>The most requests a minute to this source's host. Default: 120, or 60 an hour for the OECD.</summary>
    [Range(1, 100_000)]
    public int? RequestsPerMinute { get; init; }

    /// <summary>The value of an Authorization header, such as <c>Bearer ${TOKEN}</c>. Default: none.</summary>
    [Secret]
    public string? Authorization { get; init; }
}
