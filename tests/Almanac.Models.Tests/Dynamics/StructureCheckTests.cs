using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Models.Systems;
using Almanac.Models.Tests.Systems;
using Almanac.Models.VectorAutoregression;
using Almanac.Numerics.Polynomials;
using static Almanac.Models.Tests.Dynamics.Samples;

namespace Almanac.Models.Tests.Dynamics;

public sealed class StructureCheckTests
{
    // With 19 draws a simulated test at 5% is still exact, and stops after about four.
    private static readonly CheckSettings Quick = new() { Draws = 19 };

    // Of 120 tests of size 5%, between 1 and 13 reject with probability 0.995.
    [Fact]
    public void The_true_haavelmo_structure_is_accepted_at_about_the_nominal_rate()
    {
        var rejections = Rejections(120, seed => Check(Haavelmo.Model, seed));

        TestContext.Current.TestOutputHelper!.WriteLine(string.Join(", ", rejections));
        Assert.Equal(["encompassing", "final_equation_orders", "transfer_function_coefficients", "transfer_function_lags"], rejections.Keys.Order());
        Assert.All(rejections.Values, count => Assert.InRange(count, 1, 13));
    }

    [Fact]
    public void A_haavelmo_model_without_the_lag_of_income_is_rejected()
    {
        var results = Enumerable.Range(0, 10).Select(seed => Check(Haavelmo.WithIncomeLags(0), seed)).ToList();

        Assert.Equal(10, Rejections(10, seed => results[seed])["transfer_function_lags"]);
        Assert.All(results, result => Assert.InRange(result.Diagnostics.Single(row => row.Test == "transfer_function_odds").Statistic!.Value, 0, 0.001));
        Assert.Contains(results[0].Findings, finding =>
            finding.StartsWith("The data reject the lags implied for c: its transfer function needs further ones", StringComparison.Ordinal));
    }

    [Fact]
    public void A_short_var_does_not_encompass_a_series_with_a_large_moving_average_root()
    {
        var settings = new VarSettings { Series = ["a", "b"], Target = ["a"], Order = VarOrder.Of(1), Checks = Quick };
        ModelResult Run(int seed) =>
            settings.Run(Quarterly(("a", new LagPolynomial(1, -0.9).Filter(Noise(new(seed), 201))), ("b", Noise(new(seed + 100), 200))));

        Assert.Equal(5, Rejections(5, Run)["encompassing"]);
        Assert.Contains(Run(0).Findings, finding => finding.StartsWith("The model does not encompass the ARMA(0,1)", StringComparison.Ordinal));
    }

    // The first series is an AR(1) of its own, so its ARMA(2,1) final equation has a common root. The second's has none.
    [Fact]
    public void The_common_roots_test_has_its_size_and_power()
    {
        var settings = new VarSettings { Series = ["a", "b"], Order = VarOrder.Of(1), Checks = Quick };
        var shared = Enumerable.Range(0, 120).SelectMany(seed =>
        {
            var first = new LagPolynomial(Noise(new(seed), 300)).Over(new(1, -0.8), 300);
            var second = (new LagPolynomial(Noise(new(seed + 1000), 300)) + new LagPolynomial([0, .. first])).Over(new(1, 0.5), 300);
            var data = new VarData(["a", "b"], [first, second], [.. first.Select(_ => true)]);
            return new VarAnalysis(settings, LeastSquaresVar.Fit(data, 1, true), data, [0, 1], "", Start.Frequency)
                .CommonRoots(default).SelectMany(found => found.Diagnostics);
        }).CountBy(row => row.Subject!).ToDictionary();

        Assert.InRange(120 - shared["a"], 1, 13);
        Assert.InRange(shared.GetValueOrDefault("b"), 0, 12);
    }

    private static ModelResult Check(SystemSettings settings, int seed) =>
        (settings with { Target = ["c"], Checks = Quick }).Run(Quarterly(Haavelmo.Simulate(seed, 160 + (seed % 40))));

    private static Dictionary<string, int> Rejections(int samples, Func<int, ModelResult> run) => Enumerable.Range(0, samples)
        .SelectMany(seed => run(seed).Diagnostics).Where(row => row.PValue is not null && row.Test != "overidentification")
        .GroupBy(row => row.Test).ToDictionary(test => test.Key, test => test.Count(row => row.PValue <= 0.05));
}
