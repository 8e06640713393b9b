using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Polynomials;

/// <summary>From lag polynomials to autocovariances, and back.</summary>
internal static class Autocovariances
{
    // Terms this large would leave too few digits if an MA root nearly cancels the AR root that causes them.
    private const double Cancelling = 1e5;

    /// <summary>Of a sum of moving averages of independent shocks with variance 1, from lag 0 to the longest.</summary>
    public static double[] OfMovingAverages(params IReadOnlyList<LagPolynomial> terms)
    {
        var covariances = new double[terms.Select(term => term.Degree).Append(0).Max() + 1];
        foreach (var term in terms)
        {
            var weights = term.Coefficients;
            for (var first = 0; first < weights.Length; first++)
            {
                for (var second = first; second < weights.Length && weights[first] != 0; second++)
                {
                    covariances[second - first] += weights[first] * weights[second];
                }
            }
        }

        return covariances;
    }

    /// <summary>Of ar(L) y = ma(L) e with a shock variance of 1, at lags 0 to <paramref name="lags"/>. Null unless it is stationary.</summary>
    public static double[]? OfArma(LagPolynomial ar, LagPolynomial ma, int lags)
    {
        if (OfAutoregression(ar, lags + ma.Degree) is not { } inner)
        {
            return null;
        }

        var outer = OfMovingAverages(ma);
        if (ma.Degree > 0 && inner[0] * outer[0] > Cancelling)
        {
            return FromDifferenceEquations(ar, ma, lags);
        }

        var covariances = new double[lags + 1];
        for (var shift = -ma.Degree; shift <= ma.Degree; shift++)
        {
            var weight = outer[Math.Abs(shift)];
            for (var lag = 0; lag <= lags && weight != 0; lag++)
            {
                covariances[lag] += weight * inner[Math.Abs(lag + shift)];
            }
        }

        return covariances;
    }

    /// <summary>
    /// The invertible moving average 1 + m1 L + ... and the shock variance that have these autocovariances, by the Newton iteration of
    /// Wilson (1969). It converges quadratically, and still linearly when a root lies on the unit circle.
    /// </summary>
    public static (LagPolynomial Ma, double Variance) Factorise(double[] covariances)
    {
        const int MostSteps = 100;
        var size = Array.FindLastIndex(covariances, value => Math.Abs(value) > 1e-14 * covariances[0]) + 1;
        if (size <= 1)
        {
            return (LagPolynomial.One, covariances[0]);
        }

        var target = Vector<double>.Build.Dense(size, lag => covariances[lag] / covariances[0]);
        var weights = Vector<double>.Build.Dense(size, lag => lag == 0 ? 1 : 0);
        for (var step = 0; step < MostSteps; step++)
        {
            var slope = Matrix<double>.Build.Dense(size, size, (lag, index) =>
                (index + lag < size ? weights[index + lag] : 0) + (index >= lag ? weights[index - lag] : 0));
            var gap = target - (slope * weights / 2);
            if (gap.InfinityNorm() < 1e-14)
            {
                break;
            }

            weights += slope.LU().Solve(gap);
        }

        return (new LagPolynomial((weights / weights[0]).ToArray()).Without(1e-12), covariances[0] * weights[0] * weights[0]);
    }

    // Brockwell and Davis (1991), section 3.3: Σ ar(j) γ(k − j) = Σ ma(k + j) ψ(j). Slower, but its rounding errors hardly affect a filter.
    private static double[] FromDifferenceEquations(LagPolynomial ar, LagPolynomial ma, int lags)
    {
        var (weights, size) = (ma.Over(ar, ma.Degree + 1), ar.Degree + 1);
        double Forcing(int lag) => weights.Select((weight, back) => weight * ma[lag + back]).Sum();
        var equations = Matrix<double>.Build.Dense(size, size, (lag, other) => ar[lag - other] + (other > 0 ? ar[lag + other] : 0));
        List<double> covariances = [.. equations.LU().Solve(Vector<double>.Build.Dense(size, Forcing))];
        while (covariances.Count <= lags)
        {
            covariances.Add(Forcing(covariances.Count) - ar.Lags.Skip(1).Sum(back => ar[back] * covariances[^back]));
        }

        return [.. covariances.Take(lags + 1)];
    }

    // Durbin and Levinson's recursion, run down to the partial autocorrelations and up again.
    private static double[]? OfAutoregression(LagPolynomial ar, int lags)
    {
        var byOrder = new double[ar.Degree + 1][];
        byOrder[ar.Degree] = ar.Coefficients.ToArray();
        var covariances = new double[lags + 1];
        covariances[0] = 1;
        for (var order = ar.Degree; order > 0; order--)
        {
            var longer = byOrder[order];
            var share = 1 - (longer[order] * longer[order]);
            if (!(share > 0))
            {
                return null;
            }

            covariances[0] /= share;
            var shorter = byOrder[order - 1] = new double[order];
            for (var lag = 0; lag < order; lag++)
            {
                shorter[lag] = (longer[lag] - (longer[order] * longer[order - lag])) / share;
            }
        }

        for (var lag = 1; lag <= lags; lag++)
        {
            var weights = byOrder[Math.Min(lag, ar.Degree)];
            for (var back = 1; back < weights.Length; back++)
            {
                covariances[lag] -= weights[back] * covariances[lag - back];
            }
        }

        return covariances;
    }
}
