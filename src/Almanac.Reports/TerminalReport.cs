using Almanac.Evaluation.Tables;

namespace Almanac.Reports;

/// <summary>The newest forecasts and the models' ranking, as a run prints them.</summary>
internal static class TerminalReport
{
    public static void Write(RunReport report, TextWriter output, bool styled, int width)
    {
        var model = report.Headline ?? report.Tables.Forecasts.Select(row => row.Model).FirstOrDefault();
        TerminalTable.Write(output, styled, width, $"Forecasts at {report.Results.Origin:O}", ["model", "variable", "unit", "period", "mean", "5%", "95%"],
            report.Tables.Forecasts.Where(row => row.Model == model).Take(40)
                .Select(row => new[] { row.Model, row.Variable, row.Unit, $"{row.Period}", $"{row.Mean:0.00}", $"{row.Q05:0.00}", $"{row.Q95:0.00}" }));
        TerminalTable.Write(output, styled, width, "Scores one period ahead", ["model", "variable", "n", "RMSE", "relative"],
            report.Tables.Scores.Where(row => row is { Window: "all", By: LeadKind.Horizon, Lead: 1, Summary: ScoreSummary.Pooled }).OrderBy(row => row.Rmse)
                .Select(row => new[] { row.Model, row.Variable, $"{row.N}", $"{row.Rmse:0.00}", $"{row.RelativeRmse:0.00}" }));
    }
}
