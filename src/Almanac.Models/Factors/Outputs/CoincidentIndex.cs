using Almanac.Models.Factors.Likelihood;
using Almanac.Models.Results;
using Almanac.Series;
using MathNet.Numerics.Statistics;

namespace Almanac.Models.Factors.Outputs;

/// <summary>Stock and Watson's index: the level of which a single factor is the demeaned change (Kim and Nelson 1999, section 3.5.2).</summary>
internal static class CoincidentIndex
{
    // Periods in which the filter's gain settles.
    private const int Settling = 600;

    /// <summary>
    /// The factor's mean, W(1) times the series' means, where W(L) is the steady-state filter (equation 3.125). That is where the
    /// filtered factor comes to rest when every series stays at its mean.
    /// </summary>
    public static double Drift(FittedFactors fitted)
    {
        var panel = fitted.Panel.Through(Settling);
        var steady = panel with
        {
            Values = [.. panel.Indicators.Select((one, series) => Enumerable.Range(0, panel.Periods).Select(period =>
                period >= panel.FirstReported + panel.UsualWeights(series).Length && panel.IndexOf(panel.PeriodOf(new(series, period))) == period
                    ? one.Scaling.Mean / one.Scaling.Scale
                    : double.NaN).ToArray())],
        };
        var posterior = Posterior.OfCells(fitted.Structure, fitted.Point, steady, []);
        return posterior.Mean(posterior.Factor(fitted.Structure.Blocks[0], 0, panel.Periods - 1));
    }

    /// <summary>Adds up the factor and its drift from the base period. The standard deviation is that of the distance from there.</summary>
    /// <exception cref="InputException">The base period or the index to be like does not suit the sample.</exception>
    public static Component Level(FactorPlan plan, FittedFactors fitted, Posterior posterior, Component factor, double drift)
    {
        var (settings, first, count) = (plan.Settings.Index!, fitted.Panel.FirstReported, factor.Smoothed.Length);
        var origin = (settings.Base?.FirstIn(factor.Start.Frequency) ?? factor.Start) - factor.Start;
        if (origin < 0 || origin >= count)
        {
            throw new InputException($"'index.base' is {settings.Base}; choose a period of the sample, from {factor.Start} to {factor.Start + (count - 1)}");
        }

        var (scale, level) = settings.Like is null ? (1, 0) : Match(plan.Context.Snapshot.Get(settings.Like).Panel[factor.Unit], factor, origin);
        double[] Sum(double[] changes)
        {
            var total = 0.0;
            var sums = Array.ConvertAll(changes, change => total += change + drift);
            return Array.ConvertAll(sums, sum => level + (scale * (sum - sums[origin])));
        }

        var factors = Enumerable.Range(first, count).Select(period => posterior.Factor(fitted.Structure.Blocks[0], 0, period).Terms).ToArray();
        var spread = Enumerable.Range(0, count)
            .Select(period => new Combination([.. factors[(Math.Min(period, origin) + 1)..(Math.Max(period, origin) + 1)].SelectMany(terms => terms)]))
            .Select(distance => scale * Math.Sqrt(Math.Max(0, distance.Of(posterior.Covariances(distance)))));
        return new("index", null, factor.Unit, factor.Start, Sum(factor.Filtered), Sum(factor.Smoothed), [.. spread]);
    }

    // Equation 3.136.
    private static (double Scale, double Level) Match(TimeSeries like, Component factor, int origin)
    {
        if (like.IsEmpty || like.Frequency != factor.Start.Frequency || double.IsNaN(like[factor.Start + origin]))
        {
            throw new InputException(
                $"'index.like' needs a {factor.Start.Frequency.Word()} series with a value in {factor.Start + origin}; name another, or set 'index.base'");
        }

        var pairs = factor.Filtered.Select((change, step) => (Ours: change, Theirs: like[factor.Start + step] - like[factor.Start + step - 1]))
            .Where(pair => double.IsFinite(pair.Theirs)).ToList();
        var scale = pairs.Select(pair => pair.Theirs).StandardDeviation() / pairs.Select(pair => pair.Ours).StandardDeviation();
        return double.IsFinite(scale)
            ? (scale, like[factor.Start + origin])
            : throw new InputException("'index.like' has too few values in the sample; name another series");
    }
}
