using Almanac.Numerics.Polynomials;
using Almanac.Numerics.Statistics;
using MathNet.Numerics.Statistics;

namespace Almanac.Models.Arima;

/// <summary>How often to difference. Likelihoods of differently differenced data cannot be compared, so tests decide (Hyndman and Khandakar 2008).</summary>
internal static class DifferencingChoice
{
    // Wang, Smith and Hyndman's (2006) measure of seasonal strength, above which a seasonal difference is taken.
    private const double Strong = 0.64;

    // Kwiatkowski, Phillips, Schmidt and Shin (1992), table 1, at 5%.
    private const double Critical = 0.463;

    /// <summary>Chooses the counts that are null, for a series with NaN in its gaps.</summary>
    public static Differencing For(double[] values, int? regular, int? seasonal, int season)
    {
        var size = values.Where(double.IsFinite).Max(Math.Abs);
        var chosen = new Differencing(regular ?? 0, seasonal ?? (SeasonalStrength(values, season, size) > Strong ? 1 : 0), season);
        while (regular is null && chosen.Count < 2 && Wanders([.. chosen.Polynomial.Filter(values).Where(double.IsFinite)], size))
        {
            chosen = chosen with { Regular = chosen.Regular + 1 };
        }

        return chosen;
    }

    // The test needs a few values. Among fewer, only a straight line is beyond doubt.
    private static bool Wanders(double[] values, double size) => !IsRounding(values.Select(value => value - values[0]), size)
        && (Kpss.Test(values, trend: false, (int)(3 * Math.Sqrt(values.Length) / 13)) is { } test
            ? test.Statistic > Critical
            : IsRounding(LagPolynomial.Differences(2).Filter(values), size));

    // The share of the variance round a centred moving average that the same season of nearby years predicts, so the pattern may evolve.
    private static double SeasonalStrength(double[] values, int season, double size)
    {
        const int Years = 3;
        var average = new LagPolynomial([.. Enumerable.Repeat(1.0 / season, season)]) * (season % 2 == 0 ? new(0.5, 0.5) : LagPolynomial.One);
        var deviations = (LagPolynomial.Term(1, season / 2) - average).Filter(values);
        var known = Array.FindAll(deviations, double.IsFinite);
        if (known.Length < 2 * season || IsRounding(known.Select(deviation => deviation - known[0]), size))
        {
            return 0;
        }

        var misses = deviations.Select((deviation, period) =>
        {
            var others = Enumerable.Range(-Years, (2 * Years) + 1).Select(year => period + (year * season))
                .Where(other => other != period && other >= 0 && other < deviations.Length).Select(other => deviations[other]).Where(double.IsFinite).ToList();
            return others.Count == 0 ? double.NaN : Math.Pow(deviation - others.Average(), 2) / (1 + (1.0 / others.Count));
        });
        return 1 - (misses.Where(double.IsFinite).DefaultIfEmpty(double.PositiveInfinity).Average() / known.Variance());
    }

    private static bool IsRounding(IEnumerable<double> deviations, double size) => deviations.All(deviation => Math.Abs(deviation) <= 1e-11 * size);
}
