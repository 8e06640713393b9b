using Almanac.Numerics.StateSpace;

namespace Almanac.Numerics.Tests.StateSpace;

public sealed class SmootherTests
{
    private const int Periods = 9;

    [Fact]
    public void Likelihood_states_and_covariances_equal_the_dense_formula() => ForRandomModels((model, data, dense) =>
    {
        var smoother = new Smoother(model, data);
        Close(dense.LogLikelihood, smoother.LogLikelihood);
        for (var period = 0; period < Periods; period++)
        {
            double[] covariance = smoother.Covariance(period), lagged = period > 0 ? smoother.LagCovariance(period) : [];
            for (var cell = 0; cell < covariance.Length; cell++)
            {
                var (row, column) = Math.DivRem(cell, model.States);
                Close(dense.Mean[dense.State(period, row), 0], smoother.State(period)[row]);
                Close(dense.Covariance[dense.State(period, row), dense.State(period, column)], covariance[cell]);
                if (period > 0)
                {
                    Close(dense.Covariance[dense.State(period, row), dense.State(period - 1, column)], lagged[cell]);
                }
            }
        }
    });

    [Fact]
    public void Missing_values_have_the_joint_distribution_of_the_dense_formula() => ForRandomModels((model, data, dense) =>
    {
        var cells = Enumerable.Range(0, data.Length).Reverse().Select(cell => Math.DivRem(cell, model.Series)).ToList();
        var joint = new Smoother(model, data).Predict(cells);
        var places = cells.Select(cell => dense.Cell(cell.Quotient, cell.Remainder)).ToList();
        for (var i = 0; i < places.Count; i++)
        {
            Close(dense.Mean[places[i], 0], joint.Mean[i]);
            for (var j = 0; j < places.Count; j++)
            {
                Close(dense.Covariance[places[i], places[j]], joint.Covariance[(i * places.Count) + j]);
            }
        }
    });

    [Fact]
    public void A_state_that_the_data_never_reach_has_infinite_variance()
    {
        var model = new StateSpaceModel(1, 2);
        Array.Fill(model.Starts, StateStart.Diffuse);
        model.Design[0, 0] = model.Design[0, 1] = model.Transition[0, 0] = model.Transition[1, 1] = model.Noise[0, 0] = 1;

        var joint = new Smoother(model, [1, 2, 3, 6]).Joint([new(1, [1, 0]), new(1, [1, 1])]);

        Assert.Equal(double.PositiveInfinity, joint.Covariance[0]);
        Assert.Equal(3, joint.Mean[1], 1e-12);
        Assert.Equal(0.25, joint.Covariance[3], 1e-12);
    }

    [Theory]
    [InlineData(1e-13)]
    [InlineData(1e13)]
    public void Diffuse_coefficients_are_those_of_least_squares_in_any_units(double unit)
    {
        double[] regressor = [1.01, 1.02, 1.05, 1.04, 1.1], target = [2, 3, 5, 4, 9];
        var model = new StateSpaceModel(1, 2) { Design = SystemMatrix.Varying(1, 2, 5) };
        Array.Fill(model.Starts, StateStart.Diffuse);
        model.Transition[0, 0] = model.Transition[1, 1] = model.Noise[0, 0] = 1;
        for (var period = 0; period < 5; period++)
        {
            (model.Design[period, 0, 0], model.Design[period, 0, 1]) = (1, unit * regressor[period]);
        }

        Close(MathNet.Numerics.Fit.Line(regressor, target).B, unit * new Smoother(model, target).State(4)[1]);
    }

    private static void ForRandomModels(Action<StateSpaceModel, double[], DenseGaussian> check)
    {
        var cases = Enumerable.Range(0, 120).Select(seed => RandomModels.Draw(seed, Periods))
            .Select(drawn => (drawn.Model, drawn.Data, Dense: new DenseGaussian(drawn.Model, drawn.Data)))
            .Where(drawn => drawn.Dense.IsWellDetermined).ToList();
        Assert.InRange(cases.Count, 80, 120);
        cases.ForEach(drawn => check(drawn.Model, drawn.Data, drawn.Dense));
    }

    private static void Close(double expected, double actual) => Assert.Equal(expected, actual, 1e-6 * (1 + Math.Abs(expected)));
}
