using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;
using Almanac.Series;

namespace Almanac.Reports.Sections;

/// <summary>The first screen: the answers, beside the fan chart.</summary>
internal static class Overview
{
    public static Section Section { get; } = new("overview", null, new(Scope.All, Headline) { Essential = true }, new(Scope.All, Fan));

    /// <summary>Enough history to judge a forecast by, and not so much that the forecast becomes a sliver.</summary>
    public static Line RecentHistory(View view)
    {
        var length = Math.Max(3 * view.Forecasts.Count, view.Target.Frequency switch { Frequency.Annual => 14, Frequency.Quarterly => 16, _ => 36 });
        var history = view.History;
        var shown = Enumerable.Range(0, history.Values.Length).TakeLast(length).Select(offset => history.Start + offset);
        return new("Observed", Ink.Observed, [.. shown.Select(period => new Point(period, history[period]))]);
    }

    /// <summary>The points, joined to the last observation if they follow it.</summary>
    public static List<Point> FromHistory(View view, IEnumerable<Point> points)
    {
        var (history, path) = (view.History, points.ToList());
        var joined = !history.IsEmpty && path.Count > 0 && path[0].X == history.End.Index + 1;
        return joined ? [new Point(history.End, history[history.End], history[history.End]) { Silent = true }, .. path] : path;
    }

    private static Markup Headline(View view)
    {
        var figure = view.Forecasts is [var first, ..]
            ? (Markup)$"<p class=\"headline\">{view.Subject}, {first.Period.ToString()}, by {view.ModelLabel}<b>{view.Numbers.Of(first.Mean)}<small>{view.AfterFigure}</small></b></p>"
            : null;
        return $"<div class=\"answers\">{figure}<dl>{Markup.Each(
            Answers.For(view), answer => $"<dt{(answer.Alert ? (Markup)$" class=\"alert\"" : null)}>{answer.Question}</dt><dd>{answer.Text}</dd>")}</dl></div>";
    }

    private static Markup? Fan(View view)
    {
        const int MostDots = 8;
        var (run, forecasts) = (view.Run, view.Forecasts);
        var means = forecasts.Select(row => new Point(row.Period, row.Mean)).ToList();
        var benchmark = run.Benchmark is { } name && name != view.Model ? (view with { Model = name }).Forecasts : [];
        return new Chart(view.Subject + view.InMeasure, Axis.Periods(view.Target.Frequency), view.Numbers.Of,
        [
            new Band("90% range", Ink.Outer, FromHistory(view, forecasts.Select(row => new Point(row.Period, row.Q95, row.Q05)))),
            new Band("50% range", Ink.Inner, FromHistory(view, forecasts.Select(row => new Point(row.Period, row.Q75, row.Q25)))),
            new Line($"{run.ModelLabel(run.Benchmark ?? "")} (benchmark)", Ink.Benchmark, FromHistory(view, benchmark.Select(row => new Point(row.Period, row.Mean)))),
            new Symbols(
                $"Forecast on {Words.Date(run.Before?.Origin ?? run.Origin)}",
                Ink.Observed,
                [.. view.Previous?.Steps.Take(MostDots).Select((density, step) => new Point(view.Previous.First + step, density.Mean)) ?? []],
                "ring"),
            new Symbols("", Ink.Chosen, forecasts.Count > MostDots ? [] : means) { Legend = null, HasTips = false },
            new Line("Forecast", Ink.Chosen, FromHistory(view, means)),
            RecentHistory(view),
        ]).Draw();
    }
}
