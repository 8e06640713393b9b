using Almanac.Numerics.Statistics;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Evaluation.Significance;

/// <summary>A score test that several quantities all have mean zero.</summary>
internal static class MomentTest
{
    private const int FewestPeriods = 10;

    /// <summary>
    /// The covariance is taken round the null's zero, which keeps the test from rejecting too often in short samples, with Bartlett
    /// weights over twice the overlap. Null if periods are too few or the moments are collinear.
    /// </summary>
    public static TestResult? Of(params PeriodMeans[] moments)
    {
        var first = moments[0];
        if (first.Count < Math.Max(FewestPeriods, 4 * first.Overlap))
        {
            return null;
        }

        var reach = first.Overlap == 1 ? 1 : (2 * first.Horizon) - 1;
        var scales = Array.ConvertAll(moments, moment => Math.Sqrt(first.Products(moment.Values, moment.Values, reach, tapered: true)));
        var correlation = Matrix<double>.Build.Dense(moments.Length, moments.Length, (row, column) =>
            first.Products(moments[row].Values, moments[column].Values, reach, tapered: true) / (scales[row] * scales[column]));
        var sums = Vector<double>.Build.Dense(moments.Length, row => moments[row].Values.Sum() / scales[row]);
        var factors = correlation.LU();
        return factors.Determinant > 1e-12 ? TestResult.ChiSquared(sums * factors.Solve(sums), moments.Length) : null;
    }
}
