using Almanac.Models.Distributions;
using Almanac.Testing;
using CsCheck;
using MathNet.Numerics;

namespace Almanac.Models.Tests.Distributions;

public class PredictiveTests
{
    private static readonly Gen<Predictive> Distributions = Gen.Select(Gen.Double[-5, 5], Gen.Double[0.2, 3], Gen.Int[3, 60], (location, scale, freedom) =>
        freedom > 50 ? Predictive.Normal(location, scale) : Predictive.StudentT(location, scale, freedom));

    [Fact]
    public void The_closed_form_score_is_the_integral_that_defines_it() => Distributions.Select(Gen.Double[-6, 6]).ForAll(
        40,
        (density, actual) =>
        {
            var below = Integrate.GaussLegendre(x => Math.Pow(density.Cdf(x), 2), actual - 80, actual, 1024);
            var above = Integrate.GaussLegendre(x => Math.Pow(1 - density.Cdf(x), 2), actual, actual + 80, 1024);
            Assert.Equal(below + above, density.Crps(actual), 1e-5);
        });

    [Fact]
    public void Quantiles_probabilities_and_densities_agree() => Distributions.Select(Gen.Double[0.01, 0.99]).ForAll(
        200,
        (density, probability) =>
        {
            var value = density.Quantile(probability);
            Assert.Equal(probability, density.Cdf(value), 1e-8);
            Assert.Equal((density.Cdf(value + 1e-3) - density.Cdf(value - 1e-3)) / 2e-3, Math.Exp(density.LogDensity(value)), 1e-4);
        });

    [Fact]
    public void A_t_quantile_matches_the_printed_table() => Assert.Equal(1.812, Predictive.StudentT(0, 1, 10).Quantile(0.95), 5e-4);
}
