using System.Net;

namespace Almanac.Reports;

/// <summary>A run as one self-contained page.</summary>
internal static class HtmlReport
{
    public static void Write(RunReport report, string path)
    {
        using var text = new StringWriter();
        TerminalReport.Write(report, text, styled: false, width: 160);
        File.WriteAllText(path, $"<!doctype html><meta charset=\"utf-8\"><title>{WebUtility.HtmlEncode(report.Pipeline)}</title><pre>{WebUtility.HtmlEncode(text.ToString())}</pre>");
    }
}
