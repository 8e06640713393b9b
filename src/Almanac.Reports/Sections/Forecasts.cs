using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;

namespace Almanac.Reports.Sections;

/// <summary>The newest forecasts in figures.</summary>
internal static class Forecasts
{
    public static Section Section { get; } = new(
        "forecasts",
        "Forecasts",
        new(Scope.All, view => HtmlTable.Of(ForecastTables.ByPeriod(view))),
        new(Scope.Variable | Scope.Unit, view => HtmlTable.Of(ForecastTables.ByModel(view))),
        new(Scope.Unit | Scope.Model, view => HtmlTable.Of(ForecastTables.ByVariable(view))),
        new(Scope.Variable | Scope.Model, ByUnit));

    private static Markup? ByUnit(View view)
    {
        var (table, first) = ForecastTables.ByUnit(view);
        return HtmlTable.Of(table, Strip.Ranges(first));
    }
}
