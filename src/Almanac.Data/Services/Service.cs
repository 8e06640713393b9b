using Almanac.Series.Settings;

namespace Almanac.Data.Services;

/// <summary>A publisher on the web. It only saves files, which are then ingested like any others, so a source works offline from what it fetched.</summary>
internal abstract record Service : IChecked
{
    /// <summary>Where the service is, for a mirror or when it moves. Default: the publisher's own address.</summary>
    public string? BaseUrl { get; init; }

    /// <summary>Whether it saves more than one file, so that <c>path</c> must be a folder or a pattern.</summary>
    internal virtual bool SavesSeveralFiles => false;

    /// <summary>The publisher's limit on requests.</summary>
    internal virtual (int Requests, TimeSpan Window) RateLimit => (120, TimeSpan.FromMinutes(1));

    internal virtual TimeSpan Timeout => TimeSpan.FromMinutes(2);

    private protected abstract string UsualBaseUrl { get; }

    public static bool IsWebAddress(string text) => Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https";

    public virtual IEnumerable<SettingProblem> Check() =>
        BaseUrl is null || IsWebAddress(BaseUrl) ? [] : [new("base_url", "this is not a web address; write one that starts with https:// or http://")];

    /// <summary>One job a file, so that one that fails does not hold up the others.</summary>
    internal abstract IEnumerable<Func<Task>> Jobs(WebClient web, Archive archive);

    private protected static IEnumerable<SettingProblem> NeedsEntries(string key, IReadOnlyList<string> entries, string example) =>
        entries.Count == 0 || entries.Any(string.IsNullOrWhiteSpace) ? [new(key, $"name at least one, such as {example}")] : [];

    private protected Uri Address(string path, params IEnumerable<(string Name, object? Value)> query)
    {
        var pairs = string.Join('&', query.Where(pair => pair.Value is not null).Select(pair => $"{pair.Name}={Uri.EscapeDataString($"{pair.Value}")}"));
        return new($"{(BaseUrl ?? UsualBaseUrl).TrimEnd('/')}/{path}{(pairs.Length > 0 ? "?" : "")}{pairs}");
    }
}

/// <summary>A download that failed or cannot be used. The run goes on with the data it has.</summary>
/// <param name="message">Names the address without its query, which may hold a key.</param>
/// <param name="status">The reply's status, or null if none came.</param>
internal sealed class DownloadException(string message, int? status = 200) : Exception(message)
{
    public int? Status => status;

    /// <summary>Whether further requests would fail too.</summary>
    public bool ServiceIsDown => status is null or 401 or 429 or >= 500;
}
