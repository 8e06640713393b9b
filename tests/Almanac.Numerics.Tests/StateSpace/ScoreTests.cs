using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;

namespace Almanac.Numerics.Tests.StateSpace;

public sealed class ScoreTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void The_score_by_every_matrix_equals_finite_differences(int burnIn)
    {
        var compared = 0;
        for (var seed = 0; seed < 120; seed++)
        {
            var (model, data) = RandomModels.Draw(seed);
            if (!new DenseGaussian(model, data).IsWellDetermined)
            {
                continue;
            }

            var likelihood = new StateSpaceLikelihood(model, data, MoveEachMatrix(model, new Random(seed)), burnIn);
            double[] point = new double[model.Matrices.Length], analytic = [.. point], numerical = [.. point];

            Assert.Equal(new NumericalObjective(likelihood.Value).Gradient(point, numerical), likelihood.Gradient(point, analytic));
            Assert.All(numerical.Zip(analytic), pair => Assert.Equal(pair.First, pair.Second, 1e-5 * (1 + Math.Abs(pair.First))));
            compared++;
        }

        Assert.InRange(compared, 80, 120);
    }

    // One parameter for each matrix, which moves it in a random direction. Zeros of Z and T stay, since they decide what is diffuse.
    private static FillModel MoveEachMatrix(StateSpaceModel model, Random random)
    {
        var moves = model.Matrices.Select(matrix =>
        {
            var direction = matrix.Blank();
            var symmetric = matrix == model.Shocks || matrix == model.InitialCovariance || (matrix == model.Noise && model.HasCorrelatedNoise);
            for (var cell = 0; cell < matrix.Values.Length; cell++)
            {
                var (slice, row, column) = (cell / matrix.Columns / matrix.Rows, cell / matrix.Columns % matrix.Rows, cell % matrix.Columns);
                direction.Values[cell] = symmetric && column < row ? direction[slice, column, row] : matrix.Values[cell] == 0 ? 0 : random.NextDouble() - 0.5;
            }

            return (Centre: matrix.Values.ToArray(), Direction: direction.Values);
        }).ToList();
        return (free, target) =>
        {
            for (var matrix = 0; matrix < moves.Count; matrix++)
            {
                System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(
                    moves[matrix].Direction, 0.1 * free[matrix], moves[matrix].Centre, target.Matrices[matrix].Values);
            }
        };
    }
}
