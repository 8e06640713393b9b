using Almanac.Reports.Html;
using Almanac.Reports.Text;

namespace Almanac.Reports.Charts;

/// <summary>A captioned SVG chart with a legend, which carries its values as text for the page's script to show on hover.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Axis">The horizontal axis.</param>
/// <param name="Figure">How a value is written.</param>
/// <param name="Marks">From back to front.</param>
internal sealed record Chart(string Title, Axis Axis, Func<double?, string> Figure, IReadOnlyList<Mark> Marks)
{
    /// <summary>How to read it.</summary>
    public string? Note { get; init; }

    /// <summary>A value to compare with, which gets a line across the chart.</summary>
    public double? Reference { get; init; }

    /// <summary>Whether values are shares, labelled in per cent. With <see cref="Y"/> the scale is fixed.</summary>
    public bool Shares { get; init; }

    public Scale? X { get; init; }

    public Scale? Y { get; init; }

    /// <summary>The figure, or null if no mark has a value.</summary>
    public Markup? Draw()
    {
        var marks = Marks.Where(mark => mark.Points.Any(point => !point.Silent && double.IsFinite(point.Y))).ToList();
        if (marks.Count == 0)
        {
            return null;
        }

        var frame = FrameOf(marks);
        var ticks = frame.Y.Ticks().Select(tick => Shares ? (tick.At, Text: NumberStyle.Percent(tick.At)) : tick).ToList();
        var kind = ticks.Exists(tick => tick.Text.Length > 5) ? "plot indented" : "plot";
        var drawing = Markup.Join(Grid(frame, ticks), Markup.Each(marks, mark => mark.Draw(frame)));
        return HtmlTable.Figure(Title, Note, "chart", $"""
            {Legend(marks)}<div class="{kind}" tabindex="0" data-tips="{Tips(frame, marks)}"><svg role="img" aria-label="{Title}">{drawing}</svg></div>{(
                Axis.Title is null ? null : (Markup)$"<p class=\"axis\">{Axis.Title}</p>")}
            """);
    }

    private static Markup Legend(List<Mark> marks) => $"<ul class=\"legend\">{Markup.Each(
        Enumerable.Reverse(marks).Where(mark => mark.Legend is not null).DistinctBy(mark => mark.Legend),
        mark => $"<li><svg aria-hidden=\"true\">{mark.Swatch}</svg>{mark.Legend}</li>")}</ul>";

    private Frame FrameOf(List<Mark> marks)
    {
        var points = marks.SelectMany(mark => mark.Points).ToList();
        double first = points.Min(point => point.X), last = points.Max(point => point.X);
        var room = first == last || marks.Exists(mark => mark is Bars) ? 0.5 : (last - first) / 60;
        var values = points.Select(point => point.Y).Concat(points.Select(point => point.Base)).Append(Reference ?? double.NaN);
        return new(X ?? new(first - room, last + room), Y ?? Scale.Over(values, 0.05));
    }

    private Markup Grid(Frame frame, List<(double At, string Text)> ticks)
    {
        Markup Across(double at) => $"<line x2=\"100%\" y1=\"{frame.Top(at)}\" y2=\"{frame.Top(at)}\"/>";
        var values = Markup.Each(ticks, tick => $"{Across(tick.At)}<text x=\"-6\" y=\"{frame.Top(tick.At)}\">{tick.Text}</text>");
        var positions = Markup.Each(
            Axis.Ticks(frame.X.Low, frame.X.High).Where(tick => frame.X.Share(tick.At) is >= 0 and <= 1),
            tick => $"<svg x=\"{frame.Left(tick.At)}\" y=\"100%\"><line y2=\"4\"/><text y=\"17\">{tick.Text}</text></svg>");
        var reference = Reference ?? 0;
        return $"""
            <g class="y">{values}</g><g class="x"><line x2="100%" y1="100%" y2="100%"/>{positions}</g>{(
                frame.Y.Share(reference) is >= 0 and <= 1 ? (Markup)$"<g class=\"reference\">{Across(reference)}</g>" : null)}
            """;
    }

    // Lines of cells split by tabs, neither of which encoded text can hold: positions in per cent, their names, then one line a mark.
    private Markup Tips(Frame frame, List<Mark> marks)
    {
        var told = marks.Where(mark => mark.HasTips).Reverse().ToList();
        var positions = told.SelectMany(mark => mark.Points).Where(point => double.IsFinite(point.Y)).Select(point => point.X).Distinct().Order().ToList();
        var tips = new Markup(0, 0);
        void Add(string name, Func<double, string> cell)
        {
            tips.AppendFormatted(name);
            foreach (var position in positions)
            {
                tips.AppendLiteral("\t");
                tips.AppendFormatted(cell(position));
            }

            tips.AppendLiteral("\n");
        }

        Add("", position => $"{Math.Round(100 * frame.X.Share(position), 2)}");
        Add("", Axis.Name);
        foreach (var mark in told)
        {
            var points = mark.Points.Where(point => !point.Silent).DistinctBy(point => point.X).ToDictionary(point => point.X);
            Add(mark.Name, position => points.TryGetValue(position, out var point) ? mark.Tip(point, Figure) : "");
        }

        return tips;
    }
}
