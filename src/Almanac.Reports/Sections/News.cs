using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;
using Almanac.Series;

namespace Almanac.Reports.Sections;

/// <summary>The path of the nearest forecast from origin to origin, and the news that moved it.</summary>
internal static class News
{
    public static Section Section { get; } = new("news", "What moved the forecast", new(Scope.All, Path), new(Scope.All, Table) { Borrows = true });

    private static Markup? Path(View view)
    {
        if (view.Forecasts is not [var forecast, ..])
        {
            return null;
        }

        var steps = Steps(view, forecast.Period);
        var means = Means(view, forecast, steps);
        if (means.Count < (steps.Count > 0 ? 2 : 3))
        {
            return null;
        }

        var (dates, points) = (means.Keys.ToList(), means.Values.Select((mean, index) => new Point(index, mean)).ToList());
        return new Chart($"The forecast for {forecast.Period} as the data came in{view.InMeasure}", Axis.Dates(dates), view.Numbers.Of,
        [
            .. Bars.Stacked(Impacts(view, dates, steps)).Reverse(),
            new Symbols("", Ink.Observed, points) { Legend = null, HasTips = false },
            new Line("Forecast", Ink.Observed, points),
        ])
        {
            Note = Words.Sentences($"{view.Subject}, by {view.ModelLabel}.", steps.Count > 0 ? "The bars at a date add up to the change since the date before." : null),
        }.Draw();
    }

    /// <summary>The unbroken chain of explained changes that ends at the run's origin, oldest first.</summary>
    private static List<Step> Steps(View view, Period period)
    {
        var results = view.Run.Report.Results;
        var known = results.NewsPath.Concat(results.News).Where(step => step.Model == view.Model).ToList();
        List<Step> chain = [];
        for (var origin = results.Origin; known.Find(step => step.Origin == origin && step.Since < origin) is { } step; origin = step.Since)
        {
            var items = step.Items.Where(item => item.Unit == view.Unit && item.Variable == view.Target.Name && item.Period == period).ToList();
            if (items.Count == 0)
            {
                break;
            }

            chain.Insert(0, new(step.Since, origin, items));
        }

        return chain;
    }

    // Impacts add up to the change, so they give the earlier forecasts too. Without them the backtest does.
    private static SortedList<DateOnly, double> Means(View view, ForecastRow forecast, List<Step> steps)
    {
        var means = new SortedList<DateOnly, double> { [forecast.Origin] = forecast.Mean };
        foreach (var step in Enumerable.Reverse(steps))
        {
            means[step.Since] = means[step.Origin] - step.Items.Sum(item => item.Impact);
        }

        if (steps.Count == 0)
        {
            foreach (var row in view.Run.Backtest[view.Key].Where(row => row.Period == forecast.Period))
            {
                means.TryAdd(row.Origin, row.Mean);
            }

            if (view.Previous?.At(forecast.Period) is { } previous)
            {
                means.TryAdd(view.Run.Before!.Origin, previous.Mean);
            }
        }

        return means;
    }

    // Revisions and re-estimation keep their own bars; the series that mattered least share one.
    private static List<(string Name, double[] Values)> Impacts(View view, List<DateOnly> dates, List<Step> steps)
    {
        var items = steps.SelectMany(step => step.Items, (step, item) => new { Position = dates.IndexOf(step.Origin), Item = item }).ToList();
        var series = items.Where(one => one.Item.Kind == NewsKind.Release).GroupBy(one => one.Item.Series)
            .OrderByDescending(group => group.Sum(one => Math.Abs(one.Item.Impact))).Select(group => group.Key).ToList();
        var room = Ink.Distinct - items.Select(one => one.Item.Kind).Where(kind => kind != NewsKind.Release).Distinct().Count();
        var named = series.Count > room ? series[..(room - 1)] : series;
        bool IsOther(NewsItem item) => item.Kind == NewsKind.Release && !named.Contains(item.Series);
        return
        [
            .. items.OrderBy(one => one.Item.Kind).ThenBy(one => series.IndexOf(one.Item.Series))
                .GroupBy(one => IsOther(one.Item) ? "Other releases" : Changes.Cause(view.Run, one.Item.Kind, one.Item.Series))
                .Select(group => (group.Key, dates.Select((_, position) => group.Where(one => one.Position == position).Sum(one => one.Item.Impact)).ToArray())),
        ];
    }

    private static Markup? Table(View view)
    {
        const int MostReleases = 20;
        var news = view.Run.News[view.Key].Where(row => row.Period == view.Forecasts[0].Period).ToList();
        if (news.Count == 0)
        {
            return null;
        }

        var releases = news.Where(row => row.Kind == NewsKind.Release).OrderByDescending(row => Math.Abs(row.Impact)).ToList();
        var lines = releases.Take(MostReleases).Select(row => new Cause(Changes.Cause(view.Run, row.Kind, row.Series), row.Impact, row)).Concat(
            releases.Skip(MostReleases).Concat(news.Where(row => row.Kind != NewsKind.Release).OrderBy(row => row.Kind)).GroupBy(row => row.Kind, (kind, rows) => new Cause(
                kind == NewsKind.Release ? Words.Count(rows.Count(), "other release") : Changes.Cause(view.Run, kind, null), rows.Sum(row => row.Impact))))
            .Append(new Cause("Total change", news.Sum(row => row.Impact))).ToList();
        var table = new TextTable($"News for {news[0].Period} since {Words.Date(news[0].Since)}", ["Release", "For", "Actual", "Expected", "Impact"], lines.Select(line =>
        {
            var numbers = NumberStyle.For(Math.Max(Math.Abs(line.Row?.Actual ?? 0), Math.Abs(line.Row?.Expected ?? 0)));
            return new[] { line.Name, $"{line.Row?.SeriesPeriod}", numbers.Of(line.Row?.Actual), numbers.Of(line.Row?.Expected), view.Numbers.Signed(line.Impact) };
        }))
        {
            Note = "A release moves the forecast only as far as it differs from what the model expected.",
        };
        return HtmlTable.Of(table.WithoutEmptyColumns(), Strip.Bars([.. lines.Select(line => (double?)line.Impact)]));
    }

    private sealed record Step(DateOnly Since, DateOnly Origin, List<NewsItem> Items);

    private sealed record Cause(string Name, double Impact, NewsRow? Row = null);
}
