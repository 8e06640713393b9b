using Almanac.Numerics.Polynomials;

namespace Almanac.Numerics.Tests.Polynomials;

public sealed class PolynomialTests
{
    [Fact]
    public void Inverse_roots_come_largest_first_and_rebuild_the_polynomial()
    {
        var polynomial = new LagPolynomial(1, 0.5) * new LagPolynomial(1, -1.2, 0.81) * new LagPolynomial(1, -0.95);
        var roots = polynomial.InverseRoots();

        Assert.Equal([0.95, 0.9, 0.9, 0.5], roots.Select(root => Math.Round(root.Magnitude, 10)));
        AssertClose(polynomial, LagPolynomial.Product(roots.Where(root => root.Imaginary >= 0).Select(LagPolynomial.Factor)), 1e-12);
    }

    [Fact]
    public void Seasonal_differences_filter_and_print_as_written()
    {
        var airline = LagPolynomial.Differences(1) * LagPolynomial.Differences(1, 4);

        Assert.Equal("1 - L - L^4 + L^5", airline.ToString());
        Assert.Equal([8, 8], airline.Filter([0, 1, 4, 9, 16, 25, 36]));
    }

    [Fact]
    public void A_matrix_times_its_adjugate_is_its_determinant()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 40; trial++)
        {
            var size = random.Next(1, 6);
            var matrix = new PolynomialMatrix(size, size, (row, column) => row == column || random.Next(3) > 0
                ? new([row == column ? 1 : random.NextDouble() / 4, .. Enumerable.Range(0, random.Next(4)).Select(_ => random.NextDouble() - 0.5)])
                : LagPolynomial.Zero);
            var (determinant, adjugate) = matrix.Invert();
            var product = matrix * adjugate;
            for (var cell = 0; cell < size * size; cell++)
            {
                AssertClose(cell / size == cell % size ? determinant : LagPolynomial.Zero, product[cell / size, cell % size], 1e-10);
            }
        }
    }

    [Fact]
    public void A_triangular_matrix_with_unit_roots_keeps_its_zeros_and_degrees()
    {
        LagPolynomial[] cells = [new(1, -1), LagPolynomial.Zero, new(3e6, 1e6), LagPolynomial.Differences(1, 4)];
        var (determinant, adjugate) = new PolynomialMatrix(2, 2, (row, column) => cells[(2 * row) + column]).Invert();

        Assert.Equal("1 - L - L^4 + L^5", determinant.ToString());
        Assert.True(adjugate[0, 1].IsZero);
        Assert.Equal(1, adjugate[1, 0].Degree);
    }

    [Fact]
    public void Arma_autocovariances_equal_the_sums_of_products_of_its_weights()
    {
        LagPolynomial ar = new LagPolynomial(1, -1.1, 0.4) * LagPolynomial.Autoregressive([0.5], 4), ma = new(1, 0.3, 0, -0.6);
        var weights = ma.Over(ar, 600);

        Assert.All(Autocovariances.OfArma(ar, ma, 9)!.Index(), pair =>
            Assert.Equal(weights.Zip(weights.Skip(pair.Index), (a, b) => a * b).Sum(), pair.Item, 1e-10));
        Assert.Null(Autocovariances.OfArma(new(1, -0.5, -0.6), ma, 2));
    }

    [Fact]
    public void Roots_near_one_that_cancel_cost_the_autocovariances_little_accuracy()
    {
        var shared = new LagPolynomial(1, -0.97) * new LagPolynomial(1, -0.95) * new LagPolynomial(1, -0.9);

        AssertClose(
            new(4 / 3.0, 2 / 3.0, 1 / 3.0, 1 / 6.0, 1 / 12.0, 1 / 24.0), new(Autocovariances.OfArma(shared * new LagPolynomial(1, -0.5), shared, 5)), 1e-6);
    }

    [Fact]
    public void A_sum_of_moving_averages_factorises_into_an_invertible_one()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 60; trial++)
        {
            var covariances = Autocovariances.OfMovingAverages(
                [.. Enumerable.Range(0, random.Next(1, 4))
                    .Select(_ => new LagPolynomial([.. Enumerable.Range(0, random.Next(1, 12)).Select(_ => random.NextDouble() - 0.5)]))]);
            var (ma, variance) = Autocovariances.Factorise(covariances);

            AssertClose(new(covariances), variance * new LagPolynomial(Autocovariances.OfMovingAverages(ma)), 1e-10);
            Assert.All(ma.InverseRoots(), root => Assert.InRange(root.Magnitude, 0, 1 + 1e-6));
        }
    }

    [Fact]
    public void A_root_on_the_unit_circle_still_factorises() => AssertClose(new(1, -1), Autocovariances.Factorise([2, -1]).Ma, 1e-6);

    [Fact]
    public void Only_factors_of_every_numerator_cancel()
    {
        var shared = LagPolynomial.Differences(3) * LagPolynomial.Differences(1, 4) * new LagPolynomial(1, -0.8, 0.5) * new LagPolynomial(1, -1.3);
        LagPolynomial kept = new(1, -0.6), first = kept * new LagPolynomial(0, 2), second = new(1, 0.4);
        var (denominator, numerators) = CommonFactors.Cancel(
            2 * (shared * kept * new LagPolynomial(1, -1)), [shared * first, shared * second, LagPolynomial.Zero], 4);

        AssertClose(kept * new LagPolynomial(1, -1), denominator, 1e-8);
        AssertClose(0.5 * first, numerators[0], 1e-8);
        AssertClose(0.5 * second, numerators[1], 1e-8);
    }

    // Maravall and Mathis (1994), section 6: the most distant pair that their rule cancels has moduli 0.81 and 0.79, frequencies 0.73 and 0.78.
    [Theory]
    [InlineData(0.775, 1)]
    [InlineData(0.79, 3)]
    public void Nearby_roots_cancel_by_the_published_rule(double frequency, int degreeLeft)
    {
        static LagPolynomial Cycle(double modulus, double angle) => LagPolynomial.Factor(System.Numerics.Complex.FromPolarCoordinates(modulus, angle));

        Assert.Equal(degreeLeft, CommonFactors.CancelNearby(Cycle(0.81, 0.73) * new LagPolynomial(1, -0.3), Cycle(0.79, frequency)).Ar.Degree);
    }

    private static void AssertClose(LagPolynomial expected, LagPolynomial actual, double tolerance) =>
        Assert.True((expected - actual).Norm <= tolerance, $"Expected {expected}, found {actual}; they differ by {expected - actual}.");
}
