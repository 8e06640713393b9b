using Almanac.Evaluation.Scores;
using Almanac.Numerics.Statistics;
using MathNet.Numerics.Distributions;

namespace Almanac.Evaluation.Significance;

/// <summary>Tests on point forecasts. Each is null where the record is too short or has no variation to test.</summary>
internal static class AccuracyTests
{
    private const int FewestDirections = 10;

    /// <summary>Diebold and Mariano (1995) on squared errors, two-sided. A negative statistic favours the own forecasts.</summary>
    public static TestResult? DieboldMariano(IReadOnlyList<Pair> pairs) =>
        PeriodMeans.Of(pairs, pair => pair.Own, pair => pair.Own.ExcessLoss(pair.Rival)).TestMean();

    /// <summary>
    /// Clark and West (2007), one-sided, where the own model nests the rival. Their adjusted difference,
    /// e_r² − e_o² + (f_r − f_o)², equals 2 e_r (e_r − e_o).
    /// </summary>
    public static TestResult? ClarkWest(IReadOnlyList<Pair> pairs) =>
        PeriodMeans.Of(pairs, pair => pair.Own, pair => 2 * pair.Rival.Error * pair.Rival.Gap(pair.Own)).TestMean()?.UpperTail();

    public static TestResult? Bias(IReadOnlyList<ScoredForecast> forecasts) => Means(forecasts, one => one.Error).TestMean();

    /// <summary>Mincer and Zarnowitz (1969): in actual = a + b × forecast, a = 0 and b = 1. The estimate is b.</summary>
    public static TestResult? MincerZarnowitz(IReadOnlyList<ScoredForecast> forecasts)
    {
        var centre = forecasts.Average(one => one.Row.Mean);
        var spread = forecasts.Sum(one => (one.Row.Mean - centre) * (one.Row.Mean - centre));
        return spread > 1e-20 * forecasts.Count * centre * centre
            && MomentTest.Of(Means(forecasts, one => one.Error), Means(forecasts, one => one.Error * (one.Row.Mean - centre))) is { } test
            ? test with { Estimate = 1 + (forecasts.Sum(one => one.Error * (one.Row.Mean - centre)) / spread) }
            : null;
    }

    /// <summary>
    /// Pesaran and Timmermann (1992), one-sided: whether the forecast's direction from the last observation tells anything about the
    /// outturn's. Their variance needs independent forecasts; otherwise the directions' covariance is tested by period. The estimate is the share right.
    /// </summary>
    public static TestResult? PesaranTimmermann(IReadOnlyList<ScoredForecast> forecasts)
    {
        static double Called(ScoredForecast one) => one.Row.Mean > one.LastSeen ? 1 : 0;
        static double Rose(ScoredForecast one) => one.Row.Actual > one.LastSeen ? 1 : 0;
        var known = forecasts.Where(one => !double.IsNaN(one.LastSeen)).ToList();
        if (known.Count < FewestDirections)
        {
            return null;
        }

        double called = known.Average(Called), rose = known.Average(Rose), right = known.Average(one => Called(one) == Rose(one) ? 1 : 0);
        var products = Means(known, one => (Called(one) - called) * (Rose(one) - rose));
        var variance = called * (1 - called) * rose * (1 - rose) / known.Count;
        if (variance == 0 || products.Count < FewestDirections)
        {
            return null;
        }

        if (products.Count < known.Count || products.Overlap > 1)
        {
            return products.TestMean() is { } robust ? robust.UpperTail() with { Estimate = right } : null;
        }

        // The paper's (P − P*) / √(V(P) − V(P*)), simplified: P − P* is twice the covariance.
        var statistic = products.Values.Average() / Math.Sqrt(variance * (1 - (1.0 / known.Count)));
        return new(statistic, Normal.CDF(0, 1, -statistic)) { Estimate = right };
    }

    private static PeriodMeans Means(IReadOnlyList<ScoredForecast> forecasts, Func<ScoredForecast, double> value) =>
        PeriodMeans.Of(forecasts, one => one, value);
}
