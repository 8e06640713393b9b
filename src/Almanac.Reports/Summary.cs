namespace Almanac.Reports;

/// <summary>A run in a page of Markdown.</summary>
internal static class Summary
{
    public static string Markdown(RunReport report)
    {
        using var text = new StringWriter();
        TerminalReport.Write(report, text, styled: false, width: 160);
        return $"````\n{text}````\n";
    }
}
