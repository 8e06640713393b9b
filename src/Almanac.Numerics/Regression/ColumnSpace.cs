using System.Numerics.Tensors;

namespace Almanac.Numerics.Regression;

/// <summary>
/// The QR factorisation of some columns, by Gram-Schmidt applied twice, which is as accurate as Householder's method
/// and finds dependent columns in the order that the user wrote them.
/// </summary>
internal sealed class ColumnSpace
{
    private const double Dependent = 1e-10;
    private readonly List<double[]> basis = [];

    // Column j of R holds j + 1 numbers.
    private readonly List<double[]> triangle = [];

    private ColumnSpace()
    {
    }

    public int Rank => basis.Count;

    /// <summary>The space of columns that may be redundant, as instruments often are.</summary>
    public static ColumnSpace SpannedBy(IEnumerable<Regressor> columns)
    {
        var space = new ColumnSpace();
        foreach (var column in columns)
        {
            space.TryAdd(column.Values);
        }

        return space;
    }

    /// <exception cref="CollinearityException">A column depends on those before it.</exception>
    public static ColumnSpace Independent(IReadOnlyList<Regressor> columns)
    {
        var space = new ColumnSpace();
        foreach (var column in columns.Where(column => !space.TryAdd(column.Values)))
        {
            var length = TensorPrimitives.Norm<double>(column.Values);
            var weights = space.Solve(column.Values)
                .Select((weight, other) => length == 0 ? 0 : weight * TensorPrimitives.Norm<double>(columns[other].Values) / length);
            throw CollinearityException.Of([.. columns.Select(one => one.Name)], [.. weights]);
        }

        return space;
    }

    /// <summary>The part of a vector that the columns do not explain.</summary>
    public double[] Residuals(double[] vector) => Split(vector).Remainder;

    /// <summary>The part of a vector that the columns explain.</summary>
    public double[] Fitted(double[] vector)
    {
        var fitted = Residuals(vector);
        TensorPrimitives.Subtract<double>(vector, fitted, fitted);
        return fitted;
    }

    /// <summary>The least-squares coefficients of a vector on the independent columns.</summary>
    public double[] Solve(double[] vector) => BackSubstitute(Split(vector).Coordinates[..Rank]);

    /// <summary>The residual sums of squares of a vector on the first column, the first two, and so on.</summary>
    public double[] NestedSumsOfSquares(double[] vector)
    {
        var (coordinates, remainder) = Split(vector);
        var unexplained = TensorPrimitives.SumOfSquares<double>(remainder);
        return [.. Enumerable.Range(1, Rank).Select(used => unexplained + TensorPrimitives.SumOfSquares<double>(coordinates.AsSpan(used)))];
    }

    /// <summary>(X'X)⁻¹ = R⁻¹R⁻ᵀ.</summary>
    public double[,] InverseGram()
    {
        var inverse = new double[Rank, Rank];
        for (var column = 0; column < Rank; column++)
        {
            var solved = new double[column + 1];
            solved[column] = 1;
            BackSubstitute(solved);
            for (var i = 0; i <= column; i++)
            {
                for (var j = 0; j <= column; j++)
                {
                    inverse[i, j] += solved[i] * solved[j];
                }
            }
        }

        return inverse;
    }

    private double[] BackSubstitute(double[] coordinates)
    {
        for (var column = coordinates.Length - 1; column >= 0; column--)
        {
            coordinates[column] /= triangle[column][column];
            for (var row = 0; row < column; row++)
            {
                coordinates[row] -= triangle[column][row] * coordinates[column];
            }
        }

        return coordinates;
    }

    private bool TryAdd(double[] column)
    {
        var (coordinates, remainder) = Split(column);
        var length = coordinates[Rank] = TensorPrimitives.Norm<double>(remainder);
        if (!(length > Dependent * TensorPrimitives.Norm<double>(column)))
        {
            return false;
        }

        TensorPrimitives.Divide<double>(remainder, length, remainder);
        basis.Add(remainder);
        triangle.Add(coordinates);
        return true;
    }

    private (double[] Coordinates, double[] Remainder) Split(double[] vector)
    {
        double[] coordinates = new double[Rank + 1], remainder = [.. vector];
        for (var pass = 0; pass < 2; pass++)
        {
            for (var column = 0; column < Rank; column++)
            {
                var along = TensorPrimitives.Dot<double>(basis[column], remainder);
                TensorPrimitives.MultiplyAdd<double>(basis[column], -along, remainder, remainder);
                coordinates[column] += along;
            }
        }

        return (coordinates, remainder);
    }
}
