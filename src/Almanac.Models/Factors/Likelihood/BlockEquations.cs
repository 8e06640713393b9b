using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>
/// The density of a block's factors. A stationary block starts from its unconditional distribution, which counts in the score too.
/// A trend's first value has no equation at all: in terms of precisions, that is the exact diffuse start.
/// </summary>
internal sealed class BlockEquations(BlockShape shape, int periods)
{
    private readonly Stretch steps = new(shape.Order, periods), start = new(Math.Max(0, shape.Order - 1), shape.Order);
    private readonly int size = shape.Count, lagged = shape.Count * shape.Order;
    private BlockDynamics dynamics = null!;

    // Rows that turn the window into independent errors of variance 1: those of a step, and those of the first values.
    private Matrix<double> whitener = null!, stepRows = null!;
    private Matrix<double>? unconditional, startRows;

    public Stretch[] Stretches => [steps, start];

    /// <summary>False if the factors have no stationary start.</summary>
    public bool Assemble(ReadOnlySpan<double> point, Workspace space)
    {
        dynamics = BlockDynamics.Read(shape, point);
        whitener = BlockDynamics.InverseOfRoot(dynamics.ShockRoot);
        stepRows = lagged == 0 ? whitener : whitener.Append(-(whitener * dynamics.Lags));
        Add(space, steps, stepRows);
        if (shape.HasDrift)
        {
            var pull = whitener.TransposeThisAndMultiply(whitener * dynamics.Drift);
            for (var factor = 0; factor < size; factor++)
            {
                space.Solution[(shape.First + factor) * periods] -= pull[factor];
                space.Solution[((shape.First + factor + 1) * periods) - 1] += pull[factor];
            }
        }

        if (!shape.IsTrend && lagged > 0)
        {
            if ((unconditional = dynamics.Unconditional(shape.Order)) is null)
            {
                return false;
            }

            Add(space, start, startRows = BlockDynamics.InverseOfRoot(BlockDynamics.Root(unconditional)));
        }

        return shape.MaOrder == 0 || dynamics.IsInvertible;
    }

    /// <summary>Adds the block's part of the score, and returns the log density of the smoothed path, without 2π.</summary>
    public double Collect(Workspace space, Span<double> gradient)
    {
        var (products, covariances) = Moments(space.Windows, steps, size + lagged);
        var (errorProducts, errorCovariances) = (stepRows * products, stepRows * covariances);
        var squares = errorProducts.TransposeAndMultiply(stepRows);
        if (shape.HasDrift)
        {
            squares += DriftTerms(space, gradient);
        }

        var density = (steps.Length * LogDiagonal(whitener)) - (0.5 * squares.Trace());
        var byShocks = Excess(whitener, squares + errorCovariances.TransposeAndMultiply(stepRows), steps.Length);
        if (startRows is not null)
        {
            var byLags = whitener.TransposeThisAndMultiply((errorProducts + errorCovariances).SubMatrix(0, size, size, lagged));
            density += CollectStart(space, byLags, byShocks);
            byLags.ToRowMajorArray().CopyTo(gradient[shape.Offset..]);
        }

        var byRoot = 2 * byShocks * dynamics.ShockRoot;
        for (int column = 0, next = shape.ShockOffset; column < size; column++)
        {
            for (var row = column; row < size; row++)
            {
                gradient[next++] = byRoot[row, column] * (row == column ? dynamics.ShockRoot[row, row] : 1);
            }
        }

        return density;
    }

