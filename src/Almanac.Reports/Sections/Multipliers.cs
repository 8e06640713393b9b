using Almanac.Evaluation.Tables;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;

namespace Almanac.Reports.Sections;

/// <summary>How a variable responds, period by period, to each impulse.</summary>
internal static class Multipliers
{
    private const int MostCharts = 12;
    private const string Shock = " shock";

    public static Section Section { get; } = new("multipliers", "Multipliers", new Block(Scope.All, Draw) { Borrows = true });

    private static Markup? Draw(View view)
    {
        var impulses = view.Run.Multipliers[view.Key].GroupBy(row => row.Impulse).Where(rows => rows.Any(row => row.Multiplier != 0)).ToList();
        return Markup.Join(
            Markup.Each(impulses.Take(MostCharts), rows => Response(view, rows)),
            impulses.Count > MostCharts ? (Markup)$"<p class=\"aside\">The multipliers table holds {impulses.Count - MostCharts} more impulses.</p>" : null);
    }

    private static string Describe(RunIndex run, string impulse) => impulse.EndsWith(Shock, StringComparison.Ordinal)
        ? $"a shock of one unit to {run.VariableLabel(impulse[..^Shock.Length])}"
        : $"one unit more of {run.VariableLabel(impulse)}";

    private static Markup? Response(View view, IGrouping<string, MultiplierRow> rows)
    {
        var (noun, last) = (view.Target.Frequency.Noun(), rows.Last());
        var numbers = NumberStyle.For(rows.Max(row => Math.Abs(row.Multiplier)) / 3);
        return new Chart(
            $"{view.Subject}: the effect of {Describe(view.Run, rows.Key)}",
            Axis.Steps($"{noun}s later", lag => lag == 0 ? "At once" : $"{Words.Count(lag, noun)} later"),
            numbers.Of,
            [
                new Line("Cumulative", Ink.Observed, [.. rows.Select(row => new Point(row.Lag, row.Cumulative))]),
                new Bars($"In each {noun}", Ink.Chosen, [.. rows.Select(row => new Point(row.Lag, row.Multiplier, 0))]),
            ])
        {
            Note = $"For one {noun} only, by {view.ModelLabel}: {numbers.Signed(rows.First().Multiplier)} at once, " +
                $"and {numbers.Signed(last.Cumulative)} in all after {Words.Count(last.Lag, noun)}. These are point estimates.",
        }.Draw();
    }
}
