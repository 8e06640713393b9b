using Almanac.Evaluation.Scores;
using Almanac.Numerics.Statistics;

namespace Almanac.Evaluation.Significance;

/// <summary>
/// A quantity averaged by target period. Forecasts of one period share its shock, whatever their unit or origin, so a period is
/// one observation. Periods closer than the horizon share shocks too.
/// </summary>
/// <param name="Periods">The periods' indices, ascending, perhaps with gaps.</param>
/// <param name="Values">The mean in each.</param>
/// <param name="Horizon">The longest horizon among the forecasts.</param>
internal sealed record PeriodMeans(int[] Periods, double[] Values, int Horizon)
{
    public int Count => Periods.Length;

    /// <summary>The most periods that share a shock: the horizon if every period is forecast, 1 if origins lie further apart than that.</summary>
    public int Overlap
    {
        get
        {
            int most = 1, start = 0;
            for (var end = 0; end < Count; end++)
            {
                while (Periods[end] - Periods[start] >= Horizon)
                {
                    start++;
                }

                most = Math.Max(most, end - start + 1);
            }

            return most;
        }
    }

    public static PeriodMeans Of<T>(IReadOnlyList<T> items, Func<T, ScoredForecast> forecast, Func<T, double> value)
    {
        var (periods, values, horizon) = (new int[items.Count], new double[items.Count], 1);
        for (var index = 0; index < items.Count; index++)
        {
            var row = forecast(items[index]).Row;
            (periods[index], values[index], horizon) = (row.Period.Index, value(items[index]), Math.Max(horizon, row.Horizon));
        }

        Array.Sort(periods, values);
        var count = 0;
        for (int start = 0, end = 0; start < periods.Length; start = end)
        {
            var sum = 0.0;
            for (; end < periods.Length && periods[end] == periods[start]; end++)
            {
                sum += values[end];
            }

            (periods[count], values[count]) = (periods[start], sum / (end - start));
            count++;
        }

        return new(periods[..count], values[..count], horizon);
    }

    /// <summary>
    /// The variance of the mean, from autocovariances up to the horizon less one, with Harvey, Leybourne and Newbold's (1997)
    /// correction. Null if there are too few periods or the values do not vary.
    /// </summary>
    public double? VarianceOfMean()
    {
        var (n, h) = (Count, Overlap);
        if (n < 2 * h)
        {
            return null;
        }

        var mean = Values.Average();
        var centred = Array.ConvertAll(Values, value => value - mean);

        // Equal weights are unbiased but can add up to less than zero; Bartlett's cannot.
        var sum = Products(centred, centred, Horizon, tapered: false) is > 0 and var plain ? plain : Products(centred, centred, Horizon, tapered: true);
        return sum > 1e-24 * n * mean * mean ? sum / (n * (n + 1 - (2 * h) + (h * (h - 1.0) / n))) : null;
    }

    /// <summary>A two-sided test of a zero mean, which without overlap is the usual t test.</summary>
    public TestResult? TestMean() => VarianceOfMean() is { } variance && Values.Average() is var mean
        ? TestResult.Student(mean / Math.Sqrt(variance), Count - 1) with { Estimate = mean }
        : null;

    /// <summary>The sum of left × right over all pairs of periods less than <paramref name="reach"/> apart.</summary>
    public double Products(double[] left, double[] right, int reach, bool tapered)
    {
        var sum = 0.0;
        for (var now = 0; now < Count; now++)
        {
            sum += left[now] * right[now];
            for (var before = now - 1; before >= 0 && Periods[now] - Periods[before] < reach; before--)
            {
                var weight = tapered ? 1 - ((double)(Periods[now] - Periods[before]) / reach) : 1;
                sum += weight * ((left[now] * right[before]) + (left[before] * right[now]));
            }
        }

        return sum;
    }
}
