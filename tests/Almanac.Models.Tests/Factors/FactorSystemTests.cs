using Almanac.Models.Factors;
using Almanac.Models.Factors.Estimation;
using Almanac.Models.Factors.Likelihood;
using Almanac.Models.Factors.Outputs;
using Almanac.Testing;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Tests.Factors;

/// <summary>The sparse system and the filter against brute force, on small random models with gaps.</summary>
public sealed class FactorSystemTests
{
    private const double Close = 1e-7;

    private static readonly Gen<RandomModel> Models = Gen.Int[0, 1_000_000].Select(RandomModel.Of);

    [Fact]
    public void The_likelihood_is_the_dense_one() => Models.ForAll(60, model =>
    {
        var expected = new DenseFactors(model, model.Panel.Periods).Given(model.Observed).LogLikelihood;

        Assert.Equal(expected, new FactorSystem(model.Structure, model.Panel)
            .Evaluate(model.Point, new double[model.Point.Length]), Close * Math.Abs(expected));
    });

    [Fact]
    public void The_score_is_the_slope_of_the_objective() => Models.ForAll(40, model =>
    {
        const double Step = 1e-5;
        var objective = new FactorObjective(model.Structure, model.Panel, int.MaxValue, default);
        double[] score = new double[model.Point.Length], unused = new double[model.Point.Length];
        double At(int parameter, double move) => objective.Evaluate([.. model.Point.Select((value, i) => i == parameter ? value + move : value)], unused);

        Assert.True(double.IsFinite(objective.Evaluate(model.Point, score)));
        Assert.All(score, (slope, parameter) => Assert.Equal((At(parameter, Step) - At(parameter, -Step)) / (2 * Step), slope, 1e-4 * (1 + Math.Abs(slope))));
    });

    [Fact]
    public void Gaps_and_forecasts_have_the_dense_means_covariances_and_weights() => Models.ForAll(25, model =>
    {
        var periods = model.Panel.Periods + 4;
        var cells = model.Cells(periods).Where(cell => double.IsNaN(model.Panel[cell]) && (cell.Series + cell.Period) % 3 == 0).ToList();
        var (dense, posterior) = (new DenseFactors(model, periods), Posterior.OfCells(model.Structure, model.Point, model.Panel, cells));
        var given = dense.Given(model.Observed);

        Assert.All(cells.Zip(cells.Skip(1).Append(cells[^1])), pair =>
        {
            var (value, expected) = (posterior.Value(pair.First), dense.Value(pair.First));
            var weights = posterior.Weights(value);
            Near(given.Mean(expected), posterior.Mean(value));
            Near(given.Covariance(expected, dense.Value(pair.Second)), posterior.Value(pair.Second).Of(posterior.Covariances(value)));
            Assert.All(model.Observed.Zip(given.Weights(expected)), one => Near(one.Second, weights[one.First.Series][one.First.Period]));
        });
    });

    [Fact]
    public void Smoothed_factors_and_paths_have_the_dense_means_and_variances() => Models.ForAll(20, model =>
    {
        var (dense, last) = (new DenseFactors(model, model.Panel.Periods), model.Structure.Series.Length - 1);
        var (given, posterior) = (dense.Given(model.Observed), Posterior.OfPaths(model.Structure, model.Point, model.Panel, [0, 2, last == 2 ? 1 : last]));
        void Check(double[] expected, Combination? found)
        {
            Near(given.Covariance(expected, expected), found is null ? 0 : posterior.LocalVariance(found.Value));
            Near(found is null ? 0 : given.Mean(expected), found is null ? 0 : posterior.Mean(found.Value));
        }

        for (var period = model.Panel.FirstReported; period < model.Panel.Periods; period += 2)
        {
            Assert.All(model.Structure.Blocks, block =>
                Check(dense.Factor(block.First + block.Count - 1, period), posterior.Factor(block, block.Count - 1, period)));
            Assert.All([0, 2, last], series => Check(dense.Path(new(series, period)), posterior.Path(new(series, period))));
        }
    });

    [Fact]
    public void Filtered_values_and_one_step_errors_are_the_dense_ones() => Models.ForAll(25, model =>
    {
        // The filter starts trends with a large variance, not an infinite one.
        var tolerance = model.Structure.Blocks[0].IsTrend ? 1e-3 : Close;
        var (dense, last) = (new DenseFactors(model, model.Panel.Periods), model.Structure.Series.Length - 1);
        var filter = new FactorFilter(model.Structure, model.Point, model.Panel, [0, last]);
        foreach (var cell in new[] { model.Observed.Last(one => one.Series == 0), model.Observed.Last() }.Where(cell =>
            cell.Period > model.Panel.FirstReported + 10))
        {
            var (before, value) = (dense.Given(model.Observed.Where(one => one.Period < cell.Period)), dense.Value(cell));
            Near((model.Panel[cell] - before.Mean(value)) / Math.Sqrt(before.Covariance(value, value)), filter.Errors(cell.Series)[cell.Period], tolerance);
            Near(before.Mean(dense.Path(new(last, cell.Period - 1))), filter.Path(last)[cell.Period - 1], tolerance);
            Assert.All(filter.Factors, (path, factor) => Near(before.Mean(dense.Factor(factor, cell.Period - 1)), path[cell.Period - 1], tolerance));
        }
    });

    [Theory]
    [InlineData(FactorIdentification.Triangular)]
    [InlineData(FactorIdentification.Orthonormal)]
    public void Identification_leaves_the_objective_as_it_is(FactorIdentification restrictions) => Models.ForAll(30, model =>
    {
        var objective = new FactorObjective(model.Structure, model.Panel, int.MaxValue, default);
        var unused = new double[model.Point.Length];

        Near(objective.Evaluate(model.Point, unused), objective.Evaluate(Identification.Apply(model.Structure, model.Point, restrictions), unused));
    });

    [Fact]
    public void The_reported_VARMA_has_the_factors_impulse_responses() => Models.ForAll(80, model => Assert.All(model.Structure.Blocks, block =>
    {
        var dynamics = BlockDynamics.Read(block, model.Point);
        var (ar, ma) = FactorParameters.Varma(dynamics);
        var (size, identity) = (block.Count, Matrix<double>.Build.DenseIdentity(block.Count));
        var (pure, reported) = (new[] { identity }.ToList(), new[] { identity }.ToList());
        for (var step = 1; step < 7; step++)
        {
            var lags = Enumerable.Range(1, Math.Min(step, block.Order)).ToList();
            pure.Add(lags.Aggregate(0 * identity, (sum, lag) => sum + (dynamics.Lags.SubMatrix(0, size, (lag - 1) * size, size) * pure[step - lag])));
            reported.Add(lags.Aggregate(
                step <= block.MaOrder ? ma.SubMatrix(0, size, (step - 1) * size, size) : 0 * identity,
                (sum, lag) => sum + (ar.SubMatrix(0, size, (lag - 1) * size, size) * reported[step - lag])));
            var expected = Enumerable.Range(1, Math.Min(step, block.MaOrder))
                .Aggregate(pure[step], (sum, lag) => sum + (dynamics.MovingAverage.SubMatrix(0, size, (lag - 1) * size, size) * pure[step - lag]));
            Assert.Equal(0, (expected - reported[step]).FrobeniusNorm(), Close);
        }
    }));

    private static void Near(double expected, double actual, double tolerance = Close) => Assert.Equal(expected, actual, tolerance * (1 + Math.Abs(expected)));
}
