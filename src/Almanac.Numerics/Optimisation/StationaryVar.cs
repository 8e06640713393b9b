using Almanac.Numerics.StateSpace;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Optimisation;

/// <summary>
/// Ansley and Kohn's (1986) one-to-one map from unconstrained matrices onto stationary vector autoregressions, through partial
/// autocorrelation matrices. Both sides hold one size × size matrix for each lag, each row by row.
/// </summary>
internal static class StationaryVar
{
    public static void Constrain(ReadOnlySpan<double> free, int size, Span<double> coefficients)
    {
        var recursion = new Whittle(Matrix<double>.Build.DenseIdentity(size));
        foreach (var matrix in Split(free, size))
        {
            recursion.Extend(Root(Matrix<double>.Build.DenseIdentity(size) + matrix.TransposeAndMultiply(matrix)).Inverse() * matrix);
        }

        // So far the process has unit variance. Giving it unit shocks instead makes the map one to one.
        var root = Root(recursion.ForwardVariance);
        var inverse = root.Inverse();
        recursion.Forward.SelectMany(matrix => (inverse * matrix * root).ToRowMajorArray()).ToArray().CopyTo(coefficients);
    }

    /// <summary>Null if the coefficients are not stationary.</summary>
    public static double[]? Free(ReadOnlySpan<double> coefficients, int size)
    {
        var lags = Split(coefficients, size);
        if (Autocovariances(lags, size) is not { } autocovariances)
        {
            return null;
        }

        var recursion = new Whittle(autocovariances[0]);
        var free = new List<double>();
        for (var lag = 1; lag <= lags.Count; lag++)
        {
            var unexplained = recursion.Forward.Select((matrix, k) => matrix * autocovariances[lag - k - 1]).Aggregate(autocovariances[lag], (a, b) => a - b);
            var partial = Root(recursion.ForwardVariance).Inverse() * unexplained * Root(recursion.BackwardVariance).Inverse().Transpose();
            var shrinkage = Root(Matrix<double>.Build.DenseIdentity(size) - partial.TransposeAndMultiply(partial));

            // P = B⁻¹ A with B B' = I + A A', so I − P P' is the inverse of B' B, for a lower triangular B.
            var reversed = Reverse(Root(Reverse(shrinkage.TransposeAndMultiply(shrinkage).Inverse()))).Transpose();
            free.AddRange((reversed * partial).ToRowMajorArray());
            recursion.Extend(partial);
        }

        return free.TrueForAll(double.IsFinite) ? [.. free] : null;
    }

    // E[y(t) y(t−k)'] for k = 0 to the order, under unit shocks.
    private static List<Matrix<double>>? Autocovariances(List<Matrix<double>> lags, int size)
    {
        var states = size * (lags.Count + 1);
        var companion = Matrix<double>.Build.Dense(states, states, (row, column) =>
            row >= size ? (row - size == column ? 1 : 0) : column / size < lags.Count ? lags[column / size][row, column % size] : 0);
        var shocks = Matrix<double>.Build.Dense(states, states, (row, column) => row == column && row < size ? 1 : 0);
        return Lyapunov.Solve(companion.ToRowMajorArray(), shocks.ToRowMajorArray(), states) is { } covariance
            ? [.. Enumerable.Range(0, lags.Count + 1).Select(lag =>
                Matrix<double>.Build.Dense(size, size, (i, j) => covariance[(i * states) + (lag * size) + j]))]
            : null;
    }

    private static List<Matrix<double>> Split(ReadOnlySpan<double> values, int size) =>
        [.. values.ToArray().Chunk(size * size).Select(chunk => Matrix<double>.Build.DenseOfRowMajor(size, size, chunk))];

    private static Matrix<double> Reverse(Matrix<double> matrix) =>
        Matrix<double>.Build.Dense(matrix.RowCount, matrix.RowCount, (i, j) => matrix[matrix.RowCount - 1 - i, matrix.RowCount - 1 - j]);

    // A Cholesky factor that does not throw when rounding has made the matrix singular: the caller then sees NaN.
    private static Matrix<double> Root(Matrix<double> covariance)
    {
        var triangle = Constraints.FreeCovariance(covariance.ToRowMajorArray(), covariance.RowCount);
        return Matrix<double>.Build.Dense(covariance.RowCount, covariance.RowCount, (i, j) => j <= i ? triangle[Constraints.Triangle(i) + j] : 0);
    }

    /// <summary>Whittle's recursion: the forward and backward regressions of a process on ever more of its lags.</summary>
    private sealed class Whittle(Matrix<double> variance)
    {
        private List<Matrix<double>> backward = [];

        public List<Matrix<double>> Forward { get; private set; } = [];

        public Matrix<double> ForwardVariance { get; private set; } = variance;

        public Matrix<double> BackwardVariance { get; private set; } = variance;

        public void Extend(Matrix<double> partial)
        {
            Matrix<double> forwardRoot = Root(ForwardVariance), backwardRoot = Root(BackwardVariance);
            var newest = forwardRoot * partial * backwardRoot.Inverse();
            var oldest = backwardRoot * partial.Transpose() * forwardRoot.Inverse();
            (Forward, backward) = (
                [.. Forward.Select((matrix, k) => matrix - (newest * backward[^(k + 1)])), newest],
                [.. backward.Select((matrix, k) => matrix - (oldest * Forward[^(k + 1)])), oldest]);
            (ForwardVariance, BackwardVariance) = (
                ForwardVariance - (newest * BackwardVariance).TransposeAndMultiply(newest),
                BackwardVariance - (oldest * ForwardVariance).TransposeAndMultiply(oldest));
        }
    }
}
