using Almanac.Models.Distributions;

namespace Almanac.Models.Tests.Distributions;

public sealed class MixtureTests
{
    // From tests/reference/regression.py.
    [Fact]
    public void A_mixture_of_very_unlike_parts_matches_scipy()
    {
        var mixture = MixturePredictive.Of([5, 3, 2], [Predictive.StudentT(1, 2, 4), Predictive.Normal(-3, 0.2), Predictive.StudentT(8, 5, 30)]);

        Assert.Equal(1.2, mixture.Mean, 1e-12);
        Assert.Equal(Math.Sqrt((0.5 * 9) + (0.3 * 9.04) + (0.2 * (64 + (25 * 30 / 28.0))) - 1.44), mixture.Sd, 1e-12);
        Assert.Equal(1.090903296, mixture.Crps(0.7), 1e-6);
        Assert.Equal(-2.3237515, mixture.LogDensity(0.7), 1e-8);
        Assert.Equal(-3.289244014, mixture.Quantile(0.05), 1e-8);
        Assert.Equal(0.3065095263, mixture.Quantile(0.5), 1e-8);
        Assert.Equal(11.5395338, mixture.Quantile(0.95), 1e-7);
    }

    [Fact]
    public void Point_masses_give_steps()
    {
        var mixture = MixturePredictive.Of([1, 2, 1], [new PointPredictive(0), new PointPredictive(1), new PointPredictive(4)]);

        Assert.Equal([0, 1, 4], new[] { 0.1, 0.5, 0.9 }.Select(mixture.Quantile));
        Assert.Equal((0.25 * 0.25) + (0.75 * 0.75) + (2 * 0.25 * 0.25), mixture.Crps(2), 1e-12);
    }

    [Fact]
    public void Nested_mixtures_are_opened_and_a_lone_part_is_itself()
    {
        Predictive a = Predictive.Normal(0, 1), b = Predictive.Normal(1, 1);

        Assert.Equal([0.75, 0.25], Assert.IsType<MixturePredictive>(MixturePredictive.Of([1, 1], [a, MixturePredictive.Of([1, 1], [a, b])])).Weights);
        Assert.Same(b, MixturePredictive.Of([0, 2], [a, b]));
    }
}
