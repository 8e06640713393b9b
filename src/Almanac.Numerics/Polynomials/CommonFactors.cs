using System.Numerics;

namespace Almanac.Numerics.Polynomials;

/// <summary>Finds and cancels the factors that lag polynomials share.</summary>
internal static class CommonFactors
{
    // A remainder this small beside the polynomial is rounding error. Double roots are found to about half the digits.
    private const double Tolerance = 1e-8;

    // Unit roots are known exactly, and several roots merely near 1 must not pass for one.
    private const double UnitTolerance = 1e-11;

    /// <summary>The quotient, or null if the factor of a real root or of a complex pair leaves a remainder.</summary>
    public static LagPolynomial? Divide(LagPolynomial polynomial, LagPolynomial factor, double tolerance = Tolerance)
    {
        if (polynomial.Degree < factor.Degree)
        {
            return polynomial.IsZero ? polynomial : null;
        }

        // The remainder must be small at the root itself: long lags have tiny coefficients, which any small root would seem to divide.
        var root = factor.Degree == 1 ? -factor[1] : (Complex.Sqrt((factor[1] * factor[1]) - (4 * factor[2])) - factor[1]) / 2;
        var size = new LagPolynomial([.. polynomial.Coefficients.ToArray().Select(Math.Abs)]).At(1 / root.Magnitude).Real;
        return polynomial.At(1 / root).Magnitude <= tolerance * size ? Quotient(polynomial, factor, root.Magnitude) : null;
    }

    /// <summary>
    /// Splits a polynomial into its roots at 1 and at the seasonal frequencies of <paramref name="season"/>, and the rest. They are tried
    /// by name because a root finder would scatter a repeated one.
    /// </summary>
    public static (IReadOnlyList<LagPolynomial> UnitFactors, LagPolynomial Stationary) SplitUnitRoots(LagPolynomial polynomial, int season)
    {
        List<LagPolynomial> found = [];
        for (var harmonic = 0; 2 * harmonic <= season; harmonic++)
        {
            var factor = harmonic == 0 ? new(1, -1) : 2 * harmonic == season ? new(1, 1) : new LagPolynomial(1, -2 * double.CosPi(2.0 * harmonic / season), 1);
            while (!polynomial.IsZero && Divide(polynomial, factor, UnitTolerance) is { } quotient)
            {
                found.Add(factor);
                polynomial = quotient;
            }
        }

        return (found, polynomial);
    }

    /// <summary>Removes every factor of the denominator that also divides all the numerators. The denominator then starts with 1.</summary>
    public static (LagPolynomial Denominator, IReadOnlyList<LagPolynomial> Numerators) Cancel(
        LagPolynomial denominator, IReadOnlyList<LagPolynomial> numerators, int season = 1)
    {
        var scale = 1 / denominator[0];
        (denominator, numerators) = (scale * denominator, [.. numerators.Select(numerator => scale * numerator)]);
        var (unitFactors, stationary) = SplitUnitRoots(denominator, season);
        foreach (var factor in unitFactors.Concat(FactorsOf(stationary)))
        {
            var quotients = numerators.Select(numerator => Divide(numerator, factor))
                .TakeWhile(quotient => quotient is not null).OfType<LagPolynomial>().ToList();
            if (quotients.Count == numerators.Count && Divide(denominator, factor) is { } rest)
            {
                (denominator, numerators) = (rest, quotients);
            }
        }

        return (denominator, numerators);
    }

    /// <summary>
    /// Cancels AR and MA roots too close for a sample to tell apart, by the rule of Maravall and Mathis (1994, section 6): moduli and
    /// frequencies each within 0.05, and the two gaps within 0.07 together. The closest pairs go first.
    /// </summary>
    public static (LagPolynomial Ar, LagPolynomial Ma) CancelNearby(LagPolynomial ar, LagPolynomial ma)
    {
        List<Complex> arRoots = [.. UpperRoots(ar)], maRoots = [.. UpperRoots(ma)];
        var pairs = (
            from one in arRoots
            from other in maRoots
            let modulus = Math.Abs(one.Magnitude - other.Magnitude)
            let frequency = Math.Abs(Math.Abs(one.Phase) - Math.Abs(other.Phase))
            where modulus <= 0.05 && frequency <= 0.05 && modulus + frequency <= 0.07 && (one.Imaginary == 0) == (other.Imaginary == 0)
            orderby modulus + frequency
            select (one, other)).ToList();
        foreach (var (one, other) in pairs.Where(pair => arRoots.Contains(pair.one) && maRoots.Contains(pair.other)))
        {
            arRoots.Remove(one);
            maRoots.Remove(other);
        }

        return (LagPolynomial.Product(arRoots.Select(LagPolynomial.Factor)), LagPolynomial.Product(maRoots.Select(LagPolynomial.Factor)));
    }

    private static IEnumerable<Complex> UpperRoots(LagPolynomial polynomial) => polynomial.InverseRoots().Where(root => root.Imaginary >= 0);

    // A double real root can come back as a pair a hair off the real axis.
    private static IEnumerable<LagPolynomial> FactorsOf(LagPolynomial polynomial) => polynomial.InverseRoots()
        .Select(root => Math.Abs(root.Imaginary) < 1e-7 * root.Magnitude ? root.Real : root)
        .Where(root => root.Imaginary >= 0 && root != 0)
        .Select(LagPolynomial.Factor);

    // Division from the lowest lag up is stable for a root inside the unit circle, and from the highest down for one outside.
    private static LagPolynomial Quotient(LagPolynomial polynomial, LagPolynomial factor, double modulus)
    {
        static LagPolynomial Reversed(LagPolynomial forward) => new([.. Enumerable.Reverse(forward.Coefficients.ToArray())]);
        var count = polynomial.Degree - factor.Degree + 1;
        var quotient = modulus <= 1 + 1e-6 ? polynomial.Over(factor, count) : [.. Enumerable.Reverse(Reversed(polynomial).Over(Reversed(factor), count))];
        return new LagPolynomial(quotient).Without(1e-13 * polynomial.Norm);
    }
}
