using Almanac.Numerics.Polynomials;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Almanac.Models.Dynamics;

/// <summary>
/// H(L) y = c + G(L) x + F(L) e, with serially independent normal shocks e (Zellner and Palm 1974, equation 2.10). The first equations
/// have a shock each, and any others are identities. A VAR is the case with H(0) = I and no x.
/// </summary>
/// <param name="Own">H: endogenous × endogenous.</param>
/// <param name="Constant">c.</param>
/// <param name="Driving">G: endogenous × exogenous.</param>
/// <param name="Noise">F: endogenous × shocks.</param>
/// <param name="Covariance">Of the shocks.</param>
internal sealed record DynamicSystem(PolynomialMatrix Own, double[] Constant, PolynomialMatrix Driving, PolynomialMatrix Noise, Matrix<double> Covariance)
{
    public int Size => Own.Rows;

    /// <summary>An upper bound on the degree of det H(L).</summary>
    public int Order => Own.DeterminantBound;

    /// <summary>y = c + A1 y(−1) + ... + e + M1 e(−1) + ...</summary>
    public static DynamicSystem Varma(IReadOnlyList<Matrix<double>> ar, IReadOnlyList<Matrix<double>> ma, double[] constant, Matrix<double> covariance)
    {
        var identity = Matrix<double>.Build.DenseIdentity(constant.Length);
        return new(
            PolynomialMatrix.Of([identity, .. ar.Select(lag => -lag)]),
            constant,
            new(constant.Length, 0, (_, _) => LagPolynomial.Zero),
            PolynomialMatrix.Of([identity, .. ma]),
            covariance);
    }

    /// <summary>The same system solved for the current endogenous values, so that H(0) = I.</summary>
    /// <exception cref="ArithmeticException">H(0) is singular.</exception>
    public DynamicSystem Reduced()
    {
        var current = Own.At(0);
        if (current.Equals(Matrix<double>.Build.DenseIdentity(Size)))
        {
            return this;
        }

        var inverse = current.Inverse();
        if (!inverse.ForAll(double.IsFinite))
        {
            throw new ArithmeticException("at these estimates the equations have no unique solution; look for one that repeats the others");
        }

        var solver = PolynomialMatrix.Of([inverse]);
        var own = solver * Own;
        return new(
            new(Size, Size, (row, column) =>
                own[row, column] - new LagPolynomial(own[row, column][0]) + (row == column ? LagPolynomial.One : LagPolynomial.Zero)),
            (inverse * Vector<double>.Build.Dense(Constant)).ToArray(),
            solver * Driving,
            solver * Noise,
            Covariance);
    }

    /// <summary>The system of the levels, if this one is of their differences.</summary>
    public DynamicSystem Integrated() => this with { Own = new(Size, Size, (row, column) => LagPolynomial.Differences(1) * Own[row, column]) };

    /// <summary>The inverse roots of det H(L), largest modulus first. The system is stable if all are inside the unit circle.</summary>
    public Complex[] Roots()
    {
        var reduced = Reduced().Own;
        return [.. LagPolynomial.InverseRoots([.. Enumerable.Range(1, reduced.Degree).Select(lag => -reduced.At(lag))])
            .Take(Order).Where(root => root.Magnitude > 1e-6)];
    }
}
