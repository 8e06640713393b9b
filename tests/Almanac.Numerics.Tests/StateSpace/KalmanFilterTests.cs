using Almanac.Numerics.StateSpace;

namespace Almanac.Numerics.Tests.StateSpace;

public sealed class KalmanFilterTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.999999)]
    [InlineData(-0.999999999)]
    public void An_autoregression_has_its_closed_form_likelihood_even_near_a_unit_root(double root)
    {
        var model = new StateSpaceModel(1, 1);
        (model.Design[0, 0], model.Transition[0, 0], model.Shocks[0, 0]) = (1, root, 1);
        var data = Noise(300);
        var share = (1 - root) * (1 + root);
        var squares = (share * data[0] * data[0]) + data.Zip(data.Skip(1), (before, now) => Math.Pow(now - (root * before), 2)).Sum();

        Assert.Equal(-0.5 * ((300 * Math.Log(2 * Math.PI)) - Math.Log(share) + squares), new KalmanFilter(model).LogLikelihood(data), 1e-6);
    }

    [Fact]
    public void The_steady_state_is_left_and_found_again_round_a_gap()
    {
        var data = Noise(800);
        data[301] = data[500] = data[501] = double.NaN;
        StateSpaceModel constant = TrendAndCycle(new(2, 2)), varying = TrendAndCycle(new(2, 2, [.. Enumerable.Range(0, 400).Select(period => period % 2)]));

        Assert.Equal(new KalmanFilter(varying).LogLikelihood(data), new KalmanFilter(constant).LogLikelihood(data), 1e-9);
        Assert.Equal(new Smoother(varying, data).State(250)[0], new Smoother(constant, data).State(250)[0], 1e-10);
    }

    [Fact]
    public void A_run_allocates_nothing()
    {
        var (filter, data) = (new KalmanFilter(TrendAndCycle(new(2, 2))), Noise(200));
        filter.LogLikelihood(data);

        var before = GC.GetAllocatedBytesForCurrentThread();
        filter.LogLikelihood(data);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_stationary_start_with_a_unit_root_has_no_likelihood()
    {
        var model = new StateSpaceModel(1, 1);
        model.Design[0, 0] = model.Transition[0, 0] = model.Shocks[0, 0] = 1;

        Assert.Equal(double.NegativeInfinity, new KalmanFilter(model).LogLikelihood([1, 2]));
    }

    [Fact]
    public void An_exact_copy_of_a_series_adds_nothing_and_a_contradiction_is_impossible()
    {
        var model = new StateSpaceModel(2, 1);
        (model.Design[0, 0], model.Design[1, 0], model.Transition[0, 0], model.Shocks[0, 0]) = (1, 3, 0.7, 0.3);
        var filter = new KalmanFilter(model);

        Assert.Equal(filter.LogLikelihood([1, double.NaN, 2, double.NaN]), filter.LogLikelihood([1, 3, 2, 6]), 1e-12);
        Assert.Equal(double.NegativeInfinity, filter.LogLikelihood([1, 3, 2, 7]));
    }

    private static StateSpaceModel TrendAndCycle(SystemMatrix transition)
    {
        var model = new StateSpaceModel(2, 2) { Transition = transition };
        model.Starts[0] = StateStart.Diffuse;
        new[] { 1, 1, 0.5, -1 }.CopyTo(model.Design.Values, 0);
        (model.Noise[0, 0], model.Noise[1, 0], model.Shocks[0, 0], model.Shocks[1, 1]) = (0.3, 0.2, 0.1, 0.5);
        for (var slice = 0; slice < transition.Slices; slice++)
        {
            (transition[slice, 0, 0], transition[slice, 1, 1]) = (1, 0.6);
        }

        return model;
    }

    private static double[] Noise(int count) => [.. MathNet.Numerics.Distributions.Normal.Samples(new Random(1), 0, 1).Take(count)];
}
