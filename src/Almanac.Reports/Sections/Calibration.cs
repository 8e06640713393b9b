using Almanac.Evaluation;
using Almanac.Evaluation.Tables;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;

namespace Almanac.Reports.Sections;

/// <summary>Whether a model's ranges can be believed, and the formal tests of its record.</summary>
internal static class Calibration
{
    public static Section Section { get; } = new(
        "calibration",
        "Calibration and tests",
        new Block(Scope.Variable | Scope.Model, view => Markup.Join(Histogram(view), HtmlTable.Of(Coverage(view)), HtmlTable.Of(Tests(view), wide: true))));

    private static Markup? Histogram(View view)
    {
        var bars = view.Run.Tables.Calibration.Where(
            row => row.Model == view.Model && row.Variable == view.Target.Name && row is { Window: ScoreWindow.All, By: LeadKind.All }).ToList();
        if (bars.Count == 0)
        {
            return null;
        }

        var width = bars[0].PitTo - bars[0].PitFrom;
        var axis = Axis.Shares with
        {
            Name = at => $"Percentiles {100 * (at - (width / 2)):0} to {100 * (at + (width / 2)):0}",
            Title = "the outturn's percentile in the forecast distribution (PIT)",
        };
        var points = bars.ConvertAll(row => new Point((row.PitFrom + row.PitTo) / 2, row.Share, 0));
        return new Chart($"Where outturns fell{view.OverUnits}", axis, NumberStyle.Percent, [new Bars(view.ModelLabel, Ink.Chosen, points, 0.9 * width)])
        {
            Note = $"Of {Words.Count(bars.Sum(row => row.N), "forecast")}. With true ranges every bar is near the line. " +
                "A U means that they are too narrow, a hump too wide, a slope biased.",
            Reference = width,
            Shares = true,
            X = new(0, 1),
            Y = new(0, 1.08 * Math.Max(width, bars.Max(row => row.Share))),
        }.Draw();
    }

    private static TextTable Coverage(View view) => new TextTable(
        $"{view.ModelLabel} at each horizon{view.OverUnits}",
        ["Horizon", "In 50% range", "In 90% range", "Mean error", "Forecasts"],
        view.Run.Scores[view.Key with { Unit = null }].Where(row => row is { By: LeadKind.Horizon, N: > 0 }).OrderBy(row => row.Lead).Select(row => new[]
        {
            view.Ahead(row.Lead), NumberStyle.Percent(row.Coverage50), NumberStyle.Percent(row.Coverage90), view.Target.Numbers.Signed(row.Bias),
            $"{row.N:N0}",
        }))
    {
        Note = "The share of outturns that each range held. A mean error above zero says that forecasts were too low.",
    }.WithoutEmptyColumns();

    private static TextTable Tests(View view) => new(
        $"Tests of {view.ModelLabel}, {view.Ahead(1)}{view.OverUnits}",
        ["Hypothesis", "Test", "p-value", "Verdict"],
        view.Run.Tables.ForecastTests
            .Where(row => row.Model == view.Model && row.Variable == view.Target.Name
                && row is { Window: ScoreWindow.All, By: LeadKind.Horizon, Lead: 1, Summary: ScoreSummary.Pooled })
            .Select(row => (string[])[.. Describe(row.Test, view.Run.ModelLabel(row.Against ?? "")), NumberStyle.PValue(row.PValue),
                row.PValue < Standings.Significance ? "rejected" : "not rejected"]))
    {
        Note = "At the 5% level. With few forecasts, a false hypothesis often goes unrejected.",
    };

    private static string[] Describe(ForecastTest test, string against) => test switch
    {
        ForecastTest.DieboldMariano => [$"As accurate as {against}", "Diebold-Mariano"],
        ForecastTest.ClarkWest => [$"Adds nothing to {against}, if it nests that model", "Clark-West"],
        ForecastTest.Bias => ["Errors average zero", "t test"],
        ForecastTest.MincerZarnowitz => ["Outturns follow forecasts one for one", "Mincer-Zarnowitz"],
        ForecastTest.PesaranTimmermann => ["No skill at calling the direction", "Pesaran-Timmermann"],
        ForecastTest.PitUniformity => ["The forecast distributions are true", "PIT uniformity"],
        ForecastTest.Coverage50 => ["50% ranges hold 50% of outturns", "Coverage"],
        ForecastTest.Coverage90 => ["90% ranges hold 90% of outturns", "Coverage"],
        _ => throw new ArgumentOutOfRangeException(nameof(test)),
    };
}
