using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;

namespace Almanac.Reports.Sections;

/// <summary>Which model has been best: overall, in each window and in the chosen unit.</summary>
internal static class Ranking
{
    public static Section Section { get; } = new(
        "ranking",
        "Ranking",
        new(Scope.Variable, Overall) { Essential = true },
        new(Scope.Variable, view => HtmlTable.Of(Standings.ByWindow(view))),
        new(Scope.Variable | Scope.Unit, view => HtmlTable.Of(Standings.InUnit(view))));

    private static Markup? Overall(View view)
    {
        var ratios = view.Target.Ranking.ConvertAll(row => row.Rank is null ? null : row.RelativeRmse);
        var table = Standings.Table(view);
        return HtmlTable.Of(table with { Note = Words.Sentences(table.Note, Standings.Key(view)) },
            ratios.Exists(ratio => ratio is not (null or 1)) ? Strip.Bars(ratios, origin: 1) : null);
    }
}
