namespace Almanac.Numerics.Optimisation;

/// <summary>Maps from unconstrained numbers onto the values that a parameter may take. Each <c>Free</c> method is the way back, for starts.</summary>
internal static class Constraints
{
    /// <summary>Never negative. Unlike an exponential it reaches 0, so a variance that belongs there converges like any other.</summary>
    public static double Positive(double free) => free * free;

    public static double FreePositive(double value) => Math.Sqrt(value);

    /// <summary>Strictly between the bounds.</summary>
    public static double Interval(double free, double lower, double upper) => lower + ((upper - lower) * (1 + Correlation(free)) / 2);

    public static double FreeInterval(double value, double lower, double upper) => FreeCorrelation((2 * (value - lower) / (upper - lower)) - 1);

    /// <summary>
    /// The coefficients of a stationary y(t) = φ1 y(t−1) + … + φp y(t−p), through its partial autocorrelations (Monahan 1984).
    /// With their signs turned they are those of an invertible moving average.
    /// </summary>
    public static void Autoregression(ReadOnlySpan<double> free, Span<double> coefficients)
    {
        for (var order = 0; order < free.Length; order++)
        {
            var partial = coefficients[order] = Correlation(free[order]);
            for (int low = 0, high = order - 1; low <= high; low++, high--)
            {
                (coefficients[low], coefficients[high]) =
                    (coefficients[low] - (partial * coefficients[high]), coefficients[high] - (partial * coefficients[low]));
            }
        }
    }

    /// <summary>Null if the coefficients are not stationary.</summary>
    public static double[]? FreeAutoregression(ReadOnlySpan<double> coefficients)
    {
        var free = coefficients.ToArray();
        for (var order = free.Length - 1; order >= 0; order--)
        {
            var partial = free[order];
            if (!(Math.Abs(partial) < 1))
            {
                return null;
            }

            var rest = 1 - (partial * partial);
            for (int low = 0, high = order - 1; low <= high; low++, high--)
            {
                (free[low], free[high]) = ((free[low] + (partial * free[high])) / rest, (free[high] + (partial * free[low])) / rest);
            }

            free[order] = FreeCorrelation(partial);
        }

        return free;
    }

    /// <summary>A size × size covariance L L', row by row, from the size (size + 1) / 2 entries of the lower triangle L, row by row.</summary>
    public static void Covariance(ReadOnlySpan<double> free, int size, Span<double> covariance)
    {
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var sum = 0.0;
                for (var k = 0; k <= column; k++)
                {
                    sum += free[Triangle(row) + k] * free[Triangle(column) + k];
                }

                covariance[(row * size) + column] = covariance[(column * size) + row] = sum;
            }
        }
    }

    /// <summary>The Cholesky factor's lower triangle. A singular covariance gets columns of zeros.</summary>
    public static double[] FreeCovariance(ReadOnlySpan<double> covariance, int size)
    {
        var free = new double[Triangle(size)];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var rest = covariance[(row * size) + column];
                for (var k = 0; k < column; k++)
                {
                    rest -= free[Triangle(row) + k] * free[Triangle(column) + k];
                }

                var pivot = free[Triangle(column) + column];
                free[Triangle(row) + column] = row == column ? Math.Sqrt(Math.Max(0, rest)) : pivot > 0 ? rest / pivot : 0;
            }
        }

        return free;
    }

    /// <summary>The number of entries in the lower triangle of a square matrix.</summary>
    public static int Triangle(int size) => size * (size + 1) / 2;

    private static double Correlation(double free) => free / Math.Sqrt(1 + (free * free));

    private static double FreeCorrelation(double value) => value / Math.Sqrt(1 - (value * value));
}
