using Almanac.Evaluation.Significance;
using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Models.Distributions;
using MathNet.Numerics.Statistics;

namespace Almanac.Evaluation.Tests.Significance;

/// <summary>The expected values come from tests/reference/evaluation.py.</summary>
public sealed class ForecastTestTests
{
    private static readonly double[] Growth = Trial.Growth;
    private static readonly Trial Rules = (Trial.Of(Growth) with { Origins = [.. Enumerable.Range(2, 160)], Horizon = 4 })
        .With("damped", (_, t, _) => Predictive.Normal(0.5 + (0.35 * Growth[t]), 0.9))
        .With("constant", (_, _, _) => new PointPredictive(0.8))
        .With("last", (_, t, _) => new PointPredictive(Growth[t]))
        .With("eager", (_, t, _) => new PointPredictive(0.2 + (0.7 * Growth[t])));

    private static readonly RunTables Tables = Rules.Evaluate(new() { Benchmark = "constant" });

    [Theory]
    [InlineData("DieboldMariano", 1, -1.26758386, 0.206799822)]
    [InlineData("DieboldMariano", 4, 1.21539392, 0.226017476)]
    [InlineData("ClarkWest", 1, 3.24780494, 0.000709400809)]
    [InlineData("ClarkWest", 4, 0.848312157, 0.198769712)]
    [InlineData("Bias", 1, 0.902528705, 0.368141295)]
    [InlineData("Bias", 4, 0.622149557, 0.534734672)]
    [InlineData("MincerZarnowitz", 1, 1.3696313, 0.504183166)]
    [InlineData("MincerZarnowitz", 4, 5.7152913, 0.0574037497)]
    [InlineData("PitUniformity", 1, 9.73563574, 0.0451242697)]
    [InlineData("PitUniformity", 4, 10.2940943, 0.0357546364)]
    public void Statistics_match_an_independent_computation(string test, int horizon, double statistic, double pValue)
    {
        var row = Find(Tables, Enum.Parse<ForecastTest>(test), horizon);

        Assert.Equal(statistic, row.Statistic, 1e-7);
        Assert.Equal(pValue, row.PValue, 1e-8);
        Assert.Equal(160, row.Periods);
    }

    [Fact]
    public void Direction_slope_and_coverage_match_their_textbook_forms()
    {
        Assert.Equal(5.7387372, Find(Tables, ForecastTest.PesaranTimmermann, 1).Statistic, 1e-7);
        Assert.Equal(0.725, Find(Tables, ForecastTest.PesaranTimmermann, 1).Estimate);
        Assert.Equal(0.793332971, Find(Tables, ForecastTest.MincerZarnowitz, 1).Estimate!.Value, 1e-8);
        Assert.Equal(2.21359436 * Math.Sqrt(159 / 160.0), Find(Tables, ForecastTest.Coverage50, 1).Statistic, 1e-7);
        Assert.Equal(0.5875, Find(Tables, ForecastTest.Coverage50, 1).Estimate);
    }

    [Fact]
    public void The_confidence_set_matches_an_independent_bootstrap()
    {
        var ranking = Tables.Ranking.Where(row => row is { By: LeadKind.Horizon, Lead: 1 }).ToList();

        Assert.Equal([("damped", true), ("constant", true), ("eager", false), ("last", false)], ranking.Select(row => (row.Model, row.InConfidenceSet!.Value)));
        Assert.All(ranking.Zip([1, 0.2371, 0.01205, 0.00015]), pair => Assert.Equal(pair.Second, pair.First.McsP!.Value, 0.03));
        Assert.Equal(0.206799822, ranking[0].DmP!.Value, 1e-8);
    }

    [Fact]
    public void Clark_West_takes_the_nested_model_that_the_user_names()
    {
        var tables = Rules.Evaluate(new() { Benchmark = "last", Nested = new Dictionary<ModelName, ModelName> { ["damped"] = "constant" } });

        Assert.Equal(Find(Tables, ForecastTest.ClarkWest, 1), Find(tables, ForecastTest.ClarkWest, 1));
        Assert.Equal("last", Find(tables, ForecastTest.DieboldMariano, 1).Against);
    }

    [Fact]
    public void Copies_of_a_unit_add_no_evidence()
    {
        var copies = (Trial.Of(Growth, Growth, Growth) with { Origins = Rules.Origins })
            .With("damped", (_, t, _) => Predictive.Normal(0.5 + (0.35 * Growth[t]), 0.9)).With("constant", (_, _, _) => new PointPredictive(0.8))
            .Evaluate(new() { Benchmark = "constant" });

        Assert.All(
            [ForecastTest.DieboldMariano, ForecastTest.MincerZarnowitz, ForecastTest.PitUniformity, ForecastTest.Coverage50],
            test => Assert.Equal(Find(Tables, test, 1).PValue, Find(copies, test, 1).PValue, 1e-10));
    }

    [Fact]
    public void Forecasts_that_differ_only_by_rounding_are_a_draw()
    {
        var tables = Trial.Of(Growth)
            .With("a", (_, t, _) => new PointPredictive(Growth[t] * 0.3))
            .With("b", (_, t, _) => new PointPredictive(Growth[t] * (0.1 + 0.2)))
            .Evaluate(new() { Benchmark = "a" });

        Assert.All(tables.Ranking, row => Assert.Equal((1, null, 1), (row.Rank, row.DmP, row.McsP)));
    }

    [Fact]
    public void Forecasts_further_apart_than_their_horizon_do_not_overlap()
    {
        var spaced = new PeriodMeans([.. Enumerable.Range(0, 40).Select(index => 4 * index)], Growth[..40], Horizon: 4);

        Assert.Equal(Growth[..40].Variance() / 40, spaced.VarianceOfMean()!.Value, 1e-14);
    }

    [Fact]
    public void A_negative_variance_falls_back_on_Bartlett_weights()
    {
        var seesaw = new PeriodMeans([0, 1, 2, 3, 4, 5], [1, -1, 1, -1, 1, -1], Horizon: 2);

        Assert.Equal((6 - 5.0) / (6 * (3 + (2 / 6.0))), seesaw.VarianceOfMean()!.Value, 1e-14);
    }

    private static ForecastTestRow Find(RunTables tables, ForecastTest test, int horizon) =>
        tables.ForecastTests.Single(row =>
            row is { Model: "damped", By: LeadKind.Horizon, Summary: ScoreSummary.Pooled } && row.Test == test && row.Lead == horizon);
}
