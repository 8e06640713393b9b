using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Polynomials;

/// <summary>The process e + M1 e(−1) + ... of several series.</summary>
internal static class VectorMovingAverage
{
    /// <summary>
    /// The matrices and the shocks' covariance that have the same autocovariances and no root beyond the unit circle. They are the
    /// limit of the innovations algorithm (Brockwell and Davis 1991, section 11.4), here as a Riccati recursion.
    /// </summary>
    public static (Matrix<double>[] Lags, Matrix<double> Covariance) Invertible(Matrix<double>[] lags, Matrix<double> covariance)
    {
        // Nearer than this a root and its reciprocal give the same model in practice, and the recursion would crawl.
        const double OnCircle = 1.001;
        if (LagPolynomial.InverseRoots([.. lags.Select(lag => -lag)]).All(root => root.Magnitude < OnCircle))
        {
            return (lags, covariance);
        }

        var (size, states) = (covariance.RowCount, covariance.RowCount * lags.Length);
        Matrix<double>[] all = [Matrix<double>.Build.DenseIdentity(size), .. lags];
        Matrix<double>[] moments = [.. all.Select((_, lag) =>
            all.Skip(lag).Zip(all, (later, earlier) => (later * covariance).TransposeAndMultiply(earlier)).Aggregate((a, b) => a + b))];
        Matrix<double> explained = Matrix<double>.Build.Dense(states, states), gain;
        double Ahead(int row, int column) => row + size < states && column < states ? explained.At(row + size, column) : 0;
        for (var step = 0; ; step++)
        {
            covariance = moments[0] - explained.SubMatrix(0, size, 0, size);
            var link = Matrix<double>.Build.Dense(states, size, (row, column) => moments[(row / size) + 1].At(row % size, column) - Ahead(row, column));
            gain = link * covariance.Inverse();
            var next = Matrix<double>.Build.Dense(states, states, (row, column) => Ahead(row, column + size)) + gain.TransposeAndMultiply(link);
            if (step == 10_000 || (next - explained).InfinityNorm() < 1e-13 * moments[0].InfinityNorm())
            {
                return ([.. lags.Select((_, lag) => gain.SubMatrix(lag * size, size, 0, size))], (covariance + covariance.Transpose()) / 2);
            }

            explained = (next + next.Transpose()) / 2;
        }
    }
}
