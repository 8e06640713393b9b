using Almanac.Numerics.StateSpace;
using MathNet.Numerics.Distributions;

namespace Almanac.Models.VectorAutoregression;

/// <summary>P-values of Johansen's rank tests, from gamma distributions with the limits' means and variances (Doornik 1998).</summary>
internal static class RankTest
{
    /// <summary>For the trace statistic, with that many common trends under the null.</summary>
    public static double Trace(double statistic, int trends, ConstantTerm constant)
    {
        (double[], double[]) surface = constant switch
        {
            ConstantTerm.None => ([2, -1.00, 0.07, 0.07, 0], [3, -0.33, -0.55, 0, 0]),
            ConstantTerm.Restricted => ([2, 2.01, 0, 0.06, 0.05], [3, 3.60, 0.75, -0.40, -0.30]),
            _ => ([2, 1.05, -1.55, -0.50, -0.23], [3, 1.80, 0, -2.80, -1.10]),
        };
        return Tail(statistic, [trends * trends, trends, 1, Is(trends, 1), Is(trends, 2)], surface);
    }

    /// <summary>For the maximum-eigenvalue statistic.</summary>
    public static double Largest(double statistic, int trends, ConstantTerm constant)
    {
        (double[], double[]) surface = constant switch
        {
            ConstantTerm.None => ([6.0019, -2.7558, 0.67185, 0.11490, -2.7764], [1.8806, -15.499, 1.1136, 0.070508, 14.714]),
            ConstantTerm.Restricted => ([5.9498, 0.43402, 0.048360, 0.018198, -2.3669], [2.2231, -7.9064, 0.58592, -0.034324, 12.058]),
            _ => ([5.8271, -1.6487, -1.6118, -0.25949, -1.5666], [2.0785, -9.7846, -3.3680, -0.24528, 13.074]),
        };
        return Tail(statistic, [trends, 1, Is(trends, 1), Is(trends, 2), Math.Sqrt(trends)], surface);
    }

    private static double Is(int trends, int count) => trends == count ? 1 : 0;

    private static double Tail(double statistic, double[] terms, (double[] Mean, double[] Variance) surface)
    {
        var (mean, variance) = (Vectors.Dot(terms, surface.Mean), Vectors.Dot(terms, surface.Variance));
        return 1 - Gamma.CDF(mean * mean / variance, mean / variance, Math.Max(0, statistic));
    }
}
