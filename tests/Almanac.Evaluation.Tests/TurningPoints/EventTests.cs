using Almanac.Evaluation.Tables;
using Almanac.Models.Distributions;
using MathNet.Numerics.Distributions;

namespace Almanac.Evaluation.Tests.TurningPoints;

public sealed class EventTests
{
    private static readonly Trial Falling = (Trial.Of([2, 1, -1, -2, 3]) with { Origins = [2], Horizon = 2, Correlation = [1, 0.6, 0.6, 1] })
        .With("m", (_, _, horizon) => horizon == 1 ? Predictive.Normal(0.5, 1) : Predictive.Normal(0.2, 1.4));

    [Fact]
    public void Two_periods_below_zero_have_the_bivariate_normal_probability()
    {
        var tables = Evaluate(Falling, new() { Below = 0, Periods = 2 });

        Assert.Equal(0.226691967, tables.Events.Single().Probability, 0.003);
        Assert.Equal((Trial.Time(3), Trial.Time(4), false), tables.Events.Select(row => (row.Period, row.LastPeriod, row.Occurred)).Single());
        Assert.Equal(Math.Pow(tables.Events[0].Probability, 2), tables.EventScores.Single().Brier);
    }

    [Theory]
    [InlineData(1, 1e-12)]
    [InlineData(2, 0.001)]
    public void An_observed_period_can_begin_the_run(int within, double tolerance)
    {
        var row = Evaluate(Falling, new() { Below = 0, Periods = 2, Within = within, CountObserved = true }).Events.Single();

        Assert.Equal(Normal.CDF(0.5, 1, 0), row.Probability, tolerance);
        Assert.True(row.Occurred);
    }

    [Fact]
    public void A_run_that_has_not_begun_cannot_end_next_period() =>
        Assert.Equal(0, Evaluate(Falling, new() { Below = 0, Periods = 3, Within = 1, CountObserved = true }).Events.Single().Probability);

    [Fact]
    public void A_change_is_measured_from_the_last_observation()
    {
        var row = Evaluate(Falling, new() { Above = -2, Below = 0, Change = true }).Events.Single();

        Assert.Equal(Normal.CDF(0.5, 1, -1) - Normal.CDF(0.5, 1, -3), row.Probability, 1e-12);
        Assert.True(row.Occurred);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    public void Independent_steps_with_fat_tails_multiply(int steps)
    {
        var trial = (Trial.Of([0, 0]) with { Horizon = steps }).With("m", (_, _, _) => Predictive.StudentT(2, 1, 4));
        var row = Evaluate(trial, new() { Below = 0, Within = steps }).Events.Single();

        Assert.Equal(1 - Math.Pow(1 - StudentT.CDF(2, 1, 4, 0), steps), row.Probability, 0.01);
        Assert.Null(row.Occurred);
    }

    [Fact]
    public void Perfectly_correlated_steps_move_as_one()
    {
        var trial = (Trial.Of([0, 0]) with { Horizon = 3, Correlation = [.. Enumerable.Repeat(1.0, 9)] }).With("m", (_, _, _) => Predictive.Normal(1, 1));

        Assert.Equal(Normal.CDF(1, 1, 0), Evaluate(trial, new() { Below = 0, Periods = 3 }).Events.Single().Probability, 0.001);
    }

    private static RunTables Evaluate(Trial trial, EventSettings settings) =>
        trial.Evaluate(new() { Events = new Dictionary<string, EventSettings> { ["event"] = settings } });
}
