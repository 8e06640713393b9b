using Almanac.Numerics.Polynomials;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Optimisation;

/// <summary>
/// A map onto stationary vector autoregressions that leaves coefficients alone until their largest root comes close to 1, and then
/// shrinks all roots smoothly. Where the members are nearly collinear, as trending series are, a map through partial
/// autocorrelation matrices needs parameters in the thousands, and a search over it takes longer and ends lower.
/// </summary>
internal static class RootCap
{
    private const double Knee = 0.98;
    private const double Cap = 0.99999;

    /// <summary>Both sides hold one size × size matrix for each lag, each row by row. Returns the modulus of the largest root.</summary>
    public static double Constrain(ReadOnlySpan<double> free, int size, Span<double> coefficients)
    {
        free.CopyTo(coefficients);
        var lags = free.ToArray().Chunk(size * size).Select(lag => Matrix<double>.Build.DenseOfRowMajor(size, size, lag)).ToList();
        var largest = LagPolynomial.InverseRoots(lags).FirstOrDefault().Magnitude;
        if (largest <= Knee)
        {
            return largest;
        }

        // Multiplying lag k by s^k multiplies every root by s.
        var excess = (largest - Knee) / (Cap - Knee);
        var capped = Knee + ((Cap - Knee) * excess / double.Hypot(1, excess));
        for (var cell = 0; cell < free.Length; cell++)
        {
            coefficients[cell] *= Math.Pow(capped / largest, (cell / (size * size)) + 1);
        }

        return capped;
    }
}
