using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;
using Almanac.Series;

namespace Almanac.Reports.Sections;

/// <summary>The chosen model's parameters and diagnostics, folded away.</summary>
internal static class Estimates
{
    private const int MostRows = 300;

    public static Section Section { get; } = new(
        "estimates", "Estimates", new Block(Scope.Unit | Scope.Model, view => Markup.Join(Parameters(view), Diagnostics(view))));

    /// <summary>The model's rows for the unit, and those that hold for all units.</summary>
    public static IEnumerable<TRow> Of<TRow>(ILookup<Key, TRow> rows, View view) =>
        rows[new(null, view.Unit, view.Model)].Concat(view.Unit == Panel.NoUnit ? [] : rows[new(null, Panel.NoUnit, view.Model)]);

    private static Markup? Parameters(View view) => HtmlTable.Folded(new TextTable(
        $"Parameters of {view.ModelLabel}{view.InUnit}",
        ["Parameter", "Estimate", "Standard error"],
        Of(view.Run.Parameters, view).Select(row => new[] { row.Name, NumberStyle.Significant(row.Estimate), NumberStyle.Significant(row.StdError) }))
        .WithoutEmptyColumns().Shortened(MostRows));

    private static Markup? Diagnostics(View view) => HtmlTable.Folded(new TextTable(
        $"Diagnostics of {view.ModelLabel}{view.InUnit}",
        ["Test", "Of", "Lag", "Statistic", "p-value"],
        Of(view.Run.Diagnostics, view).Select(
            row => new[] { Words.Spaced(row.Test), row.Subject ?? "", $"{row.Lag}", NumberStyle.Significant(row.Statistic), NumberStyle.PValue(row.PValue) }))
        .WithoutEmptyColumns().Shortened(MostRows));
}
