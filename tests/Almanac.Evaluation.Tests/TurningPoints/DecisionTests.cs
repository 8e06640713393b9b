using Almanac.Evaluation.Tables;
using Almanac.Models.Distributions;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Evaluation.Tests.TurningPoints;

/// <summary>Expected values with many digits come from tests/reference/evaluation.py.</summary>
public sealed class DecisionTests
{
    private static readonly Predictive Density = Predictive.Normal(2, 1.5);
    private static readonly Gen<(double, double, double)> MeansAndCosts = Gen.Select(Gen.Double[0, 6], Gen.Double[0.1, 9], Gen.Double[0.1, 9]);

    [Fact]
    public void LINEX_shades_the_mean_by_half_the_variance()
    {
        var tables = Decide([0, 0, 0, 1], Density, new() { Linex = 0.4, Weight = 2 });

        Assert.Equal(1.55, tables.Decisions.Single().Forecast, 1e-12);
        Assert.Equal(2 * (Math.Exp(0.22) - 1.22), tables.DecisionScores.Single().RealisedLoss!.Value, 1e-12);
        Assert.Equal(2 * (Math.Exp(0.4) - 1.4), tables.DecisionScores.Single().LossOfMean!.Value, 1e-12);
    }

    [Fact]
    public void Losses_by_case_match_numerical_minimisation()
    {
        var squared = Decide([1, 2, 3, 0], Predictive.StudentT(2, 1.5, 5), new() { Downturn = new() { Weight = 4 } }).Decisions.Single();
        var linex = Decide([3, 2, 1, 0], Density, new() { NoUpturn = new() { Linex = 0.8 }, Upturn = new() { Linex = -0.5, Weight = 2 } }).Decisions.Single();
        var mixed = Decide([1, 2, 3, 0], Density, new() { NoDownturn = new() { Linex = -1, Weight = 3 } }).Decisions.Single();

        Assert.Equal(1.43690884, squared.Forecast, 1e-6);
        Assert.Equal(4 * squared.Forecast * squared.Forecast, squared.RealisedLoss!.Value, 1e-12);
        Assert.Equal(1.67500054, linex.Forecast, 1e-6);
        Assert.Equal(2.88570728, mixed.Forecast, 1e-6);
    }

    [Fact]
    public void The_joint_choice_follows_equations_2_16_to_2_19() => MeansAndCosts.ForAll(200, (mean, falseAlarm, miss) =>
    {
        var density = Predictive.StudentT(mean, 1, 8);
        var call = density.Cdf(3) > (falseAlarm + ((mean - 3) * Math.Abs(mean - 3))) / (falseAlarm + miss);
        var costs = new TurnCosts { FalseAlarm = falseAlarm, Miss = miss };

        var down = Decide([1, 2, 3, 4], density, new() { Joint = true }, costs).Decisions.Single();
        var up = Decide([-1, -2, -3, -4], Predictive.StudentT(-mean, 1, 8), new() { Joint = true }, costs).Decisions.Single();

        Assert.Equal((call, call ? Math.Min(mean, 3) : Math.Max(mean, 3)), (down.Call, down.Forecast));
        Assert.Equal(Math.Pow(4 - down.Forecast, 2) + (call ? falseAlarm : 0), down.RealisedLoss!.Value, 1e-12);
        Assert.Equal((down.Call, -down.Forecast, down.RealisedLoss), (up.Call, up.Forecast, up.RealisedLoss));
    });

    [Fact]
    public void A_loss_too_large_for_a_number_is_null()
    {
        var tables = Decide([1e4, 2e4, 3e4, 0], Predictive.Normal(3e4, 10), new() { Downturn = new() { Linex = 1 } });

        Assert.InRange(tables.Decisions.Single().Forecast, 2.9e4, 3e4);
        Assert.Null(tables.DecisionScores.Single().RealisedLoss);
    }

    private static RunTables Decide(double[] values, Predictive density, LossSettings loss, TurnCosts? costs = null) =>
        (Trial.Of(values) with { Origins = [2] })
        .With("m", (_, _, _) => density)
        .Evaluate(new() { Losses = new Dictionary<string, LossSettings> { ["loss"] = loss }, TurningPoints = new() { Costs = costs ?? new() } });
}
