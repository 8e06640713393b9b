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
            return "There is no earlier run or vintage to compare with.";
        }

        var (numbers, since) = (view.Numbers, Words.Date(before.Origin));
        if (view.Previous?.At(forecast.Period)?.Mean is not { } earlier)
        {
            return Words.Sentences($"On {since} this model had no forecast for {forecast.Period}.", NewData(view));
        }

        var change = forecast.Mean - earlier;
        var news = view.Run.News[view.Key].Where(row => row.Period == forecast.Period).ToList();
        return Words.Sentences(
            numbers.ShowsAsZero(change)
                ? $"The forecast for {forecast.Period} is the same as on {since}."
                : $"The forecast for {forecast.Period} is {(change > 0 ? "up" : "down")} {numbers.Of(Math.Abs(change))} from {numbers.Of(earlier)} on {since}.",
            Causes(view, news),
            NewData(view));
    }

    public static string Cause(RunIndex run, NewsKind kind, string? series) => kind switch
    {
        NewsKind.Release => series is null ? "New releases" : run.VariableLabel(series),
        NewsKind.Revision => "Revisions",
        _ => "Re-estimation",
    };

    private static string? Causes(View view, List<NewsRow> news)
    {
        const int Named = 3;
        var numbers = view.Numbers;
        var largest = news.Where(row => row is { Kind: NewsKind.Release, Series: not null })
            .GroupBy(row => row.Series!, (series, rows) => new { Series = series, Impact = rows.Sum(row => row.Impact) })
            .Where(one => !numbers.ShowsAsZero(one.Impact)).OrderByDescending(one => Math.Abs(one.Impact)).Take(Named)
            .Select(one => $"{view.Run.VariableLabel(one.Series)} ({numbers.Signed(one.Impact)})").ToList();
        string? Part(NewsKind kind, string words) =>
            news.Where(row => row.Kind == kind).Sum(row => row.Impact) is var sum && !numbers.ShowsAsZero(sum) ? $"{numbers.Signed(sum)} from {words}" : null;

        List<string> parts = [.. new[] { Part(NewsKind.Release, "new data"), Part(NewsKind.Revision, "revisions"), Part(NewsKind.Reestimation, "re-estimation") }.OfType<string>()];
        return Words.Sentences(
            parts.Count > 0 ? $"That is {Words.List(parts)}." : null,
            largest.Count > 0 ? $"The largest {(largest.Count > 1 ? "effects came" : "effect came")} from {Words.List(largest)}." : null);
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
            var expected = view.Previous?.At(last) is { } density ? $", against a forecast of {numbers.Of(density.Mean)}" : "";
            return last - before.End == 1
                ? $"{last} has come in at {numbers.Of(value)}{expected}."
                : $"The data have since grown by {Words.Count(last - before.End, now.Frequency.Noun())}; {last} came in at {numbers.Of(value)}{expected}.";
        }

        return numbers.ShowsAsZero(value - before[last]) ? null : $"{last} was revised from {numbers.Of(before[last])} to {numbers.Of(value)}.";
    }
}
