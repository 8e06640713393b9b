using System.Numerics;
using Almanac.Models.Arima;
using Almanac.Numerics.Polynomials;

namespace Almanac.Models.Dynamics;

/// <summary>
/// The ARIMA model that a system implies for one variable taken alone: ar(L) differences(L) y = ma(L) u, deterministic terms aside
/// (Zellner and Palm 1974, equation 2.7; Maravall and Mathis 1994, appendix A).
/// </summary>
internal sealed record FinalEquation(LagPolynomial Ar, LagPolynomial Differences, LagPolynomial Ma, double Variance)
{
    /// <summary>Beyond this degree a polynomial's coefficients no longer determine its roots in double precision.</summary>
    public const int MostLags = 60;

    /// <summary>ARIMA(2,1,1), and a word on seasonal unit roots.</summary>
    public string Name => CommonFactors.SplitUnitRoots(Differences, 1) is var (regular, seasonal) && seasonal.Degree > 0
        ? $"ARIMA({Ar.Degree},{regular.Count},{Ma.Degree}) with the seasonal unit roots of {seasonal}"
        : $"ARIMA({Ar.Degree},{Differences.Degree},{Ma.Degree})";

    /// <summary>Null if the variable is deterministic, or if the polynomials are too long or ill-conditioned to factorise accurately.</summary>
    /// <param name="transfer">The variable's transfer function.</param>
    /// <param name="processes">Of the exogenous variables, which are taken to be independent of each other.</param>
    /// <param name="season">Where seasonal unit roots are looked for.</param>
    public static FinalEquation? Of(TransferFunction transfer, IReadOnlyList<ExogenousProcess> processes, int season)
    {
        var drivers = transfer.Inputs.Zip(processes).Where(pair => !pair.First.IsZero && pair.Second.Variance > 0).ToList();
        var seasonal = drivers.Select(driver => driver.Second.Differencing.Seasonal).DefaultIfEmpty().Max();
        var most = drivers.Select(driver => driver.Second.Differencing.Count).DefaultIfEmpty().Max();
        var common = new Differencing(most - seasonal, seasonal, season).Polynomial;

        // Multiplying through by the exogenous variables' AR parts and their common differences leaves moving averages on the right.
        var multiplier = common * LagPolynomial.Product(drivers.Select(driver => driver.Second.Ar));
        LagPolynomial[] terms =
        [
            .. transfer.Noise.Select(noise => noise * multiplier),
            .. drivers.Select((driver, index) => Math.Sqrt(driver.Second.Variance) * driver.First * driver.Second.Ma
                * new LagPolynomial(common.Over(driver.Second.Differencing.Polynomial, common.Degree - driver.Second.Differencing.Polynomial.Degree + 1))
                * LagPolynomial.Product(drivers.Where((_, other) => other != index).Select(other => other.Second.Ar))),
        ];
        return terms.All(term => term.IsZero) || terms.Append(transfer.Ar * multiplier).Max(term => term.Degree) > MostLags
            ? null
            : Factorise(CommonFactors.Cancel(transfer.Ar * multiplier, terms, season), season);
    }

    private static FinalEquation? Factorise((LagPolynomial Ar, IReadOnlyList<LagPolynomial> Terms) sum, int season)
    {
        var (ma, variance) = Autocovariances.Factorise(Autocovariances.OfMovingAverages(sum.Terms));
        if (!Enumerable.Range(0, 13).All(step => SpectraAgree(Complex.FromPolarCoordinates(1, Math.PI * step / 12), sum.Ar, sum.Terms, ma, variance)))
        {
            return null;
        }

        // Factorising can uncover a root that no single term has.
        var (ar, rest) = CommonFactors.Cancel(sum.Ar, [ma], season);
        var (unitFactors, stationary) = CommonFactors.SplitUnitRoots(ar, season);
        return new(stationary, LagPolynomial.Product(unitFactors).Without(1e-9), rest[0], variance);
    }

    // Many roots near the unit circle make both sides tiny there, and rounding in the autocovariances then decides their ratio.
    private static bool SpectraAgree(Complex point, LagPolynomial ar, IReadOnlyList<LagPolynomial> terms, LagPolynomial ma, double variance)
    {
        static double Power(Complex value) => value.Magnitude * value.Magnitude;
        var expected = terms.Sum(term => Power(term.At(point)));
        return Math.Abs((variance * Power(ma.At(point))) - expected) <= 1e-3 * (expected + (1e-6 * variance * Power(ar.At(point))));
    }
}
