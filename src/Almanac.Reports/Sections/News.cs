using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;
using Almanac.Series.Vintages;

namespace Almanac.Reports.Sections;

/// <summary>The path of the nearest forecast from origin to origin, and the news that moved it.</summary>
internal static class News
{
    // A path with fewer origins than this has hardly begun, so the last period's whole path is shown too.
    private const int Short = 4;

    public static Section Section { get; } = new("news", "What moved the forecast", new(Scope.All, Paths), new(Scope.All, Table) { Borrows = true });

    private static Markup? Paths(View view)
    {
        if (view.Forecasts is not [var forecast, ..])
        {
            return null;
        }

        List<ForecastHistory> paths = [ForecastHistory.Of(view, forecast.Period)];
        if (paths[0].Means.Count < Short && ForecastHistory.Of(view, forecast.Period - 1) is { Means.Count: >= Short } finished)
        {
            paths.Add(finished);
        }

        var causes = Causes(view, [.. paths.SelectMany(path => path.Steps).SelectMany(step => step.Items)]);
        return Markup.Each(paths.Where(path => path.Means.Count >= (path.Steps.Count > 0 ? 2 : 3)), path => Draw(view, path, causes));
    }

    private static Markup? Draw(View view, ForecastHistory path, OrderedDictionary<string, Func<NewsItem, bool>> causes)
    {
        var (dates, points) = (path.Means.Keys.ToList(), path.Means.Values.Select((mean, index) => new Point(index, mean)).ToList());
        var outturn = view.History.IsEmpty ? double.NaN : view.History[path.Period];
        var pseudo = view.Run.Backtest[view.Key].Where(row => row.Information == Information.Pseudo && path.Means.ContainsKey(row.Origin)).ToList();
        double[] Impacts(Func<NewsItem, bool> isCause) => [0, .. path.Steps.Select(step => step.Items.Where(isCause).Sum(item => item.Impact))];
        var bars = Bars.Stacked([.. causes.Select(cause => (cause.Key, Impacts(cause.Value)))]);

        // Beside a level far from zero, bars that stand on zero would be slivers, so they start from the forecast before.
        var floats = points.Min(point => Math.Abs(point.Y)) > 8 * bars.SelectMany(one => one.Points).Select(point => Math.Abs(point.Y)).DefaultIfEmpty().Max();
        Point Placed(Point bar) => floats && points[(int)bar.X - 1].Y is var from ? new(bar.X, bar.Y + from, bar.Base + from) : bar;
        return new Chart($"The forecast for {path.Period} as the data came in", Axis.Dates(dates), view.Numbers.Of,
        [
            .. bars.Select(one => one with { Width = Math.Min(one.Width, dates.Count / 7.0), Points = [.. one.Points.Select(Placed)] }).Reverse(),
            new Line("Outturn, as now known", Ink.Benchmark, points.ConvertAll(point => point with { Y = outturn })),
            new Symbols("", Ink.Observed, points) { Legend = null, HasTips = false },
            new Line("Forecast", Ink.Observed, points),
        ])
        {
            Note = Words.Sentences(
                $"{view.Subject}{view.InMeasure}, by {view.ModelLabel}.",
                path.Steps.Count > 0 ? "The bars at a date add up to the change since the date before." : null,
                pseudo.Count > 0 ? $"Up to {Words.Date(pseudo.Max(row => row.Origin))} it is pseudo-real-time." : null),
        }.Draw();
    }

    // Revisions and re-estimation keep their own bars, and the series that mattered least share one. Both charts use the same.
    private static OrderedDictionary<string, Func<NewsItem, bool>> Causes(View view, List<NewsItem> items)
    {
        var series = items.Where(item => item.Kind == NewsKind.Release).GroupBy(item => item.Series)
            .OrderByDescending(group => group.Sum(item => Math.Abs(item.Impact))).Select(group => group.Key).ToList();
        var room = Ink.Distinct - items.Select(item => item.Kind).Where(kind => kind != NewsKind.Release).Distinct().Count();
        var named = series.Count > room ? series[..(room - 1)] : series;
        string Name(NewsItem item) =>
            item.Kind == NewsKind.Release && !named.Contains(item.Series) ? "Other releases" : Changes.Cause(view.Run, item.Kind, item.Series);
        return new(items.OrderBy(item => item.Kind).ThenBy(item => series.IndexOf(item.Series)).Select(Name).Distinct()
            .Select(name => KeyValuePair.Create<string, Func<NewsItem, bool>>(name, item => Name(item) == name)));
    }

    private static Markup? Table(View view)
    {
        const int Fewest = 6, Most = 20;
        var news = view.Run.News[view.Key].Where(row => row.Period == view.Forecasts[0].Period).ToList();
        if (news.Count == 0)
        {
            return null;
        }

        var releases = news.Where(row => row.Kind == NewsKind.Release).OrderByDescending(row => Math.Abs(row.Impact)).ToList();
        var named = Math.Clamp(releases.Count(row => !view.Numbers.ShowsAsZero(row.Impact)), Fewest, Most);
        var sums = releases.Skip(named).Concat(news.Where(row => row.Kind != NewsKind.Release).OrderBy(row => row.Kind)).GroupBy(row => row.Kind);
        string Name(IGrouping<NewsKind, NewsRow> rows) =>
            rows.Key == NewsKind.Release ? Words.Count(rows.Count(), "other release") : Changes.Cause(view.Run, rows.Key, null);
        List<Entry> entries =
        [
            .. releases.Take(named).Select(row => new Entry(Changes.Cause(view.Run, row.Kind, row.Series), row.Impact, row)),
            .. sums.Select(rows => new Entry(Name(rows), rows.Sum(row => row.Impact))),
            new("Total change", news.Sum(row => row.Impact)),
        ];
        var table = new TextTable(
            $"News for {news[0].Period} since {Words.Date(news[0].Since)}",
            ["Release", "For", "Actual", "Expected", "Impact"],
            entries.Select(entry => Cells(view, entry)))
        {
            Note = "A release moves the forecast only as far as it differs from what the model expected.",
        };
        return HtmlTable.Of(table.WithoutEmptyColumns(), Strip.Bars([.. entries.Select(entry => (double?)entry.Impact)]));
    }

    private static string[] Cells(View view, Entry entry)
    {
        var (actual, expected) = (entry.Row?.Actual, entry.Row?.Expected);
        var numbers = NumberStyle.For(Math.Max(Math.Abs(actual ?? 0), Math.Abs(expected ?? 0)));
        return [entry.Name, $"{entry.Row?.SeriesPeriod}", numbers.Of(actual), numbers.Of(expected), view.Numbers.Signed(entry.Impact)];
    }

    private sealed record Entry(string Name, double Impact, NewsRow? Row = null);
}
