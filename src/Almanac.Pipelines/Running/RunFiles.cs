using Almanac.Reports;

namespace Almanac.Pipelines.Running;

/// <summary>Writes a run's tables, report and summary.</summary>
internal static class RunFiles
{
    public const string Report = "report.html";
    public const string Summary = "summary.md";

    public static async Task WriteAsync(RunReport report, string folder, RunOptions options, CancellationToken cancellation)
    {
        var tables = Task.Run(() => TableFiles.WriteAsync(report.Tables, folder, options.Csv, cancellation), cancellation);
        if (options.Threads == 1)
        {
            await tables;
        }

        try
        {
            HtmlReport.Write(report, Path.Combine(folder, Report), options.Threads);
            await File.WriteAllTextAsync(Path.Combine(folder, Summary), Reports.Summary.Markdown(report), cancellation);
        }
        finally
        {
            await tables;
        }
    }
}
