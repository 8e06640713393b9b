using System.Numerics;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Polynomials;

/// <summary>An immutable polynomial c0 + c1 L + c2 L² + ... in the lag operator.</summary>
internal sealed class LagPolynomial(params ReadOnlySpan<double> values)
{
    private readonly double[] coefficients = values[..(values.LastIndexOfAnyExcept(0.0) + 1)].ToArray();

    public static LagPolynomial Zero { get; } = new();

    public static LagPolynomial One { get; } = new(1);

    /// <summary>From lag 0 to the last that is not zero.</summary>
    public ReadOnlySpan<double> Coefficients => coefficients;

    /// <summary>The longest lag; −1 for the zero polynomial.</summary>
    public int Degree => coefficients.Length - 1;

    public bool IsZero => coefficients.Length == 0;

    /// <summary>The lags whose coefficient is not zero.</summary>
    public IEnumerable<int> Lags => Enumerable.Range(0, coefficients.Length).Where(lag => coefficients[lag] != 0);

    /// <summary>The value at L = 1: the long-run effect.</summary>
    public double Sum => coefficients.Sum();

    /// <summary>The sum of the coefficients' sizes, against which rounding errors are judged.</summary>
    public double Norm => coefficients.Sum(Math.Abs);

    public double this[int lag] => (uint)lag < (uint)coefficients.Length ? coefficients[lag] : 0;

    /// <summary>1 − a1 L^step − a2 L^(2 step) − ...</summary>
    public static LagPolynomial Autoregressive(ReadOnlySpan<double> weights, int step = 1) => Monic(weights, step, -1);

    /// <summary>1 + m1 L^step + m2 L^(2 step) + ...</summary>
    public static LagPolynomial MovingAverage(ReadOnlySpan<double> weights, int step = 1) => Monic(weights, step, 1);

    /// <summary>(1 − L^step)^times.</summary>
    public static LagPolynomial Differences(int times, int step = 1) => Product(Enumerable.Repeat(Autoregressive([1], step), times));

    public static LagPolynomial Term(double coefficient, int lag) => new([.. new double[lag], coefficient]);

    public static LagPolynomial Product(IEnumerable<LagPolynomial> factors) => factors.Aggregate(One, (product, factor) => product * factor);

    /// <summary>The real factor of an inverse root: 1 − rL, times its conjugate's factor if it is complex.</summary>
    public static LagPolynomial Factor(Complex root) => root.Imaginary == 0
        ? new(1, -root.Real)
        : new(1, -2 * root.Real, (root * Complex.Conjugate(root)).Real);

    public static LagPolynomial operator +(LagPolynomial left, LagPolynomial right) =>
        new([.. Enumerable.Range(0, Math.Max(left.Degree, right.Degree) + 1).Select(lag => left[lag] + right[lag])]);

    public static LagPolynomial operator -(LagPolynomial left, LagPolynomial right) => left + (-1 * right);

    public static LagPolynomial operator *(double scale, LagPolynomial polynomial) => new(Array.ConvertAll(polynomial.coefficients, value => scale * value));

    public static LagPolynomial operator *(LagPolynomial left, LagPolynomial right)
    {
        var product = new double[Math.Max(0, left.Degree + right.Degree + 1)];
        for (var i = 0; i <= left.Degree; i++)
        {
            for (var j = 0; j <= right.Degree && left.coefficients[i] != 0; j++)
            {
                product[i + j] += left.coefficients[i] * right.coefficients[j];
            }
        }

        return new(product);
    }

    public Complex At(Complex point)
    {
        var value = Complex.Zero;
        for (var lag = Degree; lag >= 0; lag--)
        {
            value = (value * point) + coefficients[lag];
        }

        return value;
    }

    /// <summary>The r in c0 ∏(1 − rL), largest modulus first. An autoregression is stationary if all lie inside the unit circle.</summary>
    public Complex[] InverseRoots() =>
        InverseRoots([.. coefficients.Skip(1).Select(value => Matrix<double>.Build.Dense(1, 1, -value / coefficients[0]))]);

    /// <summary>The inverse roots of det(I − A1 L − A2 L² − ...), largest modulus first: the companion matrix's eigenvalues.</summary>
    public static Complex[] InverseRoots(IReadOnlyList<Matrix<double>> lags)
    {
        // The QR algorithm does not converge on a matrix of zeros.
        if (lags.All(lag => lag.ForAll(weight => weight == 0)))
        {
            return new Complex[lags.Sum(lag => lag.RowCount)];
        }

        var size = lags[0].RowCount;
        var companion = Matrix<double>.Build.Dense(size * lags.Count, size * lags.Count, (row, column) =>
            row < size ? lags[column / size][row, column % size] : row - size == column ? 1 : 0);
        return [.. companion.Evd(Symmetricity.Asymmetric).EigenValues.OrderByDescending(root => root.Magnitude).ThenByDescending(root => root.Imaginary)];
    }

    /// <summary>The first weights of the power series of this polynomial over <paramref name="denominator"/>.</summary>
    public double[] Over(LagPolynomial denominator, int count)
    {
        var weights = new double[count];
        for (var lag = 0; lag < count; lag++)
        {
            var weight = this[lag];
            for (var back = 1; back <= Math.Min(lag, denominator.Degree); back++)
            {
                weight -= denominator.coefficients[back] * weights[lag - back];
            }

            weights[lag] = weight / denominator[0];
        }

        return weights;
    }

    /// <summary>Applies the polynomial to a series, which loses its first <see cref="Degree"/> values.</summary>
    public double[] Filter(ReadOnlySpan<double> series)
    {
        var filtered = new double[Math.Max(0, series.Length - Math.Max(0, Degree))];
        foreach (var lag in Lags)
        {
            for (var time = 0; time < filtered.Length; time++)
            {
                filtered[time] += coefficients[lag] * series[time + Degree - lag];
            }
        }

        return filtered;
    }

    /// <summary>Sets to zero the coefficients no larger than <paramref name="noise"/>.</summary>
    public LagPolynomial Without(double noise) => new(Array.ConvertAll(coefficients, value => Math.Abs(value) <= noise ? 0 : value));

    /// <summary>As in a report, to three significant digits: 1 - 0.5 L + 0.25 L^4.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var lag in Lags)
        {
            var size = Math.Abs(coefficients[lag]).ToString("G3");
            text.Append(text.Length > 0 ? (coefficients[lag] < 0 ? " - " : " + ") : coefficients[lag] < 0 ? "-" : "")
                .Append(lag == 0 ? size : size == "1" ? "L" : $"{size} L")
                .Append(lag > 1 ? $"^{lag}" : "");
        }

        return IsZero ? "0" : text.ToString();
    }

    private static LagPolynomial Monic(ReadOnlySpan<double> weights, int step, int sign)
    {
        var spread = new double[(weights.Length * step) + 1];
        spread[0] = 1;
        for (var index = 0; index < weights.Length; index++)
        {
            spread[(index + 1) * step] = sign * weights[index];
        }

        return new(spread);
    }
}
