using Almanac.Models.Arima;
using Almanac.Numerics.Polynomials;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Dynamics;

/// <summary>The ARIMA process of an exogenous variable, whose differences have that mean. A variance of 0 marks a deterministic variable.</summary>
internal sealed record ExogenousProcess(LagPolynomial Ar, Differencing Differencing, LagPolynomial Ma, double Variance, double Mean = 0)
{
    public static ExogenousProcess Of(ArimaFit fit) => new(fit.Ar, fit.Differencing, fit.Ma, fit.Variance, fit.Constant);

    public DynamicSystem System => new(
        new(1, 1, (_, _) => Ar * Differencing.Polynomial),
        [Ar.Sum * Mean],
        new(1, 0, (_, _) => LagPolynomial.Zero),
        new(1, 1, (_, _) => Ma),
        Matrix<double>.Build.Dense(1, 1, Variance));
}
