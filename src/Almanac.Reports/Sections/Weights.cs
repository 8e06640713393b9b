using Almanac.Evaluation.Tables;
using Almanac.Models.Results;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;

namespace Almanac.Reports.Sections;

/// <summary>What a forecast leans on: each series' newest observation, or the members of a combination.</summary>
internal static class Weights
{
    public static Section Section { get; } = new(
        "weights",
        "Weights",
        new(Scope.All, view => Now(view, WeightKind.Pooling)) { Borrows = true },
        new(Scope.All, view => Markup.Join(Now(view, WeightKind.Combination), OverTime(view))) { Borrows = true });

    private static Markup? Now(View view, WeightKind kind)
    {
        var rows = view.Run.Weights[view.Key].Where(row => row.Kind == kind && row.Origin == view.Run.Origin).ToList();
        if (rows.Count == 0)
        {
            return null;
        }

        var periods = ForecastTables.Shown(rows.Select(row => row.Period));
        double? Weight(IEnumerable<WeightRow> of, int column) => of.FirstOrDefault(row => row.Period == periods[column])?.Weight;
        var parts = rows.GroupBy(row => row.On).OrderByDescending(part => Weight(part, 0)).ToList();
        var numbers = kind == WeightKind.Pooling ? NumberStyle.For(rows.Max(row => Math.Abs(row.Weight)) / 3) : NumberStyle.Ratio;
        var slight = kind == WeightKind.Pooling ? parts.RemoveAll(part => part.All(row => numbers.ShowsAsZero(row.Weight))) : 0;
        string Name(string on) => kind == WeightKind.Pooling ? view.Run.VariableLabel(on) : view.Run.ModelLabel(on);
        var table = new TextTable(
            $"{(kind == WeightKind.Pooling ? "Pooling" : "Combination")} weights of {view.ModelLabel}{view.InUnit}",
            [kind == WeightKind.Pooling ? "Series" : "Member", .. periods.Select(period => $"{period}")],
            parts.Select(part => (string[])[Name(part.Key), .. periods.Select((_, column) => numbers.Of(Weight(part, column)))]))
        {
            Note = kind == WeightKind.Combination ? null : Words.Sentences(
                $"How far the forecast of {view.Target.Label} moves with one unit more in each series' newest observation.",
                slight > 0 ? $"For {slight} more series it rounds to zero." : null),
        };
        return HtmlTable.Of(table, Strip.Bars(parts.ConvertAll(part => Weight(part, 0))));
    }

    private static Markup? OverTime(View view)
    {
        var origins = view.Run.Weights[view.Key].Where(row => row.Kind == WeightKind.Combination).GroupBy(row => row.Origin.DayNumber)
            .OrderBy(rows => rows.Key).ToList();
        var members = origins.SelectMany(
            (rows, position) => rows.GroupBy(row => row.Period.Index).First().Select(row => new { row.On, Point = new Point(position, row.Weight) }))
            .GroupBy(one => one.On, one => one.Point).OrderByDescending(points => points.Sum(point => Math.Abs(point.Y))).ToList();
        return origins.Count < 3 || members.TrueForAll(points => points.Min(point => point.Y) == points.Max(point => point.Y)) ? null : new Chart(
            $"Weights over time{view.InUnit}",
            Axis.Dates(origins.ConvertAll(rows => rows.First().Origin)),
            NumberStyle.Ratio.Of,
            [.. members.Take(Ink.Distinct).Select((points, index) => new Line(view.Run.ModelLabel(points.Key), Ink.Series(index), [.. points])).Reverse()])
        {
            Note = $"In the nearest forecast at each origin{(members.Count > Ink.Distinct ? $", for the {Ink.Distinct} members with most weight" : "")}.",
            Reference = 0,
        }.Draw();
    }
}
