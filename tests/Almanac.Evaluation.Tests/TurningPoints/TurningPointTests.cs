using Almanac.Evaluation.Tables;
using Almanac.Evaluation.TurningPoints;
using Almanac.Models.Distributions;
using MathNet.Numerics.Distributions;

namespace Almanac.Evaluation.Tests.TurningPoints;

/// <summary>Expected values with many digits come from tests/reference/evaluation.py.</summary>
public sealed class TurningPointTests
{
    private static readonly Trial.Forecaster Standard = (_, _, _) => Predictive.Normal(0, 1);

    [Fact]
    public void A_case_needs_the_last_value_beyond_both_before_it()
    {
        var calls = Trial.Of([0, 0.5, 1, 2, 2, -1, 0.5, 0]).With("m", Standard).Evaluate().TurningPoints;

        Assert.Equal(
            [(2003, TurnKind.Downturn, true, false, false), (2004, TurnKind.Downturn, true, false, false), (2006, TurnKind.Upturn, true, true, true)],
            calls.Select(call => (call.Period.Start.Year, call.Kind, call.Call, call.Occurred!.Value, call.Hit!.Value)));
        Assert.All(calls.Zip([1, 2, 1]), pair => Assert.Equal(Normal.CDF(0, 1, pair.Second), pair.First.Probability, 1e-12));
    }

    [Fact]
    public void The_case_is_judged_on_the_origins_vintage_and_the_outcome_inside_the_outturns()
    {
        (DateOnly, double[][])[] vintages = [(Trial.Time(2).End, [[1, 2, 3]]), (Trial.Time(3).End, [[9, 9, 1, 2]]), (Trial.Time(4).End, [[9, 9, 5, 4]])];
        var trial = (Trial.Of(vintages) with { Origins = [2] })
            .With("m", Standard);

        Assert.Equal((TurnKind.Downturn, false), trial.Evaluate().TurningPoints.Select(call => (call.Kind, call.Occurred)).Single());
        Assert.True(trial.Evaluate(new() { Outturn = OutturnRule.Latest }).TurningPoints.Single().Occurred);
    }

    [Fact]
    public void Costs_move_the_threshold_and_add_up_to_the_loss()
    {
        // Downturn probabilities are 0.16 and 0.31 and the upturn's 0.84; only the second case ends in a turn.
        var trial = Trial.Of([-3, -2, -1, -0.5, -1.001, -2]) with { Origins = [2, 3, 4] };
        var even = trial.With("m", Standard).Evaluate();
        var wary = trial.With("m", Standard).Evaluate(new() { TurningPoints = new() { Costs = new() { FalseAlarm = 2, Miss = 6 } } });

        Assert.Equal((0, 1, 1, 1, 2), Confusion(even));
        Assert.Equal((1, 0, 1, 1, 2), Confusion(wary));
        Assert.Equal(
            [(Rival.Optimist, 1, 8, 1), (Rival.Pessimist, 2, 2, 2), (Rival.Cycle, 1, 4, 3), (Rival.Coin, 1.5, 5, 1.5)],
            wary.TurningPointRivals.Where(row => row.Kind == TurnKind.All).Select(row => (row.Rival, row.Hits, row.Loss, row.Expected)));
    }

    [Fact]
    public void Scores_match_an_independent_computation()
    {
        var tables = (Trial.Of(Trial.Growth) with { Origins = [.. Enumerable.Range(2, 160)] })
            .With("m", (_, t, _) => Predictive.Normal(0.5 + (0.35 * Trial.Growth[t]), 0.9)).Evaluate();
        var score = tables.TurningPointScores.Single(row => row.Kind == TurnKind.Downturn);
        var curve = tables.Reliability.Where(row => row.Kind == TurnKind.Downturn).ToList();

        Assert.Equal((48, 37), (score.Cases, score.Occurred));
        Assert.Equal(0.16660915, score.Brier!.Value, 1e-8);
        Assert.Equal(33.4717046, score.Expected, 1e-7);
        Assert.Equal(0.7002457, score.RocArea!.Value, 1e-7);
        Assert.Equal(37, curve.Sum(band => band.Cases * band.Frequency), 1e-9);
        Assert.All(curve, band => Assert.InRange(band.MeanProbability, band.ProbabilityFrom, band.ProbabilityTo));
    }

    [Fact]
    public void Ties_count_half_in_the_ROC_area()
    {
        Assert.Equal(0.875, ProbabilityScores.RocArea([new(0.1, false), new(0.5, false), new(0.5, true), new(0.9, true)]));
        Assert.Null(ProbabilityScores.RocArea([new(0.1, true)]));
    }

    [Theory]
    [InlineData(false, 0.577008008, true)]
    [InlineData(true, 0.398990169, false)]
    public void Wider_definitions_use_the_joint_path(bool monotone, double probability, bool occurred)
    {
        var trial = (Trial.Of([-3, -2, -1, 1, 0, 0.5]) with { Origins = [3], Horizon = 2, Correlation = [1, 0.6, 0.6, 1] })
            .With("m", (_, _, horizon) => horizon == 1 ? Predictive.Normal(0.5, 1) : Predictive.Normal(0.2, 1.4));

        var call = trial.Evaluate(new() { TurningPoints = new() { Before = 3, After = 2, Shape = monotone ? TurnShape.Monotone : TurnShape.Peak } })
            .TurningPoints.Single();

        Assert.Equal(probability, call.Probability, 0.003);
        Assert.Equal(occurred, call.Occurred);
    }

    [Fact]
    public void A_point_forecast_of_no_change_calls_no_turn()
    {
        var call = Trial.Of([1, 2, 3, 2]).With("m", (_, _, _) => new PointPredictive(3)).Evaluate().TurningPoints.Single();

        Assert.Equal((0, false), (call.Probability, call.Call));
    }

    [Fact]
    public void Todays_call_has_a_table_of_its_own()
    {
        var today = Trial.Of([1, 2, 3, 4]).WithCurrent("m", Standard);

        Assert.Null(today.Evaluate().TurningPointForecasts.Single().Occurred);
        Assert.Equal(today.Evaluate().TurningPointForecasts, today.Evaluate().TurningPoints);
        Assert.Equal(Trial.Time(3), today.With("m", Standard).Evaluate().TurningPoints.Single().Period);
    }

    private static (int, int, int, int, double?) Confusion(RunTables tables) => tables.TurningPointScores.Where(row => row.Kind == TurnKind.All)
        .Select(row => (row.TurnsCalled, row.Misses, row.FalseAlarms, row.CorrectRejections, row.Loss)).Single();
}
