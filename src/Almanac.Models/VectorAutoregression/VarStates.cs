using Almanac.Models.Dynamics;
using Almanac.Numerics.StateSpace;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.VectorAutoregression;

/// <summary>
/// A VARMA model in state-space form. The first block of states is the series, and each later block is what is already settled of the
/// series that many periods on (Harvey 1989, section 8.1).
/// </summary>
internal static class VarStates
{
    public static int Blocks(DynamicSystem system) => Math.Max(system.Own.Degree, system.Noise.Degree + 1);

    /// <summary>From the stationary start. If the system is of differences, <paramref name="integrate"/> adds the last levels, diffuse.</summary>
    public static StateSpaceModel Build(DynamicSystem system, bool integrate = false)
    {
        var (size, states) = (system.Size, system.Size * Blocks(system));
        var model = new StateSpaceModel(size, states + (integrate ? size : 0));
        var loadings = Matrix<double>.Build.Dense(states, size, (row, column) => system.Noise[row % size, column][row / size]);
        var shocks = (loadings * system.Covariance).TransposeAndMultiply(loadings);
        Shift(model, size, states);
        for (var row = 0; row < states; row++)
        {
            for (var column = 0; column < states; column++)
            {
                model.Shocks[row, column] = (shocks[row, column] + shocks[column, row]) / 2;
                model.Transition[row, column] -= column < size ? system.Own[row % size, column][(row / size) + 1] : 0;
            }
        }

        for (var series = 0; series < size; series++)
        {
            (model.Design[series, series], model.Drift[series, 0]) = (1, system.Constant[series]);
            if (integrate)
            {
                model.Starts[states + series] = StateStart.Diffuse;
                model.Design[series, states + series] = model.Transition[states + series, series] = model.Transition[states + series, states + series] = 1;
            }
        }

        return model;
    }

    /// <summary>A pure autoregression whose first period is <paramref name="first"/>, given complete lags before it.</summary>
    public static StateSpaceModel Continue(DynamicSystem system, double[][] columns, int first)
    {
        var model = Build(system);
        Array.Fill(model.Starts, StateStart.Given);
        model.Shocks.Values.CopyTo(model.InitialCovariance.Values, 0);
        for (var state = 0; state < model.States; state++)
        {
            var (block, series) = Math.DivRem(state, system.Size);
            model.InitialMean[state, 0] = model.Drift[state, 0] - system.Own.Row(series)
                .Select((weights, other) => weights.Lags.Where(lag => lag > block).Sum(lag => weights[lag] * columns[other][first + block - lag])).Sum();
        }

        return model;
    }

    /// <summary>Moves each block of states up by one.</summary>
    public static void Shift(StateSpaceModel model, int size, int states)
    {
        for (var state = size; state < states; state++)
        {
            model.Transition[state - size, state] = 1;
        }
    }

    /// <summary>Columns in the engine's layout, over periods that may run past their end.</summary>
    public static double[] Interleave(IReadOnlyList<double[]> columns, int first, int periods) =>
        [.. Enumerable.Range(first, periods).SelectMany(row => columns.Select(column => row < column.Length ? column[row] : double.NaN))];
}