    public void AddInformation(Workspace space, Information information)
    {
        var (root, precision) = (dynamics.ShockRoot, steps.Length * whitener.TransposeThisAndMultiply(whitener));
        if (startRows is not null)
        {
            var (products, covariances) = Moments(space.Windows, steps, size + lagged);
            information.Add(shape.Offset, lagged, (products + covariances).SubMatrix(size, lagged, size, lagged)
                .ToRowMajorArray(), size, root.ToRowMajorArray());
        }

        // Even with the factors known, the moving average would be known no better than in a VARMA model.
        if (shape.MaOrder > 0)
        {
            var shocks = Matrix<double>.Build.DenseIdentity(shape.MaOrder).KroneckerProduct(steps.Length * root.TransposeAndMultiply(root));
            information.Add(shape.MaOffset, shocks.RowCount, (4 * shocks).ToRowMajorArray(), size, root.ToRowMajorArray());
        }

        for (int column = 0, next = shape.ShockOffset; column < size; next += size - column, column++)
        {
            var (rest, diagonal) = (size - column, root[column, column]);
            var cells = new double[rest * rest];
            for (var cell = 0; cell < cells.Length; cell++)
            {
                var (i, j) = Math.DivRem(cell, rest);
                cells[cell] = (precision[column + i, column + j] * (i == 0 ? diagonal : 1) * (j == 0 ? diagonal : 1)) + (cell == 0 ? steps.Length : 0);
            }

            information.Add(next, rest, cells);
        }

        if (shape.HasDrift)
        {
            information.Add(shape.DriftOffset, size, precision.ToRowMajorArray());
        }
    }

    private static double LogDiagonal(Matrix<double> root) => root.Diagonal().Sum(Math.Log);

    // The derivative of a normal log density by its covariance, from the whitened errors' expected products.
    private static Matrix<double> Excess(Matrix<double> whitener, Matrix<double> squares, int count) =>
        0.5 * whitener.TransposeThisAndMultiply((squares - (count * Matrix<double>.Build.DenseIdentity(squares.RowCount))) * whitener);

    // The start's covariance solves a Lyapunov equation, so its derivative comes from the transposed one.
    private double CollectStart(Workspace space, Matrix<double> byLags, Matrix<double> byShocks)
    {
        var (products, covariances) = Moments(space.Windows, start, lagged);
        var companion = BlockDynamics.Companion(dynamics.Lags);
        if (BlockDynamics.Settle(
            companion.Transpose(), Excess(startRows!, (startRows! * (products + covariances)).TransposeAndMultiply(startRows), 1)) is not { } adjoint)
        {
            return double.NaN;
        }

        byLags.Add(2 * adjoint.SubMatrix(0, size, 0, lagged) * companion * unconditional!, byLags);
        byShocks.Add(adjoint.SubMatrix(0, size, 0, size), byShocks);
        return LogDiagonal(startRows!) - (0.5 * (startRows! * products).TransposeAndMultiply(startRows).Trace());
    }

    // The steps of a random walk add up to the distance between its ends.
    private Matrix<double> DriftTerms(Workspace space, Span<double> gradient)
    {
        var drift = whitener * dynamics.Drift;
        var distance = whitener * Vector<double>.Build.Dense(size, factor =>
            space.Solution[((shape.First + factor + 1) * periods) - 1] - space.Solution[(shape.First + factor) * periods]);
        whitener.TransposeThisAndMultiply(distance - (steps.Length * drift)).ToArray().CopyTo(gradient[shape.DriftOffset..]);
        return (steps.Length * drift.OuterProduct(drift)) - drift.OuterProduct(distance) - distance.OuterProduct(drift);
    }

    private int Place(FactorWindows windows, int index) => windows.Index(shape.First + (index % size), index / size);

    private void Add(Workspace space, Stretch stretch, Matrix<double> rows)
    {
        Array.Clear(space.Weights);
        for (var row = 0; row < rows.RowCount; row++)
        {
            for (var column = 0; column < rows.ColumnCount; column++)
            {
                space.Weights[Place(space.Windows, column)] = rows.At(row, column);
            }

            space.Windows.AddEquations(stretch, space.Weights, 1);
        }
    }

    private (Matrix<double> Products, Matrix<double> Covariances) Moments(FactorWindows windows, Stretch stretch, int count) => (
        Matrix<double>.Build.Dense(count, count, (row, column) => windows.Product(stretch, Place(windows, row), Place(windows, column))),
        Matrix<double>.Build.Dense(count, count, (row, column) => windows.Covariance(stretch, Place(windows, row), Place(windows, column))));
}
