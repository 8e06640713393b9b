using Almanac.Evaluation;
using Almanac.Evaluation.Tables;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;

namespace Almanac.Reports.Sections;

/// <summary>The user's own events and losses.</summary>
internal static class Events
{
    public static Section Section { get; } = new(
        "events",
        "Events and decisions",
        new(Scope.All, view => Markup.Each(view.Run.Events[view.Key].GroupBy(row => row.Event), rows => Chances(view, rows))),
        new(Scope.Variable, Scores),
        new(Scope.All, Decisions));

    private static Markup? Chances(View view, IGrouping<string, EventRow> rows)
    {
        var cases = rows.GroupBy(row => row.Period.Index, (_, same) => same.MaxBy(row => row.Origin.DayNumber)!).ToList();
        List<Point> Points(bool? occurred) => [.. cases.Where(row => row.Occurred == occurred).Select(row => new Point(row.Period, row.Probability))];
        var now = rows.FirstOrDefault(row => row.Origin == view.Run.Origin);
        var title = $"Chance of \"{Words.Spaced(rows.Key)}\"{view.InUnit}, by {view.ModelLabel}";
        var chance = now is null
            ? null
            : $"Now {NumberStyle.Chance(now.Probability)}, for {now.Period}{(now.LastPeriod == now.Period ? "" : $" to {now.LastPeriod}")}.";
        return cases.Count == 1 && chance is not null ? HtmlTable.Figure(title, null, "text", Markup.Optional("p", chance)) : new Chart(
            title, Axis.Periods(view.Target.Frequency), NumberStyle.Chance,
            [
                new Symbols("Not yet known", Ink.Observed, Points(null), "ring"),
                new Symbols("Did not happen", Ink.Chosen, Points(false)),
                new Symbols("Happened", Ink.Benchmark, Points(true), "cross"),
            ])
        {
            Note = chance,
            Shares = true,
            Y = new(-0.04, 1.04),
        }.Draw();
    }

    private static Markup? Scores(View view) => Markup.Each(
        view.Run.Tables.EventScores.Where(row => row.Variable == view.Target.Name && row.Window == ScoreWindow.All).GroupBy(row => row.Event),
        rows => HtmlTable.Of(new TextTable(
            $"Record on \"{Words.Spaced(rows.Key)}\"{view.OverUnits}",
            ["Model", "Brier score", "ROC area", "Expected", "Happened"],
            [.. rows.OrderBy(row => row.Brier).Select(row =>
                view.ModelRow(
                    row.Model, $"{row.Brier:0.000}", NumberStyle.Ratio.Of(row.RocArea), $"{row.Expected:N1}", $"{row.Occurred:N0} of {row.Cases:N0}"))])
        {
            Note = "A lower Brier score is better. \"Expected\" is the sum of the chances given.",
        }.WithoutEmptyColumns()));

    private static Markup? Decisions(View view) => HtmlTable.Of(new TextTable(
        $"The best figure to quote under each loss{view.InUnit}, by {view.ModelLabel}",
        ["Loss", "Period", "Best figure", "Mean", "Call"],
        view.Run.Decisions[view.Key].Select(row => new[]
        {
            Words.Spaced(row.Loss), $"{row.Period}", view.Numbers.Of(row.Forecast), view.Numbers.Of(row.Mean),
            row.Call is null ? "" : $"{(row.Call.Value ? "" : "no ")}{(row.Kind == TurnKind.Downturn ? "downturn" : "upturn")}",
        })).WithoutEmptyColumns());
}
