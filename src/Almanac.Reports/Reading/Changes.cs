using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Reports.Text;

namespace Almanac.Reports.Reading;

/// <summary>How a forecast moved since the previous run or vintage, and why.</summary>
internal static class Changes
{
    public static string Describe(View view, ForecastRow forecast)
    {
        if (view.Run.Before is not { } before)
        {
            return "There is no run or vintage from an earlier day to compare with.";
        }

        var (numbers, since) = (view.Numbers, Words.Date(before.Origin));
        if (view.Previous(forecast.Period) is not { } earlier)
        {
            return Words.Sentences($"On {since} this model had no forecast for {forecast.Period}.", NewData(view));
        }

        var news = view.Run.News[view.Key].Where(row => row.Period == forecast.Period).ToList();
        var moved = numbers.Of(earlier) == numbers.Of(forecast.Mean)
            ? $"is the same as on {since}"
            : $"has {(forecast.Mean > earlier ? "risen" : "fallen")} from {numbers.Of(earlier)} on {since} to {numbers.Of(forecast.Mean)}";
        return Words.Sentences($"The forecast for {forecast.Period} {moved}{Causes(view, news)}.", LargestReleases(view, news), NewData(view));
    }

    public static string Cause(RunIndex run, NewsKind kind, string? series) => kind switch
    {
        NewsKind.Release => series is null ? "New releases" : run.VariableLabel(series),
        NewsKind.Revision => "Revisions",
        _ => "Re-estimation",
    };

    private static string Causes(View view, List<NewsRow> news)
    {
        string? Part(NewsKind kind, string words) =>
            news.Where(row => row.Kind == kind).Sum(row => row.Impact) is var sum && !view.Numbers.ShowsAsZero(sum)
                ? $"{view.Numbers.Signed(sum)} from {words}"
                : null;

        string?[] parts = [Part(NewsKind.Release, "new data"), Part(NewsKind.Revision, "revisions"), Part(NewsKind.Reestimation, "re-estimation")];
        return parts.Any(part => part is not null) ? $": {Words.List(parts.OfType<string>())}" : "";
    }

    private static string? LargestReleases(View view, List<NewsRow> news)
    {
        const int Named = 3;
        var largest = news.Where(row => row is { Kind: NewsKind.Release, Series: not null })
            .GroupBy(row => row.Series!, (series, rows) => new { Series = series, Impact = rows.Sum(row => row.Impact) })
            .Where(one => !view.Numbers.ShowsAsZero(one.Impact)).OrderByDescending(one => Math.Abs(one.Impact)).Take(Named)
            .Select(one => $"{view.Run.VariableLabel(one.Series)} ({view.Numbers.Signed(one.Impact)})").ToList();
        return largest.Count == 0 ? null : $"The biggest news was in {Words.List(largest)}.";
    }

    // What happened to the variable itself, which is all that can be said for a model that does not split its changes by cause.
    private static string? NewData(View view)
    {
        var (now, before, numbers) = (view.History, view.Target.EarlierHistory[view.Unit], view.Numbers);
        if (now.IsEmpty || before.IsEmpty || now.Frequency != before.Frequency)
        {
            return null;
        }

        var (last, value) = (now.End, now[now.End]);
        if (last > before.End)
        {
            var expected = view.Previous(last) is { } mean ? $", against a forecast of {numbers.Of(mean)}" : "";
            return last - before.End == 1
                ? $"{last} has come in at {numbers.Of(value)}{expected}."
                : $"The data have since grown by {Words.Count(last - before.End, now.Frequency.Noun())}; {last} came in at {numbers.Of(value)}{expected}.";
        }

        return numbers.ShowsAsZero(value - before[last]) ? null : $"{last} was revised from {numbers.Of(before[last])} to {numbers.Of(value)}.";
    }
}
