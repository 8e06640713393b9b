using Almanac.Numerics.Polynomials;

namespace Almanac.Models.Dynamics;

/// <summary>
/// One endogenous variable in terms of its own past and the exogenous variables: ar(L) y = constant + Σ input(L) x + Σ noise(L) u, where
/// the u are independent with variance 1 (Zellner and Palm 1974, equation 2.15).
/// </summary>
internal sealed record TransferFunction(LagPolynomial Ar, IReadOnlyList<LagPolynomial> Inputs, IReadOnlyList<LagPolynomial> Noise)
{
    /// <summary>The noise as one moving average.</summary>
    public (LagPolynomial Ma, double Variance) Error => Autocovariances.Factorise(Autocovariances.OfMovingAverages(Noise));

    /// <summary>For each of a system's variables, a function that derives it. Common factors are cancelled.</summary>
    public static Func<int, TransferFunction> Of(DynamicSystem system, int season, bool cancel = true)
    {
        var (determinant, adjugate) = system.Own.Invert();
        var inputs = adjugate * system.Driving;
        var noise = adjugate * system.Noise * PolynomialMatrix.Of([ErrorCovariance.Root(system.Covariance)]);
        return variable =>
        {
            LagPolynomial[] numerators = [.. inputs.Row(variable), .. noise.Row(variable)];
            var (ar, left) = cancel ? CommonFactors.Cancel(determinant, numerators, season) : (determinant, numerators);
            return new(ar, [.. left.Take(inputs.Columns)], [.. left.Skip(inputs.Columns)]);
        };
    }
}
