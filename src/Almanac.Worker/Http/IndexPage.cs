using System.Net;
using Almanac.Pipelines;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series.Settings;

namespace Almanac.Worker.Http;

/// <summary>A served pipeline, its recent attempts, and the ids of the runs that are still kept.</summary>
internal sealed record PipelineStatus(PipelineSettings Settings, DateTimeOffset? Next, IReadOnlyList<LedgerEntry> Attempts, IReadOnlyList<string> Kept);

/// <summary>The page of pipelines and runs. Its links are relative, so it works below any path of a proxy.</summary>
internal static class IndexPage
{
    public static string Of(IReadOnlyList<PipelineStatus> pipelines, IEnumerable<string> problems) => $$"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>Almanac</title>
        <style>
          :root { color-scheme: light dark; }
          body { font: 1rem/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
          section { overflow-x: auto; }
          h2 { margin: 2rem 0 0; }
          table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
          th, td { text-align: left; vertical-align: top; padding: .3rem 1.2rem .3rem 0; border-bottom: 1px solid #8884; }
          td:not(:last-child) { white-space: nowrap; }
          pre { white-space: pre-wrap; border-left: 4px solid #d33; padding: .5rem 1rem; background: #8881; }
          .failed { color: light-dark(#b00020, #ff8a80); font-weight: 600; }
          .degraded, .interrupted { color: light-dark(#8a5a00, #ffcc66); font-weight: 600; }
        </style>
        <main>
        <h1>Almanac</h1>
        <p>Version {{Product.Version}}. Times are UTC. <a href="metrics">Metrics</a></p>
        {{string.Concat(problems.Select(problem => $"<pre>This edit is not in use:\n{Safe(problem)}</pre>\n"))}}
        {{(pipelines.Count == 0 ? "<p>No pipeline is being served. Add a file to the folder.</p>" : string.Concat(pipelines.Select(Section)))}}
        </main>
        </html>
        """;

    private static string Section(PipelineStatus pipeline)
    {
        var name = pipeline.Settings.Name;
        var next = pipeline.Next is { } time ? $"Next run: {time.UtcDateTime:ddd yyyy-MM-dd HH:mm}." : "No run is due.";
        var after = pipeline.Settings.After.Count > 0 ? $" It runs after {string.Join(" and ", pipeline.Settings.After)}." : "";
        var latest = pipeline.Kept.Count > 0 ? Link(name, RunArchive.Latest, "Latest report") : "Nothing is published yet.";
        var attempts = pipeline.Attempts.Count == 0 ? "" : $"""
            <table>
            <tr><th>Started</th><th>Status</th><th>Seconds</th><th>Origin</th><th>Report</th></tr>
            {string.Concat(pipeline.Attempts.Select(attempt => Row(attempt, pipeline.Kept)))}</table>
            """;
        return $"<section>\n<h2>{Safe(name)}</h2>\n<p>{Safe($"{pipeline.Settings.Description} {next}{after}".Trim())} {latest}</p>\n{attempts}\n</section>\n";
    }

    private static string Row(LedgerEntry attempt, IReadOnlyList<string> kept)
    {
        var status = Spelling.Of(attempt.Status);
        var report = attempt.Published is not { } run ? Safe(attempt.Message ?? "") : kept.Contains(run) ? Link(attempt.Pipeline, run, run) : "removed";
        var warnings = attempt.Warnings.Count > 0 ? $" ({Safe(string.Join(", ", attempt.Warnings))})" : "";
        return $"<tr><td>{attempt.Started.UtcDateTime:yyyy-MM-dd HH:mm:ss}</td><td class=\"{status}\">{status}</td><td>{attempt.Seconds:0.0}</td>"
            + $"<td>{attempt.Origin:O}</td><td>{report}{warnings}</td></tr>\n";
    }

    private static string Link(string pipeline, string run, string text) =>
        $"<a href=\"runs/{Uri.EscapeDataString(pipeline)}/{Uri.EscapeDataString(run)}/{RunFiles.Report}\">{Safe(text)}</a>";

    private static string Safe(string text) => WebUtility.HtmlEncode(Secrets.Mask(text));
}
