using Almanac.Evaluation.Tables;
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

    public static Line RecentHistory(View view, int length)
    {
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
        Markup Figure(ForecastRow first) =>
            $"<p class=\"headline\">{view.Subject}, {first.Period.ToString()}, by {view.ModelLabel}" +
            $"<b>{view.Numbers.Of(first.Mean)}<small>{view.AfterFigure}</small></b></p>";
        static Markup Entry(Answer answer) => $"<dt{(answer.Alert ? (Markup)$" class=\"alert\"" : null)}>{answer.Question}</dt><dd>{answer.Text}</dd>";
        return $"<div class=\"answers\">{Markup.Each(view.Forecasts.Take(1), Figure)}<dl>{Markup.Each(Answers.For(view), Entry)}</dl></div>";
    }

    private static Markup? Fan(View view)
    {
        const int MostDots = 8;
        var (run, forecasts) = (view.Run, view.Forecasts);
        var means = forecasts.Select(row => new Point(row.Period, row.Mean)).ToList();
        var benchmark = run.Benchmark is { } name && name != view.Model ? (view with { Model = name }).Forecasts : [];
        var rival = benchmark.Select(row => new Point(row.Period, row.Mean));
        var earlier = run.Previous[view.Key].SelectMany(path => path.Steps.Select((density, step) => new Point(path.First + step, density.Mean)));
        var axis = Axis.Periods(view.Target.Frequency, forecasts is [var first, ..] ? first.Period : null);

        // Enough history to judge a forecast by, and not so much that the forecast becomes a sliver.
        var length = Math.Max(3 * forecasts.Count, view.Target.Frequency switch { Frequency.Annual => 14, Frequency.Quarterly => 16, _ => 36 });
        return new Chart(view.Subject + view.InMeasure, axis, view.Numbers.Of,
        [
            new Band("90% range", Ink.Outer, FromHistory(view, forecasts.Select(row => new Point(row.Period, row.Q95, row.Q05)))),
            new Band("50% range", Ink.Inner, FromHistory(view, forecasts.Select(row => new Point(row.Period, row.Q75, row.Q25)))),
            new Line($"{run.ModelLabel(run.Benchmark ?? "")} (benchmark)", Ink.Benchmark, FromHistory(view, rival)),
            new Symbols($"Forecast on {Words.Date(run.Before?.Origin ?? run.Origin)}", Ink.Observed, [.. earlier.Take(MostDots)], "ring"),
            new Symbols("", Ink.Chosen, forecasts.Count > MostDots ? [] : means) { Legend = null, HasTips = false },
            new Line("Forecast", Ink.Chosen, FromHistory(view, means)),
            RecentHistory(view, length),
        ]).Draw();
    }
}
