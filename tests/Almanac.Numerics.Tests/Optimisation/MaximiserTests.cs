using Almanac.Numerics.Optimisation;

namespace Almanac.Numerics.Tests.Optimisation;

public sealed class MaximiserTests
{
    private static readonly NumericalObjective Rosenbrock = new(x => -(100 * Math.Pow(x[1] - (x[0] * x[0]), 2)) - Math.Pow(1 - x[0], 2));

    [Fact]
    public void It_follows_a_curved_valley_to_the_maximum()
    {
        var maximum = Maximiser.Maximise(Rosenbrock, [[-1.2, 1]]);

        Assert.Equal(SearchStatus.Converged, maximum.Status);
        Assert.All(maximum.Point, coordinate => Assert.Equal(1, coordinate, 1e-4));
    }

    [Fact]
    public void A_search_that_is_cut_short_says_so() =>
        Assert.Equal(SearchStatus.IterationLimit, Maximiser.Maximise(Rosenbrock, [[-1.2, 1]], new() { MaxIterations = 5 }).Status);

    [Fact]
    public void A_search_that_ends_against_a_wall_has_stalled() =>
        Assert.Equal(SearchStatus.Stalled, Maximiser.Maximise(new NumericalObjective(x => x[0] < 1 ? x[0] : double.NegativeInfinity), [[0]]).Status);

    [Fact]
    public void The_highest_of_several_maxima_wins_and_impossible_starts_are_passed_over()
    {
        var twoPeaks = new NumericalObjective(x => x[0] > 5 ? double.NaN : x[0] - (10 * Math.Pow((x[0] * x[0]) - 1, 2)));

        Assert.Equal(1, Maximiser.Maximise(twoPeaks, [[9], [-1.1], [0.8]]).Point[0], 0.02);
        Assert.Equal(SearchStatus.Infeasible, Maximiser.Maximise(twoPeaks, [[9]]).Status);
    }

    [Fact]
    public void Standard_errors_of_a_normal_sample_have_their_closed_form_and_an_unidentified_parameter_has_none()
    {
        double[] sample = [1, 2, 4, 7, 11];
        var objective = new NumericalObjective(x =>
        {
            var (mean, variance) = (x[0] + x[1], Constraints.Positive(x[2]));
            return sample.Sum(value => -0.5 * (Math.Log(variance) + (Math.Pow(value - mean, 2) / variance)));
        });
        var maximum = Maximiser.Maximise(objective, [[0, 0, 1]]);

        var errors = StandardErrors.Of(objective, maximum.Point, x => [x[0] + x[1], Constraints.Positive(x[2]), x[0]], TestContext.Current.CancellationToken);

        Assert.Equal(Math.Sqrt(13.2 / 5), errors[0]!.Value, 1e-3);
        Assert.Equal(13.2 * Math.Sqrt(2.0 / 5), errors[1]!.Value, 1e-2);
        Assert.Null(errors[2]);
    }
}
