using Almanac.Evaluation.Scores;
using Almanac.Numerics.Statistics;

namespace Almanac.Evaluation.Significance;

/// <summary>Tests on predictive densities, for forecasts that have one.</summary>
internal static class CalibrationTests
{
    private const int FewestPeriods = 8;

    /// <summary>
    /// Knüppel (2015): the first four moments of the standardised PIT are those of a uniform. Odd and even moments are uncorrelated
    /// under the null, so their statistics add. The estimate is the PIT's variance round one half over a uniform's: above 1, bands are too narrow.
    /// </summary>
    public static TestResult? PitUniformity(IReadOnlyList<ScoredForecast> forecasts)
    {
        PeriodMeans Moment(Func<double, double> of) => PeriodMeans.Of(forecasts, one => one, one => of(Math.Sqrt(12) * (one.Row.Pit!.Value - 0.5)));
        var second = Moment(z => (z * z) - 1);
        return MomentTest.Of(Moment(z => z), Moment(z => z * z * z)) is { } odd && MomentTest.Of(second, Moment(z => (z * z * z * z) - 1.8)) is { } even
            ? TestResult.ChiSquared(odd.Statistic + even.Statistic, 4) with { Estimate = 1 + second.Values.Average() }
            : null;
    }

    /// <summary>
    /// Whether a band holds the outturn as often as it says. The binomial variance under the null is multiplied by the design effect
    /// (Rao and Scott 1981), since misses come together across units and overlapping horizons. The estimate is the share inside.
    /// </summary>
    public static TestResult? Coverage(IReadOnlyList<ScoredForecast> forecasts, Func<ScoredForecast, double?> inside, double nominal)
    {
        var hits = PeriodMeans.Of(forecasts, one => one, one => inside(one)!.Value);
        if (hits.Count < Math.Max(FewestPeriods, 2 * hits.Overlap))
        {
            return null;
        }

        // A band that never or always misses shows no dependence, so the most that there can be is assumed.
        var share = hits.Values.Average();
        var effectiveSize = hits.VarianceOfMean() is { } variance
            ? Math.Min(forecasts.Count, share * (1 - share) / variance)
            : (double)hits.Count / hits.Overlap;
        return TestResult.Student((share - nominal) * Math.Sqrt(effectiveSize / (nominal * (1 - nominal))), hits.Count - 1) with { Estimate = share };
    }
}
