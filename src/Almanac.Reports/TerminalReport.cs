using Almanac.Reports.Reading;

namespace Almanac.Reports;

/// <summary>The newest forecasts and the models' ranking, as a run prints them.</summary>
internal static class TerminalReport
{
    // The whole ranking and a model's label need about this many columns.
    private const int Roomy = 110;

    public static void Write(RunReport report, TextWriter output, bool styled, int width)
    {
        var run = new RunIndex(report);
        foreach (var table in Digest.Views(run).SelectMany(Digest.Tables).Concat(Digest.OtherVariables(run)))
        {
            TerminalTable.Write(output, styled, width, width >= Roomy ? table : table.Only(column => !Standings.Details.Contains(table.Headers[column])));
            output.WriteLine();
        }
    }
}
