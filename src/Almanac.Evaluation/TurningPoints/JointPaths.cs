using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using MathNet.Numerics.Distributions;

namespace Almanac.Evaluation.TurningPoints;

/// <summary>Probabilities of conditions on several steps of a path, whose steps are joined by a Gaussian copula.</summary>
internal static class JointPaths
{
    private const int Points = 4096;
    private const int Knots = 33;
    private const double Reach = 4;
    private static readonly ConcurrentDictionary<int, double[]> Shocks = new();
    private static readonly double[] KnotProbabilities =
        [.. Enumerable.Range(0, Knots).Select(knot => Normal.CDF(0, 1, Reach * ((2.0 * knot / (Knots - 1)) - 1)))];

    public delegate bool Condition(ReadOnlySpan<double> values);

    /// <summary>The share of a fixed, evenly spread set of paths that meet the condition. It is shown <paramref name="observed"/>, then the steps.</summary>
    public static double Probability(ForecastPath path, int steps, double[] observed, Condition condition)
    {
        var root = CorrelationRoot(path, steps);
        var draws = new double[steps][];
        for (var step = 0; step < steps; step++)
        {
            draws[step] = new double[Points];
            for (var shock = 0; shock <= step; shock++)
            {
                TensorPrimitives.MultiplyAdd<double>(Shocks.GetOrAdd(shock, Lattice), root[step, shock], draws[step], draws[step]);
            }

            ToValues(path.Steps[step], draws[step]);
        }

        double[] values = [.. observed, .. new double[steps]];
        var met = 0;
        for (var point = 0; point < Points; point++)
        {
            for (var step = 0; step < steps; step++)
            {
                values[observed.Length + step] = draws[step][point];
            }

            met += condition(values) ? 1 : 0;
        }

        return (double)met / Points;
    }

    /// <summary>The probability of a value strictly below a level, which differs from the distribution function at a point mass.</summary>
    public static double Below(Predictive density, double level) => density.Cdf(Math.BitDecrement(level));

    // Quantiles are nearly linear in the normal score, so a few of them serve all the points.
    private static void ToValues(Predictive density, double[] scores)
    {
        var quantiles = Array.ConvertAll(KnotProbabilities, density.Quantile);
        foreach (ref var score in scores.AsSpan())
        {
            var position = (score + Reach) * ((Knots - 1) / (2 * Reach));
            var knot = Math.Clamp((int)position, 0, Knots - 2);
            score = quantiles[knot] + ((position - knot) * (quantiles[knot + 1] - quantiles[knot]));
        }
    }

    // Richtmyer's points, multiples of a prime's square root, folded as in Genz and Bretz (2009). The first dimension is a plain grid.
    private static double[] Lattice(int dimension)
    {
        var prime = Enumerable.Range(2, 1000).Where(number => Enumerable.Range(2, number - 2).All(divisor => number % divisor != 0)).ElementAt(dimension);
        return [.. Enumerable.Range(0, Points).Select(point =>
        {
            var uniform = dimension == 0 ? (point + 0.5) / Points : Math.Abs((2 * ((point + 0.5) * Math.Sqrt(prime) % 1)) - 1);
            return Normal.InvCDF(0, 1, uniform);
        })];
    }

    // Cholesky's factor, written out because a step that is known or tied to earlier ones makes the matrix singular, which MathNet refuses.
    private static double[,] CorrelationRoot(ForecastPath path, int steps)
    {
        var root = new double[steps, steps];
        for (var row = 0; row < steps; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var rest = path.Correlation?[(row * path.Steps.Count) + column] ?? (row == column ? 1 : 0);
                for (var earlier = 0; earlier < column; earlier++)
                {
                    rest -= root[row, earlier] * root[column, earlier];
                }

                root[row, column] = row == column ? Math.Sqrt(Math.Max(0, rest)) : root[column, column] > 1e-7 ? rest / root[column, column] : 0;
            }
        }

        return root;
    }
}
