using Almanac.Pipelines;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Worker.Hosting;
using Almanac.Worker.Monitoring;
using Almanac.Worker.Scheduling;
using Microsoft.AspNetCore.Http;
using Quartz;

namespace Almanac.Worker.Http;

/// <summary>The worker's read-only HTTP surface.</summary>
internal sealed class Pages(Installation installation, Catalogue catalogue, Supervisor supervisor, Metrics metrics)
{
    private const string Plain = "text/plain; charset=utf-8";
    private const int RunsListed = 20;

    public async Task AnswerAsync(HttpContext context)
    {
        var headers = context.Response.Headers;
        (headers.XContentTypeOptions, headers.CacheControl, headers.Allow) = ("nosniff", "no-cache", "GET, HEAD");
        IResult answer;
        try
        {
            answer = await RouteAsync(context.Request, context.RequestAborted);
        }
        catch (Exception error) when (error is SchedulerException || !Failures.IsDefect(error))
        {
            answer = Text(StatusCodes.Status503ServiceUnavailable, Secrets.Mask(Failures.Describe(error)));
        }

        await answer.ExecuteAsync(context);
    }

    private static IResult Text(int status, string text) => Results.Text(text + "\n", Plain, statusCode: status);

    private static string TypeOf(string file) => Path.GetExtension(file) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".json" => "application/json",
        ".csv" => "text/csv; charset=utf-8",
        ".md" => Plain,
        ".parquet" => "application/vnd.apache.parquet",
        _ => "application/octet-stream",
    };

    private async Task<IResult> RouteAsync(HttpRequest request, CancellationToken cancellation) => (request.Path.Value ?? "/").Split('/')[1..] switch
    {
        _ when request.Method is not ("GET" or "HEAD") => Text(StatusCodes.Status405MethodNotAllowed, "These pages are read-only."),
        ["healthz" or "readyz"] when !supervisor.IsAlive => Text(StatusCodes.Status503ServiceUnavailable, "The scheduler is not running."),
        ["healthz"] => Text(StatusCodes.Status200OK, "ok"),
        ["readyz"] => Ready(),
        ["metrics"] => Results.Text(PrometheusText.Of(await metrics.ReadAsync(cancellation)), PrometheusText.ContentType),
        [""] => Results.Text(await IndexAsync(cancellation), TypeOf("index.html")),
        ["runs", var pipeline, var run, var name] when RunArchive.FindFile(installation.Home, pipeline, run, name) is { } file => Results.Stream(File.OpenRead(file), TypeOf(file)),
        _ => Text(StatusCodes.Status404NotFound, "No such page. There are /, /healthz, /readyz, /metrics and /runs/PIPELINE/RUN/FILE."),
    };

    // Ready means that a run could start now: the ledger answers, and the home takes a byte.
    private IResult Ready()
    {
        using var ledger = Ledger.Open(installation.Home);
        using var trial = File.OpenHandle(
            Path.Combine(installation.Home.Folder, $".ready-{Guid.NewGuid():N}"), FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);
        RandomAccess.Write(trial, [0], 0);
        return Text(StatusCodes.Status200OK, "ready");
    }

    private async Task<string> IndexAsync(CancellationToken cancellation)
    {
        using var ledger = Ledger.Open(installation.Home);
        List<PipelineStatus> pipelines = [];
        foreach (var pipeline in catalogue.Pipelines)
        {
            var next = await supervisor.NextRunAsync(pipeline.Name, cancellation);
            pipelines.Add(new PipelineStatus(pipeline.Settings, next, ledger.Recent(pipeline.Name, RunsListed), new RunArchive(installation.Home, pipeline.Name).Ids));
        }

        return IndexPage.Of(pipelines, catalogue.Rejected.Values);
    }
}
