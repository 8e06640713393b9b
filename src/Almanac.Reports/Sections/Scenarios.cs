using Almanac.Evaluation.Tables;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;

namespace Almanac.Reports.Sections;

/// <summary>Forecasts under each named scenario, beside the unconditional one.</summary>
internal static class Scenarios
{
    public static Section Section { get; } = new("scenarios", "Scenarios", new Block(Scope.All, Draw) { Borrows = true });

    private static Markup? Draw(View view)
    {
        var all = view.Run.Scenarios[view.Key with { Variable = null }];
        var scenarios = all.Where(row => row.Variable == view.Target.Name).GroupBy(row => row.Scenario).ToList();
        if (scenarios.Count == 0)
        {
            return null;
        }

        // The first series' style is the unconditional forecast's.
        var charts = scenarios.Chunk(Ink.Distinct - 1).Select(some => new Chart($"{view.Subject}{view.InMeasure}, by {view.ModelLabel}", Axis.Periods(view.Target.Frequency), view.Numbers.Of,
        [
            new Band("90% range with no scenario", Ink.Outer, Overview.FromHistory(view, view.Forecasts.Select(row => new Point(row.Period, row.Q95, row.Q05)))),
            .. some.Select((rows, index) => new Line(Words.Spaced(rows.Key), Ink.Series(index + 1), Overview.FromHistory(view, rows.Select(row => new Point(row.Period, row.Mean))))).Reverse(),
            new Line("No scenario", Ink.Chosen, Overview.FromHistory(view, view.Forecasts.Select(row => new Point(row.Period, row.Mean)))),
            Overview.RecentHistory(view),
        ]).Draw());
        return Markup.Join([.. charts, HtmlTable.Of(SideBySide(view, scenarios) with { Note = Words.Sentences(["90% ranges are in brackets.", .. Assumptions(view, all)]) })]);
    }

    private static TextTable SideBySide(View view, List<IGrouping<string, ScenarioRow>> scenarios)
    {
        string Cell(double? mean, double? low, double? high) => view.Numbers.Of(mean) + (low < high ? $" ({view.Numbers.Range(low, high)})" : "");
        var periods = scenarios.SelectMany(rows => rows).Select(row => row.Period).Union(view.Forecasts.Select(row => row.Period)).Order();
        return new("Side by side", ["Period", "No scenario", .. scenarios.Select(rows => Words.Spaced(rows.Key))], periods.Select(period =>
        {
            var plain = view.Forecasts.FirstOrDefault(row => row.Period == period);
            var cells = scenarios.Select(rows => rows.FirstOrDefault(row => row.Period == period)).Select(row => Cell(row?.Mean, row?.Q05, row?.Q95));
            return (string[])[$"{period}", Cell(plain?.Mean, plain?.Q05, plain?.Q95), .. cells];
        }));
    }

    // A value that a scenario fixes is one that has lost its uncertainty.
    private static IEnumerable<string> Assumptions(View view, IEnumerable<ScenarioRow> rows) => rows
        .Where(row => !(row.Q05 < row.Q95) && view.Run.Forecasts[view.Key with { Variable = row.Variable }].Any(plain => plain.Period == row.Period && plain.Q05 < plain.Q95))
        .GroupBy(row => row.Scenario)
        .Select(fixedRows => $"\"{Words.Spaced(fixedRows.Key)}\" fixes {Words.List(fixedRows.Select(row => view.Run.VariableLabel(row.Variable)).Distinct())}.");
}
