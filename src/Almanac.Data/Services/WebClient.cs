using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Threading.RateLimiting;
using Almanac.Data.Cells;
using Almanac.Series;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace Almanac.Data.Services;

/// <summary>A whole reply.</summary>
internal sealed record Reply(Uri Address, int Status, byte[] Body, string? ETag, DateTimeOffset? LastModified, RetryConditionHeaderValue? RetryAfter)
{
    /// <summary>The address for messages: without its query and user, where keys and passwords travel.</summary>
    public string Name => NameOf(Address);

    public static string NameOf(Uri address) => address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.Unescaped);
}

/// <summary>Fetches with a timeout, retries with jitter, Retry-After and the publisher's rate limit.</summary>
internal sealed class WebClient
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(10) }) { Timeout = Timeout.InfiniteTimeSpan };

    // Publishers count requests by client, so all sources and pipelines of the process share a host's allowance.
    private static readonly ConcurrentDictionary<(string Host, int Requests, TimeSpan Window), RateLimiter> Limiters = new();

    private readonly Service service;
    private readonly DownloadSettings settings;
    private readonly CancellationToken cancellation;
    private readonly TimeSpan timeout;

    public WebClient(Service service, DownloadSettings settings, CancellationToken cancellation)
    {
        (this.service, this.settings, this.cancellation) = (service, settings, cancellation);
        timeout = settings.Timeout is { } seconds ? TimeSpan.FromSeconds(seconds) : service.Timeout;
    }

    /// <summary>A reply with status 2xx, or 304 if <paramref name="known"/> still holds.</summary>
    /// <exception cref="DownloadException">Anything else happened, after all retries.</exception>
    public async Task<Reply> GetAsync(Uri address, string accept = "*/*", Validators? known = null)
    {
        try
        {
            var reply = await PipelineFor(address).ExecuteAsync(async token => await SendAsync(address, accept, known, token), cancellation);
            return reply.Status is >= 200 and < 300 || (reply.Status == 304 && known is not null)
                ? reply
                : throw new DownloadException($"{reply.Name} answered {reply.Status} {(HttpStatusCode)reply.Status}{Explanation(reply)}", reply.Status);
        }
        catch (TimeoutRejectedException)
        {
            throw new DownloadException($"{Reply.NameOf(address)} did not answer within {timeout.TotalSeconds} s; 'download.timeout' allows more", null);
        }
        catch (Exception problem) when (problem is HttpRequestException or IOException)
        {
            throw new DownloadException($"{Reply.NameOf(address)} could not be fetched: {problem.GetBaseException().Message.TrimEnd('.')}", null);
        }
    }

    /// <summary>Fetches JSON and reads from it. Some services report errors with status 200.</summary>
    public async Task<T> GetJsonAsync<T>(Uri address, Func<JsonElement, T> read)
    {
        var reply = await GetAsync(address, "application/json");
        var text = TextDecoder.Decode(reply.Name, reply.Body, null).Text;
        return text.AsSpan().TrimStart() is ['<', ..]
            ? throw new DownloadException($"{reply.Name} answered with a web page, not with data; check the address")
            : JsonCells.Parse(reply.Name, text, root => JsonCells.ErrorOf(root) is { } error ? throw new DownloadException($"{reply.Name} answered: {error}")
                : read(root));
    }

    private static string Explanation(Reply reply)
    {
        var text = Encoding.UTF8.GetString(reply.Body.AsSpan(0, Math.Min(reply.Body.Length, 1 << 16))).Trim();
        try
        {
            return text is ['{' or '[', ..] && JsonCells.Parse(reply.Name, text, JsonCells.ErrorOf) is { } error ? $": {error.TrimEnd('.')}" : "";
        }
        catch (InputException)
        {
            return "";
        }
    }

    private static TimeSpan? WaitAskedFor(Reply? reply) => reply?.RetryAfter is { } after ? after.Delta ?? after.Date - DateTimeOffset.UtcNow : null;

    private ResiliencePipeline<Reply> PipelineFor(Uri address)
    {
        var (requests, window) = settings.RequestsPerMinute is { } given ? (given, TimeSpan.FromMinutes(1)) : service.RateLimit;
        var limiter = Limiters.GetOrAdd((address.Authority, requests, window), key => new SlidingWindowRateLimiter(
            new() { PermitLimit = key.Requests, Window = key.Window * 1.02, SegmentsPerWindow = 60, QueueLimit = int.MaxValue }));
        var builder = new ResiliencePipelineBuilder<Reply>();
        if (settings.Retries > 0)
        {
            builder.AddRetry(new RetryStrategyOptions<Reply>
            {
                MaxRetryAttempts = settings.Retries,
                Delay = TimeSpan.FromSeconds(settings.RetryDelay),
                MaxDelay = LongestWait,
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                ShouldHandle = new PredicateBuilder<Reply>().Handle<HttpRequestException>().Handle<IOException>().Handle<TimeoutRejectedException>()
                    .HandleResult(reply => reply.Status is 408 or 429 or >= 500 && !(WaitAskedFor(reply) > LongestWait)),
                DelayGenerator = attempt => new(WaitAskedFor(attempt.Outcome.Result)),
            });
        }

        return builder.AddRateLimiter(limiter).AddTimeout(timeout).Build();
    }

    private async Task<Reply> SendAsync(Uri address, string accept, Validators? known, CancellationToken token)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, address) { Headers = { IfModifiedSince = known?.LastModified } };
        var password = address.UserInfo.Length == 0
            ? null
            : $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(address.UserInfo)))}";
        (string Name, string? Value)[] headers =
        [
            ("User-Agent", $"Almanac/{typeof(WebClient).Assembly.GetName().Version!.ToString(2)}"), ("Accept", accept), ("Accept-Encoding", "gzip"),
            ("If-None-Match", known?.ETag), ("Authorization", settings.Authorization?.Trim() ?? password),
        ];
        foreach (var (name, value) in headers.Where(header => header.Value is not null))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, token);
        var body = await ReadAsync(response, Reply.NameOf(address), token);
        return new(address, (int)response.StatusCode, body, response.Headers.ETag?.ToString(), response.Content.Headers.LastModified,
            response.Headers.RetryAfter);
    }

    private static async Task<byte[]> ReadAsync(HttpResponseMessage response, string name, CancellationToken token)
    {
        var length = response.Content.Headers.ContentLength;
        Limits.RequireBytes(length ?? 0, Limits.FileBytes, "a file", name);
        await using var stream = await response.Content.ReadAsStreamAsync(token);
        var (chunks, total) = (new List<byte[]>(), 0L);
        for (var buffer = new byte[1 << 16]; await stream.ReadAsync(buffer, token) is > 0 and var read;)
        {
            Limits.RequireBytes(total += read, Limits.FileBytes, "a file", name);
            chunks.Add(buffer[..read]);
        }

        var body = new byte[total];
        using (var joined = new MemoryStream(body))
        {
            chunks.ForEach(chunk => joined.Write(chunk));
        }

        // Where only the closing of the connection ends a reply, a broken one looks whole. Text must then end with its line.
        var unframed = length is null && response.Headers.TransferEncodingChunked != true && response.Version.Major < 2 && response.IsSuccessStatusCode;
        return unframed && body is [.., >= (byte)',' and <= (byte)'9'] && !body.AsSpan().Contains((byte)0) ? throw new IOException("The reply was cut off.")
            : body.Length > 0 && response.Content.Headers.ContentEncoding.Contains("gzip") ? Archives.Gunzip(name, body)
            : body;
    }
}
