using Almanac.Reports.Html;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;
using Almanac.Series;

namespace Almanac.Reports.Sections;

/// <summary>A grid of the last periods of every series that the models read: what is known, new or revised.</summary>
internal static class RaggedEdge
{
    private const int MostSeries = 300;

    public static Markup? Draw(View view)
    {
        var inputs = view.Run.Inputs.Select(input => new Edge(input.Name, input.Now[view.Unit], input.Before[view.Unit]))
            .Where(edge => !edge.Now.IsEmpty).OrderByDescending(edge => edge.Now.End.End).ToList();
        if (inputs.Count < 2)
        {
            return null;
        }

        var frequency = (Frequency)Math.Min((int)Frequency.Monthly, inputs.Max(edge => (int)edge.Now.Frequency));
        var columns = frequency == Frequency.Monthly ? 6 : 4;
        var periods = Enumerable.Range(1 - columns, columns).Select(step => inputs[0].Now.End.LastIn(frequency) + step).ToList();
        var table = new TextTable(
            $"How far each series reaches{view.InUnit}",
            ["Series", .. periods.Select(period => frequency == Frequency.Monthly ? period.Start.ToString("MMM") : $"{period}"), "Ends"],
            inputs.Select(edge => (string[])[view.Run.VariableLabel(edge.Name), .. periods.Select(period => Sign(edge, period)), $"{edge.Now.End}"]))
        {
            Note = view.Run.Before is { } before
                ? $"● known, ◐ revised and ★ new since {Words.Date(before.Origin)}; a blank is missing."
                : "● known; a blank is missing.",
        };
        return $"<div class=\"edge\">{HtmlTable.Of(table.Shortened(MostSeries), wide: false)}</div>";
    }

    // A quarter shows in each of its months, and a month of a weekly or daily series shows as its last observation does.
    private static string Sign(Edge edge, Period column)
    {
        const double Rounding = 1e-9;
        var own = column.LastIn(edge.Now.Frequency);
        while (double.IsNaN(edge.Now[own]) && own > column.FirstIn(edge.Now.Frequency))
        {
            own -= 1;
        }

        var now = edge.Now[own];
        var before = edge.Before.IsEmpty || edge.Before.Frequency != own.Frequency ? now : edge.Before[own];
        return double.IsNaN(now) ? "" : double.IsNaN(before) ? "★" : Math.Abs(now - before) > Rounding * Math.Max(1, Math.Abs(now)) ? "◐" : "●";
    }

    private sealed record Edge(string Name, TimeSeries Now, TimeSeries Before);
}
