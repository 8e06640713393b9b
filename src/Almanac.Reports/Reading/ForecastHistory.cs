using Almanac.Evaluation.Backtests;
using Almanac.Series;

namespace Almanac.Reports.Reading;

/// <summary>One period's forecast from origin to origin.</summary>
/// <param name="Period">The period forecast.</param>
/// <param name="Means">By origin.</param>
/// <param name="Steps">The news on that period between each origin and the next; empty if the model does not explain itself.</param>
internal sealed record ForecastHistory(Period Period, SortedList<DateOnly, double> Means, List<NewsStep> Steps)
{
    public static ForecastHistory Of(View view, Period period)
    {
        SortedList<DateOnly, double> means = [];
        foreach (var row in view.Run.Backtest[view.Key].Where(row => row.Period == period))
        {
            means[row.Origin] = row.Mean;
        }

        if (view.Previous(period) is { } previous)
        {
            means[view.Run.Before!.Origin] = previous;
        }

        if (view.Forecasts.FirstOrDefault(row => row.Period == period) is { } current)
        {
            means[current.Origin] = current.Mean;
        }

        return means.Count > 0 && Explained(view, period, means.Keys[^1], means.Values[^1]) is { Steps.Count: > 0 } explained
            ? explained
            : new(period, means, []);
    }

    // Follows the unbroken chain of explained changes back from an origin. Impacts add up to a change, so they give the earlier means.
    private static ForecastHistory Explained(View view, Period period, DateOnly origin, double mean)
    {
        var history = new ForecastHistory(period, new() { [origin] = mean }, []);
        var known = view.Run.NewsSteps[view.Key].Select(step => step with { Items = [.. step.Items.Where(item => item.Period == period)] }).ToList();
        while (known.Find(step => step.Origin == origin && step.Since < origin && step.Items.Count > 0) is { } step)
        {
            (origin, mean) = (step.Since, mean - step.Items.Sum(item => item.Impact));
            history.Means[origin] = mean;
            history.Steps.Insert(0, step);
        }

        return history;
    }
}
