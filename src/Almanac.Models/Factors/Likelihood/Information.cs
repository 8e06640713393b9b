using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>
/// A block-diagonal stand-in for minus the Hessian, held as a square root R of its inverse. R R' times the score is the M-step of EM
/// (Titterington 1984), and R gives the quasi-Newton search coordinates in which the likelihood is nearly round.
/// </summary>
/// <param name="observed">Whether to discount what the smoother only guesses at. Otherwise it is the information of complete data.</param>
internal sealed class Information(bool observed)
{
    private static readonly double[] One = [1];

    private readonly List<(int Offset, int Size, double[] Root, int Rows, double[] RowRoot)> blocks = [];

    public bool IsObserved => observed;

    /// <summary>The information on consecutive parameters, row by row. The array is kept and overwritten.</summary>
    public void Add(int offset, int size, double[] information) => blocks.Add((offset, size, InverseRoot(information, size), 1, One));

    /// <summary>For a matrix of regression coefficients: the regressors' moments, and the Cholesky factor of the errors' covariance.</summary>
    public void Add(int offset, int size, double[] moments, int rows, double[] errorRoot) =>
        blocks.Add((offset, size, InverseRoot(moments, size), rows, errorRoot));

    /// <summary>Solves normal equations, which it overwrites. Regressors that repeat others are no obstacle.</summary>
    public static double[] Solve(double[] moments, double[] crossMoments)
    {
        var information = new Information(observed: false);
        information.Add(0, crossMoments.Length, moments);
        return information.Move(information.Slopes(crossMoments));
    }

    /// <summary>R z: the move in the parameters that a move in the round coordinates stands for.</summary>
    [MethodImpl(Kernel.Hot)]
    public double[] Move(ReadOnlySpan<double> round)
    {
        var move = new double[round.Length];
        foreach (var (offset, size, root, rows, rowRoot) in blocks)
        {
            for (var pair = 0; pair < rows * rows; pair++)
            {
                var (to, from) = (offset + (pair / rows * size), offset + (pair % rows * size));
                for (var i = 0; i < size; i++)
                {
                    var weight = rowRoot[pair] * round[from + i];
                    for (var j = 0; j <= i; j++)
                    {
                        move[to + j] += weight * root[(i * size) + j];
                    }
                }
            }
        }

        return move;
    }

    /// <summary>R' g: the score in the round coordinates.</summary>
    [MethodImpl(Kernel.Hot)]
    public double[] Slopes(ReadOnlySpan<double> gradient)
    {
        var slopes = new double[gradient.Length];
        foreach (var (offset, size, root, rows, rowRoot) in blocks)
        {
            for (var pair = 0; pair < rows * rows; pair++)
            {
                var (from, to) = (offset + (pair / rows * size), offset + (pair % rows * size));
                for (var i = 0; i < size; i++)
                {
                    var sum = 0.0;
                    for (var j = 0; j <= i; j++)
                    {
                        sum += root[(i * size) + j] * gradient[from + j];
                    }

                    slopes[to + i] += rowRoot[pair] * sum;
                }
            }
        }

        return slopes;
    }

    // Overwrites the lower triangle with the inverse of the Cholesky factor. A direction without information gets a little.
    [MethodImpl(Kernel.Hot)]
    private static double[] InverseRoot(double[] matrix, int size)
    {
        Span<double> factor = stackalloc double[size];
        for (var row = 0; row < size; row++)
        {
            var cells = matrix.AsSpan(row * size, row + 1);
            var rest = cells[row];
            for (var column = 0; column < row; column++)
            {
                var sum = 0.0;
                for (var k = 0; k <= column; k++)
                {
                    sum += matrix[(column * size) + k] * cells[k];
                }

                (factor[column], rest) = (sum, rest - (sum * sum));
            }

            var inverse = cells[row] = 1 / Math.Sqrt(Math.Max(rest, (1e-9 * Math.Abs(cells[row])) + 1e-300));
            for (var column = 0; column < row; column++)
            {
                var sum = 0.0;
                for (var k = column; k < row; k++)
                {
                    sum += factor[k] * matrix[(k * size) + column];
                }

                cells[column] = -inverse * sum;
            }
        }

        return matrix;
    }
}
