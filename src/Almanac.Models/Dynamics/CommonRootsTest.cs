using Almanac.Numerics.Polynomials;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Dynamics;

/// <summary>The most roots that an estimated ARMA model's two sides may share, and the model that is left without them.</summary>
internal sealed record CommonRoots(int Count, double Statistic, double PValue, LagPolynomial Ar, LagPolynomial Ma);

/// <summary>
/// The test of Gourieroux, Monfort and Renault (1989) as Maravall and Mathis (1994, section 7) apply it. If φ and θ share r roots, then
/// φ β = θ α for shorter polynomials α and β. The GLS residual of that identity is chi-square with r degrees of freedom.
/// </summary>
internal static class CommonRootsTest
{
    /// <summary>Tries ever fewer roots until the test accepts. Null if it rejects even one.</summary>
    /// <param name="ar">φ.</param>
    /// <param name="ma">θ.</param>
    /// <param name="errors">How both change with each independent standard error of the estimates behind them.</param>
    /// <param name="level">The size of each test.</param>
    public static CommonRoots? Run(LagPolynomial ar, LagPolynomial ma, IReadOnlyList<(LagPolynomial Ar, LagPolynomial Ma)> errors, double level) =>
        Enumerable.Range(1, Math.Min(ar.Degree, ma.Degree)).Reverse().Select(count => Test(ar, ma, errors, count)).FirstOrDefault(test => test.PValue > level);

    public static CommonRoots Test(LagPolynomial ar, LagPolynomial ma, IReadOnlyList<(LagPolynomial Ar, LagPolynomial Ma)> errors, int count)
    {
        var (arLeft, maLeft, rows) = (ar.Degree - count, ma.Degree - count, ar.Degree + ma.Degree - count);
        Vector<double> Cells(LagPolynomial polynomial) => Vector<double>.Build.Dense(rows, row => polynomial[row + 1]);
        (LagPolynomial Alpha, LagPolynomial Beta) Solve(Matrix<double> weights)
        {
            var design = Matrix<double>.Build.Dense(rows, arLeft + maLeft, (row, column) => column < arLeft ? ma[row - column] : -ar[row - column + arLeft]);
            var solved = design.ColumnCount == 0 ? [] : ((weights * design).PseudoInverse() * (weights * Cells(ar - ma))).ToArray();
            return (LagPolynomial.MovingAverage(solved.AsSpan(0, arLeft)), LagPolynomial.MovingAverage(solved.AsSpan(arLeft)));
        }

        var (alpha, beta) = Solve(Matrix<double>.Build.DenseIdentity(rows));
        var whitener = Whitener(Matrix<double>.Build.DenseOfColumnVectors(errors.Select(error => Cells((error.Ar * beta) - (error.Ma * alpha)))));
        (alpha, beta) = Solve(whitener);
        var statistic = (whitener * Cells((ar * beta) - (ma * alpha))).Sum(gap => gap * gap);
        return new(count, statistic, 1 - ChiSquared.CDF(count, statistic), alpha, beta);
    }

    // The long lags' coefficients are tiny and nearly dependent, so rows are scaled and directions without variance left out.
    private static Matrix<double> Whitener(Matrix<double> slopes)
    {
        var scale = Matrix<double>.Build.DenseOfDiagonalVector(slopes.RowNorms(2).Map(norm => norm > 0 ? 1 / norm : 0));
        var spectrum = (scale * slopes).TransposeAndMultiply(scale * slopes).Evd(Symmetricity.Symmetric);
        return Matrix<double>.Build.DenseOfDiagonalArray([.. spectrum.EigenValues.Select(value => value.Real > 1e-11 ? 1 / Math.Sqrt(value.Real) : 0)])
            * spectrum.EigenVectors.Transpose() * scale;
    }
}
