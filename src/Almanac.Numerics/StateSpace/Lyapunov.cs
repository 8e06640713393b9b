using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>The unconditional moments of a stationary first-order system.</summary>
internal static class Lyapunov
{
    // 2⁴⁸ terms of the series: enough for any root that rounding can tell from 1.
    private const int Doublings = 48;

    /// <summary>The X with X = T X T' + Q, or null if T has a root on or outside the unit circle. Matrices are row by row.</summary>
    public static double[]? Solve(ReadOnlySpan<double> transition, ReadOnlySpan<double> shocks, int size)
    {
        var covariance = shocks.ToArray();
        return Solve(transition.ToArray(), covariance, new double[size], new double[(2 * size * size) + size]) ? covariance : null;
    }

    /// <summary>
    /// Turns Q into X = T X T' + Q and c into m = T m + c, by doubling: sums of positive terms, which stay accurate near a unit root.
    /// Overwrites T. The work space holds two matrices and a vector.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Solve(Span<double> transition, Span<double> covariance, Span<double> mean, Span<double> work)
    {
        var size = mean.Length;
        Span<double> product = work[..(size * size)], square = work.Slice(size * size, size * size), before = work.Slice(2 * size * size, size);
        for (var doubling = 0; doubling < Doublings; doubling++)
        {
            var norm = Vectors.Dot(transition, transition);
            if (norm < 1e-30 || !(norm < 1e60))
            {
                return norm < 1;
            }

            mean.CopyTo(before);
            for (var row = 0; row < size; row++)
            {
                mean[row] += Vectors.Dot(before, transition.Slice(row * size, size));
            }

            work[..(2 * size * size)].Clear();
            for (var cell = 0; cell < size * size; cell++)
            {
                if (transition[cell] != 0)
                {
                    var (row, column) = Math.DivRem(cell, size);
                    Vectors.Add(product.Slice(row * size, size), transition[cell], covariance.Slice(column * size, size));
                    Vectors.Add(square.Slice(row * size, size), transition[cell], transition.Slice(column * size, size));
                }
            }

            for (var row = 0; row < size; row++)
            {
                for (var column = 0; column <= row; column++)
                {
                    covariance[(column * size) + row] = covariance[(row * size) + column] +=
                        Vectors.Dot(product.Slice(row * size, size), transition.Slice(column * size, size));
                }
            }

            square.CopyTo(transition);
        }

        return false;
    }
}
