using Almanac.Numerics.StateSpace;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Tests.StateSpace;

/// <summary>Small models with every feature of the engine switched on or off at random, and data with gaps.</summary>
internal static class RandomModels
{
    public static (StateSpaceModel Model, double[] Data) Draw(int seed, int periods = 9)
    {
        var random = new Random(seed);
        var (series, states) = (random.Next(1, 4), random.Next(1, 5));
        SystemMatrix Shape(int rows, int columns) => random.Next(4) switch
        {
            0 => SystemMatrix.Varying(rows, columns, periods),
            1 => new(rows, columns, [.. Enumerable.Range(0, periods).Select(period => period % 2)]),
            _ => new(rows, columns),
        };
        var model = new StateSpaceModel(series, states)
        {
            Design = Shape(series, states),
            Intercept = Shape(series, 1),
            Noise = Shape(series, random.Next(2) == 0 ? 1 : series),
            Transition = Shape(states, states),
            Drift = Shape(states, 1),
            Shocks = Shape(states, states),
        };
        Fill(model, random);
        var data = Enumerable.Range(0, periods * series).Select(_ => random.Next(5) == 0 ? double.NaN : 2 * Uniform(random)).ToArray();
        return (model, data);
    }

    private static void Fill(StateSpaceModel model, Random random)
    {
        for (var state = 0; state < model.States; state++)
        {
            model.Starts[state] = (StateStart)random.Next(3);
        }

        foreach (var matrix in new[] { model.Design, model.Intercept, model.Drift, model.InitialMean })
        {
            Set(matrix, (_, _) => random.Next(5) == 0 ? 0 : Uniform(random) + (random.Next(2) == 0 ? 1.2 : -1.2));
        }

        Set(model.Transition, (row, column) =>
            row == column && model.Starts[row] == StateStart.Diffuse ? 1 : random.Next(3) == 0 ? 0 : 0.9 * Uniform(random) / model.States);
        Set(model.Noise, (_, _) => 0.2 + random.NextDouble());
        foreach (var matrix in model.HasCorrelatedNoise ? new[] { model.Shocks, model.InitialCovariance, model.Noise }
            : [model.Shocks, model.InitialCovariance])
        {
            for (var slice = 0; slice < matrix.Slices; slice++)
            {
                var rank = matrix == model.Noise ? matrix.Rows + 2 : random.Next(1, matrix.Rows + 1);
                var root = Matrix<double>.Build.Dense(matrix.Rows, rank, (_, _) => Uniform(random));
                root.TransposeAndMultiply(root).ToRowMajorArray().CopyTo(matrix.Values, slice * matrix.Rows * matrix.Rows);
            }
        }
    }

    private static void Set(SystemMatrix matrix, Func<int, int, double> entry)
    {
        for (var cell = 0; cell < matrix.Values.Length; cell++)
        {
            matrix.Values[cell] = entry(cell / matrix.Columns % matrix.Rows, cell % matrix.Columns);
        }
    }

    private static double Uniform(Random random) => (2 * random.NextDouble()) - 1;
}
