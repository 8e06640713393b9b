using Almanac.Evaluation.Tables;
using Almanac.Models.Results;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;
using Almanac.Series;

namespace Almanac.Reports.Sections;

/// <summary>What a model sees behind the data: factors and their loadings, trends, cycles, and a variable at a higher frequency.</summary>
internal static class Components
{
    private const int MostCharts = 8;
    private const string Fitted = "fitted";
    private const string Loading = "loading.";

    // The normal distribution's 95th percentile.
    private const double Spread = 1.6448536;

    public static Section Section { get; } = new(
        "components",
        "Factors and components",
        new(Scope.Unit | Scope.Model, view => Markup.Join(Charts(view, one => IsCommon(view, one)), Loadings(view))) { Borrows = true },
        new(Scope.All, view => Charts(view, one => one.Variable == view.Target.Name && AddsToTheData(view, one))) { Borrows = true });

    public static bool IsLoading(ParameterRow row) => row.Name.StartsWith(Loading, StringComparison.Ordinal) && row.Name.LastIndexOf('.') > Loading.Length;

    private static Markup? Charts(View view, Func<Component, bool> wanted)
    {
        var components = view.Run.Current(view.Model)?.Result.Components
            .Where(one => (one.Unit == view.Unit || one.Unit == Panel.NoUnit) && wanted(one)).ToList() ?? [];
        return Markup.Join(
            Markup.Each(components.Take(MostCharts), one => Draw(view, one)),
            components.Count > MostCharts ? (Markup)$"<p class=\"aside\">The components table holds {components.Count - MostCharts} more.</p>" : null);
    }

    // The states of a series that is not forecast cannot be reached by the variable selector, so they always show.
    private static bool IsCommon(View view, Component component) =>
        component.Variable is null || (component.Name != Fitted && !view.Run.Targets.Exists(target => target.Name == component.Variable));

    // At the variable's own frequency, a fitted value with no uncertainty is just the observation.
    private static bool AddsToTheData(View view, Component component) =>
        component.Name != Fitted || view.History.IsEmpty || component.Start.Frequency != view.History.Frequency || component.Smoothed.Index().Any(one =>
            view.History[component.Start + one.Index] is var seen && component.Start + one.Index <= view.History.End &&
            (double.IsNaN(seen) || !view.Numbers.ShowsAsZero(seen - one.Item)));

    private static Markup? Draw(View view, Component component)
    {
        const int MostPeriods = 900;
        var values = component.Smoothed.Length > 0 ? component.Smoothed : component.Filtered;
        var offsets = Enumerable.Range(0, values.Length).TakeLast(MostPeriods).ToList();
        double Margin(int offset) => offset < component.Sd.Length ? Spread * component.Sd[offset] : double.NaN;
        Point Range(int offset) => new(component.Start + offset, values[offset] + Margin(offset), values[offset] - Margin(offset));
        var scale = Scale.Over(values, 0);
        var (where, frequency) = (component.Unit == Panel.NoUnit ? "" : view.InUnit, component.Start.Frequency);
        var name = component.Variable is null ? Words.Spaced(component.Name)
            : component.Name == Fitted ? $"{view.Target.Label}, fitted for each {frequency.Noun()}"
            : $"{view.Run.VariableLabel(component.Variable)}: {Words.Spaced(component.Name)}";
        var observed = component.Name == Fitted && frequency == view.Target.Frequency ? offsets : [];
        return new Chart($"{Words.Capital(name)}{where}", Axis.Periods(frequency), NumberStyle.For((scale.High - scale.Low) / 10).Of,
        [
            new Band("90% range", Ink.Outer, offsets.ConvertAll(Range)),
            new Line("Observed", Ink.Observed, observed.ConvertAll(offset => new Point(component.Start + offset, view.History[component.Start + offset]))),
            new Line("Estimate", Ink.Series(0), offsets.ConvertAll(offset => new Point(component.Start + offset, values[offset]))),
        ])
        {
            Note = Words.Sentences(
                $"By {view.ModelLabel}{(component.Smoothed.Length > 0 ? ", with hindsight: each value uses all the data, later ones too" : "")}.",
                component.Name == Fitted && frequency != view.Target.Frequency && view.Target.Aggregation is Aggregation.Growth or Aggregation.Sum
                    ? $"Several {frequency.Noun()}s add up to a {view.Target.Frequency.Noun()}'s figure, so the scale is smaller."
                    : null),
        }.Draw();
    }

    private static Markup? Loadings(View view) => Markup.Each(
        Estimates.Of(view.Run.Parameters, view).Where(IsLoading).GroupBy(row => row.Name[(row.Name.LastIndexOf('.') + 1)..]).Take(MostCharts),
        factor =>
        {
            var rows = factor.OrderByDescending(row => row.Estimate).ToList();
            var numbers = NumberStyle.For(rows.Max(row => Math.Abs(row.Estimate ?? 0)));
            var table = new TextTable($"Loadings on {Words.Spaced(factor.Key)}", ["Series", "Loading", "Standard error"], rows.Select(row =>
                new[] { view.Run.VariableLabel(row.Name[Loading.Length..row.Name.LastIndexOf('.')]), numbers.Of(row.Estimate), numbers.Of(row.StdError) }))
            {
                Note = $"How far each series moves with it, in {view.ModelLabel}.",
            };
            return HtmlTable.Of(table.WithoutEmptyColumns(), Strip.Bars(rows.ConvertAll(row => row.Estimate)));
        });
}
