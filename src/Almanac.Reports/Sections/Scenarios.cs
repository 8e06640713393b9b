using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Reports.Sections;

/// <summary>Forecasts under each named scenario, beside the unconditional one.</summary>
internal static class Scenarios
{
    public static Section Section { get; } = new("scenarios", "Scenarios", new Block(Scope.All, Draw) { Borrows = true });

    private static Markup? Draw(View view)
    {
        // The first series' style is the unconditional forecast's, so a chart has room for one fewer.
        var scenarios = view.Run.Scenarios[view.Key].GroupBy(row => row.Scenario).ToList();
        return scenarios.Count == 0 ? null : Markup.Join(
            Markup.Each(scenarios.Chunk(Ink.Distinct - 1), some => Paths(view, some)), HtmlTable.Of(SideBySide(view, scenarios)),
            HtmlTable.Of(Assumptions(view)));
    }

    // Ranges and a long history would dwarf the gaps between scenarios, so the ranges are left to the table.
    private static Markup? Paths(View view, IGrouping<string, ScenarioRow>[] scenarios)
    {
        List<Point> Joined<TRow>(IEnumerable<TRow> rows, Func<TRow, Point> point) => Overview.FromHistory(view, rows.Select(point));
        return new Chart($"{view.Subject}{view.InMeasure}, by {view.ModelLabel}", Axis.Periods(view.Target.Frequency), view.Numbers.Of,
        [
            .. scenarios.Select((rows, index) => new Line(Name(rows.Key), Ink.Series(index + 1), Joined(rows, row => new(row.Period, row.Mean)))).Reverse(),
            new Line("No scenario", Ink.Chosen, Joined(view.Forecasts, row => new(row.Period, row.Mean))),
            Overview.RecentHistory(view, Math.Max(2, view.Forecasts.Count / 2)),
        ])
        {
            Note = "Each is the forecast given that a path comes about, which need not be the effect of choosing that path.",
        }.Draw();
    }

    private static TextTable SideBySide(View view, List<IGrouping<string, ScenarioRow>> scenarios)
    {
        string Cell(double? mean, double? low, double? high) => view.Numbers.Of(mean) + (low < high ? $" ({view.Numbers.Range(low, high)})" : "");
        var periods = scenarios.SelectMany(rows => rows).Select(row => row.Period).Union(view.Forecasts.Select(row => row.Period)).Order();
        return new("Side by side, with 90% ranges", ["Period", "No scenario", .. scenarios.Select(rows => Name(rows.Key))], periods.Select(period =>
        {
            var plain = view.Forecasts.FirstOrDefault(row => row.Period == period);
            var cells = scenarios.Select(rows => rows.FirstOrDefault(row => row.Period == period)).Select(row => Cell(row?.Mean, row?.Q05, row?.Q95));
            return (string[])[$"{period}", Cell(plain?.Mean, plain?.Q05, plain?.Q95), .. cells];
        }));
    }

    private static TextTable Assumptions(View view) => new(
        "What each scenario assumes",
        ["Scenario", "Variable", "Path"],
        SettingsGraph.Find<IReadOnlyDictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>>>(view.Run.Report.Models[view.Model])
            .SelectMany(scenarios => scenarios)
            .SelectMany(scenario => scenario.Value, (scenario, path) =>
                new[] { Name(scenario.Key), view.Run.VariableLabel(path.Key.Name), Describe(view, path.Key, path.Value) }));

    // Equal values in a row are told once: "2 in 2010Q1, 4 in 2010Q2 to 2010Q4".
    private static string Describe(View view, Formula variable, ScenarioPath path)
    {
        if (RunIndex.Read(view.Run.Now, variable) is not [var known] || known.Panel[view.Unit] is not { IsEmpty: false } history)
        {
            return "";
        }

        var (values, parts) = (path.After(history.End), new List<string>());
        for (int first = 0, last = 0; last < values.Count; last++)
        {
            if (last == values.Count - 1 || values[last + 1] != (values[last].Period + 1, values[last].Value))
            {
                parts.Add($"{values[last].Value} in {values[first].Period}{(last > first ? $" to {values[last].Period}" : "")}");
                first = last + 1;
            }
        }

        return parts.Count == 0 ? "all its periods are already observed" : $"held at {string.Join(", ", parts)}";
    }

    private static string Name(string scenario) => Words.Capital(Words.Spaced(scenario));
}
