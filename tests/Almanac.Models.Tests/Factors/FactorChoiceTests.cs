using Almanac.Models.Factors;
using Almanac.Series;

namespace Almanac.Models.Tests.Factors;

public sealed class FactorChoiceTests
{
    private static readonly FactorSettings Automatic = new()
    {
        Series = ["data.*"],
        Target = ["s0"],
        Factors = FactorCount.Automatic,
        Trends = FactorCount.Automatic,
        Method = FactorMethod.TwoStep,
    };

    [Theory]
    [InlineData(4, new[] { 1, 0.7 }, 0)]
    [InlineData(6, new[] { 1.0 }, 0)]
    [InlineData(8, new[] { 1, 1, 0.6 }, 0)]
    [InlineData(8, new[] { 0.8, 0.6 }, 0)]
    [InlineData(15, new[] { 1, 0.8, 0.6 }, 0)]
    [InlineData(6, new[] { 1, 0.7 }, 0.4)]
    [InlineData(40, new[] { 0.8, 0.5, 0.3 }, 0.3)]
    [InlineData(40, new[] { 1, 1, 0.7, 0.5 }, 0.3)]
    public void Auto_finds_the_true_counts_nine_times_in_ten(int series, double[] roots, double ownRoot)
    {
        var settings = Automatic with { Specific = new() { Ar = ownRoot == 0 ? 0 : 1 } };
        var truth = new Counts(roots.Count(root => root == 1), roots.Count(root => root < 1));

        var right = Enumerable.Range(0, 30).Count(seed =>
        {
            var context = FactorCases.Simulate(seed, series, 300, roots, ownRoot).Context();
            return new SavedFactors(settings.Run(context).State!, Panel.NoUnit).Restore(new(settings, context))!.Counts == truth;
        });

        Assert.InRange(right, 27, 30);
    }

    [Fact]
    public void The_evidence_is_in_the_diagnostics()
    {
        var data = FactorCases.Simulate(1, 4, 300, [1, 0.7]);

        var result = (Automatic with { Standardize = false }).Detailed(data.Context());
        double[] Column(string test, string subject) =>
            [.. result.Diagnostics.Where(row => row.Test == test && row.Subject == subject).Select(row => row.Statistic!.Value)];
        var trace = data.Values.Select(one => one.Values.ToArray()).Sum(values =>
            values.Zip(values.Skip(1), (before, now) => (before - values.Average()) * (now - values.Average())).Sum()) / (300 * 300);

        Assert.Equal((1, 1, 3), (result.Statistic("trends"), result.Statistic("factors"), result.Statistic("cointegration_rank")));
        Assert.Equal(trace, result.Diagnostics.Where(row => row is { Test: "eigenvalue", Lag: 1 }).Sum(row => row.Statistic!.Value), 1e-9);
        Assert.All(Column("eigenvalue", "1").Zip(Column("eigenvalue", "2")), pair => Assert.True(pair.First > 10 * pair.Second));
        Assert.All(Column("eigenvector_stability", "1"), cosine => Assert.InRange(cosine, 0.999, 1.000001));
        Assert.Equal([16, 9, 4, 1], result.Diagnostics.Where(row => row.Test == "factors_chi_square").Select(row => row.Df));
        Assert.Equal(2, result.Diagnostics.Count(row => row.Test == "trends_unit_root"));
        Assert.Contains("The data point to 1 common trend and 1 stationary factor.", result.Findings);
    }
}
