using System.Numerics;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Polynomials;

namespace Almanac.Models.Arima;

/// <summary>A maximum of the likelihood. <c>Search.Point</c> holds the unconstrained ARMA coefficients.</summary>
internal sealed record ArmaEstimate(ArmaForm Form, Maximum Search)
{
    public double[] Coefficients => Form.Constrain(Search.Point);

    public (LagPolynomial Ar, LagPolynomial Ma) Polynomials => Form.Polynomials(Coefficients);

    /// <summary>How much higher the log-likelihood is at a maximum that was passed over.</summary>
    public double PassedOver { get; init; }

    /// <summary>A root near the unit circle marks a wrong number of differences, or a pair of roots that should cancel.</summary>
    public bool IsWellInside => !HasUnitMaRoot && !NearCircle(ofAr: true).Any();

    public bool HasUnitMaRoot => NearCircle(ofAr: false).Any();

    /// <summary>Whether such an MA root lies elsewhere than at 1, where it would undo a difference.</summary>
    public bool HasStrayMaRoot => NearCircle(ofAr: false).Any(root => Math.Abs(root.Phase) > 0.05);

    private IEnumerable<Complex> NearCircle(bool ofAr) =>
        Form.Factors(Coefficients, ofAr).SelectMany(factor => factor.InverseRoots()).Where(root => root.Magnitude >= 0.99);
}
