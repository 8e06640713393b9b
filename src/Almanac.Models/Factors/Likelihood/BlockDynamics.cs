using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>A block's matrices, read from a parameter vector or written to one.</summary>
/// <param name="Shape">The block.</param>
/// <param name="Lags">A1 … Ap side by side.</param>
/// <param name="MovingAverage">M1 … Mq side by side.</param>
/// <param name="ShockRoot">The Cholesky factor of the shocks' covariance.</param>
/// <param name="Drift">Zeros unless it is a trend with a drift.</param>
internal sealed record BlockDynamics(BlockShape Shape, Matrix<double> Lags, Matrix<double> MovingAverage, Matrix<double> ShockRoot, Vector<double> Drift)
{
    public static BlockDynamics Read(BlockShape shape, ReadOnlySpan<double> point)
    {
        var size = shape.Count;
        var root = Matrix<double>.Build.Dense(size, size);
        for (int column = 0, next = shape.ShockOffset; column < size; column++)
        {
            for (var row = column; row < size; row++, next++)
            {
                root[row, column] = row == column ? Math.Exp(point[next]) : point[next];
            }
        }

        return new(
            shape,
            shape.IsTrend ? Matrix<double>.Build.DenseIdentity(size) : FromRows(point[shape.Offset..shape.MaOffset], size),
            FromRows(point[shape.MaOffset..shape.ShockOffset], size),
            root,
            Vector<double>.Build.Dense(shape.HasDrift ? point[shape.DriftOffset..shape.End].ToArray() : new double[size]));
    }

    /// <summary>Whether a stationary block's autoregression is stationary and its moving average invertible.</summary>
    public bool IsAdmissible => Shape.IsTrend || (IsStable(Lags) && IsInvertible);

    public bool IsInvertible => IsStable(-MovingAverage);

    /// <summary>The first-order form of lag matrices that stand side by side.</summary>
    public static Matrix<double> Companion(Matrix<double> lags)
    {
        var companion = Matrix<double>.Build.Dense(lags.ColumnCount, lags.ColumnCount);
        companion.SetSubMatrix(0, 0, lags);
        for (var row = lags.RowCount; row < lags.ColumnCount; row++)
        {
            companion[row, row - lags.RowCount] = 1;
        }

        return companion;
    }

    /// <summary>The X with X = T X T' + Q, or null if T is not stable.</summary>
    public static Matrix<double>? Settle(Matrix<double> transition, Matrix<double> shocks) =>
        Lyapunov.Solve(transition.ToRowMajorArray(), shocks.ToRowMajorArray(), transition.RowCount) is { } cells ? FromRows(cells, transition.RowCount) : null;

    /// <summary>The unconditional covariance of x(t), …, x(t − depth + 1), for a depth of at least the order; null if there is none.</summary>
    public Matrix<double>? Unconditional(int depth)
    {
        var lags = Matrix<double>.Build.Dense(Shape.Count, Shape.Count * depth);
        var shocks = Matrix<double>.Build.Dense(lags.ColumnCount, lags.ColumnCount);
        lags.SetSubMatrix(0, 0, Lags);
        shocks.SetSubMatrix(0, 0, ShockRoot.TransposeAndMultiply(ShockRoot));
        return Settle(Companion(lags), shocks);
    }

    public void Write(Span<double> point)
    {
        (Shape.IsTrend ? [] : Lags.ToRowMajorArray()).CopyTo(point[Shape.Offset..]);
        MovingAverage.ToRowMajorArray().CopyTo(point[Shape.MaOffset..]);
        (Shape.HasDrift ? Drift.ToArray() : []).CopyTo(point[Shape.DriftOffset..]);
        for (int column = 0, next = Shape.ShockOffset; column < Shape.Count; column++)
        {
            for (var row = column; row < Shape.Count; row++, next++)
            {
                point[next] = row == column ? Math.Log(ShockRoot[row, column]) : ShockRoot[row, column];
            }
        }
    }

    /// <summary>The lower Cholesky factor, with columns of zeros where the matrix is singular.</summary>
    public static Matrix<double> Root(Matrix<double> covariance)
    {
        var triangle = Constraints.FreeCovariance(covariance.ToRowMajorArray(), covariance.RowCount);
        return Matrix<double>.Build.Dense(covariance.RowCount, covariance.RowCount, (row, column) => column > row
            ? 0
            : triangle[Constraints.Triangle(row) + column]);
    }

    /// <summary>The inverse of a lower triangular matrix.</summary>
    public static Matrix<double> InverseOfRoot(Matrix<double> root)
    {
        var inverse = Matrix<double>.Build.Dense(root.RowCount, root.RowCount);
        for (var row = 0; row < root.RowCount; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var rest = row == column ? 1.0 : 0;
                for (var k = column; k < row; k++)
                {
                    rest -= root.At(row, k) * inverse.At(k, column);
                }

                inverse.At(row, column, rest / root.At(row, row));
            }
        }

        return inverse;
    }

    private static bool IsStable(Matrix<double> lags) =>
        lags.ColumnCount == 0 || Settle(Companion(lags), Matrix<double>.Build.Dense(lags.ColumnCount, lags.ColumnCount)) is not null;

    private static Matrix<double> FromRows(ReadOnlySpan<double> cells, int rows) =>
        Matrix<double>.Build.Dense(cells.Length / rows, rows, cells.ToArray()).Transpose();
}
