using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Almanac.Pipelines;
using Almanac.Worker.Logging;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;
using Polly.Timeout;
using Serilog.Core;
using Serilog.Events;

namespace Almanac.Worker.Monitoring;

/// <summary>Posts the log's errors and warnings as JSON: those of one run together, and only if one is new since the pipeline's previous run.</summary>
internal sealed partial class Webhook : ILogEventSink, IDisposable
{
    private const string FailedEvent = "webhook_failed";
    private const int Backlog = 200;

    private readonly Uri address;
    private readonly ResiliencePipeline<HttpResponseMessage> retrying;
    private readonly Channel<string> queue = Channel.CreateBounded<string>(new BoundedChannelOptions(Backlog) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<string, List<LogEvent>> ofRun = [];
    private readonly Dictionary<string, List<string>> ofLastRun = [];

    public Webhook(Uri address, TimeProvider clock)
    {
        this.address = address;

        // For most services the address is the password.
        Secrets.Add(address.OriginalString, address.PathAndQuery, address.UserInfo);
        retrying = new ResiliencePipelineBuilder<HttpResponseMessage> { TimeProvider = clock }
            .AddRetry(new RetryStrategyOptions<HttpResponseMessage>
            {
                MaxRetryAttempts = 5,
                Delay = TimeSpan.FromSeconds(1),
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                ShouldHandle = new PredicateBuilder<HttpResponseMessage>().Handle<HttpRequestException>().Handle<TimeoutRejectedException>()
                    .HandleResult(response => response.StatusCode is >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests or HttpStatusCode.RequestTimeout),
            })
            .AddTimeout(TimeSpan.FromSeconds(30))
            .Build();
    }

    public void Emit(LogEvent logEvent)
    {
        var (name, pipeline) = (LogText.EventName(logEvent), $"{LogText.Value(logEvent, "pipeline")}");
        lock (ofRun)
        {
            if (name is "run_published" or "run_unchanged" or "run_failed" or "run_interrupted")
            {
                List<LogEvent> warnings = ofRun.Remove(pipeline, out var kept) ? kept : [];
                List<LogEvent> problems = name == "run_failed" ? [logEvent, .. warnings] : name == "run_interrupted" ? [] : warnings;
                var known = ofLastRun.GetValueOrDefault(pipeline) ?? [];
                if ((ofLastRun[pipeline] = problems.ConvertAll(LogText.Message)).Except(known).Any())
                {
                    Enqueue(logEvent, problems);
                }
            }
            else if (logEvent.Level >= LogEventLevel.Warning && name is not (LogText.Foreign or FailedEvent or "part_failed"))
            {
                if (LogText.Value(logEvent, "run") is null)
                {
                    Enqueue(logEvent, [logEvent]);
                }
                else
                {
                    (ofRun[pipeline] = ofRun.GetValueOrDefault(pipeline) ?? []).Add(logEvent);
                }
            }
        }
    }

    /// <summary>Ends when this is disposed and the queue is empty, or <paramref name="grace"/> later.</summary>
    public async Task PostAllAsync(ILogger logger, TimeSpan grace)
    {
        using var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) });
        using var late = new CancellationTokenSource();
        var posting = Task.Run(async () =>
        {
            await foreach (var body in queue.Reader.ReadAllAsync())
            {
                if (await PostAsync(http, body, late.Token) is { } reason)
                {
                    Failed(logger, address.Host, reason);
                }
            }
        });
        await closed.Task;
        late.CancelAfter(grace);
        await posting;
    }

    public void Dispose()
    {
        queue.Writer.TryComplete();
        closed.TrySetResult();
    }

    [LoggerMessage(EventName = FailedEvent, Level = LogLevel.Error, Message = "A notice did not reach the webhook at {host}: {reason}")]
    private static partial void Failed(ILogger logger, string host, string reason);

    private void Enqueue(LogEvent cause, List<LogEvent> problems)
    {
        var pipeline = LogText.Value(cause, "pipeline") as string;
        queue.Writer.TryWrite(new JsonObject
        {
            ["text"] = string.Join('\n', problems.Select(entry => $"{pipeline ?? "almanac"}: {LogText.Message(entry)}")),
            ["time"] = cause.Timestamp.UtcDateTime,
            ["level"] = problems.Max(entry => entry.Level).ToString().ToLowerInvariant(),
            ["event"] = LogText.EventName(cause),
            ["pipeline"] = pipeline,
            ["run"] = LogText.Value(cause, "run") as string,
            ["problems"] = new JsonArray([.. problems.Select(entry => new JsonObject { ["event"] = LogText.EventName(entry), ["message"] = LogText.Message(entry) })]),
        }.ToJsonString());
    }

    private async Task<string?> PostAsync(HttpClient http, string body, CancellationToken cancellation)
    {
        try
        {
            using var response = await retrying.ExecuteAsync(
                async attempt => await http.PostAsync(address, new StringContent(body, Encoding.UTF8, "application/json"), attempt), cancellation);
            return response.IsSuccessStatusCode ? null : $"it answered {(int)response.StatusCode}";
        }
        catch (Exception error) when (error is HttpRequestException or TimeoutRejectedException or OperationCanceledException)
        {
            return error is OperationCanceledException ? "the worker was stopping" : error.Message;
        }
    }
}
