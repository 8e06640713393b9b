using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Polynomials;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Tests.Optimisation;

public sealed class ConstraintsTests
{
    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 1)]
    [InlineData(2, 3)]
    [InlineData(3, 2)]
    public void Any_numbers_give_a_stationary_vector_autoregression(int size, int order)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var free = Draw(seed, size * size * order);
            var coefficients = new double[free.Length];
            RootCap.Constrain(free, size, coefficients);
            var companion = Matrix<double>.Build.Dense(size * order, size * order, (row, column) =>
                row < size ? coefficients[(column / size * size * size) + (row * size) + (column % size)] : row - size == column ? 1 : 0);

            Assert.All(companion.Evd().EigenValues, root => Assert.InRange(root.Magnitude, 0, 1));
        }
    }

    [Theory]
    [InlineData(0.5, 0.3)]
    [InlineData(1.5, -0.505)]
    [InlineData(0.2, -4)]
    public void The_root_cap_shrinks_only_what_is_nearly_explosive(double first, double second)
    {
        var coefficients = new double[2];

        var largest = RootCap.Constrain([first, second], 1, coefficients);

        var root = (coefficients[0] + System.Numerics.Complex.Sqrt((coefficients[0] * coefficients[0]) + (4 * coefficients[1]))) / 2;
        Assert.Equal(root.Magnitude, largest, 1e-12);
        Assert.InRange(largest, 0, 0.99999);
        Assert.Equal(largest < 0.98, coefficients.SequenceEqual([first, second]));
    }

    [Fact]
    public void Partial_autocorrelations_give_a_stationary_autoregression_and_can_be_recovered()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            double[] free = Draw(seed, 1 + (seed % 6)), coefficients = new double[free.Length];
            Constraints.Autoregression(free, coefficients);

            Assert.InRange(LagPolynomial.Autoregressive(coefficients).InverseRoots()[0].Magnitude, 0, 1);
            Close(free, Constraints.FreeAutoregression(coefficients)!);
        }
    }

    [Fact]
    public void Explosive_coefficients_have_no_free_form() => Assert.Null(Constraints.FreeAutoregression([0.6, 0.5]));

    [Fact]
    public void Covariances_and_intervals_come_back()
    {
        var covariance = new double[4];
        Constraints.Covariance([2, 1, 3], 2, covariance);

        Assert.Equal([4, 2, 2, 10], covariance);
        Assert.Equal([2, 1, 3], Constraints.FreeCovariance(covariance, 2));
        Assert.Equal(2.5, Constraints.Interval(Constraints.FreeInterval(2.5, -1, 3), -1, 3), 1e-12);
        Assert.InRange(Constraints.Interval(-50, -1, 3), -1, -0.99);
    }

    private static double[] Draw(int seed, int count) => [.. MathNet.Numerics.Distributions.Normal.Samples(new Random(seed), 0, 1).Take(count)];

    private static void Close(double[] expected, double[] actual) => Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
}
