using System.Runtime.CompilerServices;
using Almanac.Numerics.Optimisation;

namespace Almanac.Numerics.StateSpace;

/// <summary>Writes every entry of a model that depends on the unconstrained parameters. Other entries keep their values.</summary>
internal delegate void FillModel(ReadOnlySpan<double> free, StateSpaceModel model);

/// <summary>
/// A model's log-likelihood as a function of its parameters. The gradient is the analytic <see cref="Score"/> times the derivatives of
/// the matrices by the parameters. Only those are numerical, and they cost no pass over the data.
/// </summary>
internal sealed class StateSpaceLikelihood(StateSpaceModel model, double[] data, FillModel fill, int burnIn = 0) : IObjective
{
    private const double Step = 1e-6;

    private readonly SystemMatrix[] matrices = model.Matrices;
    private readonly double[][] above = [.. model.Matrices.Select(matrix => new double[matrix.Values.Length])];
    private readonly List<(int Parameter, int Matrix, int Cell, double Slope)> slopes = [];
    private Score? score;

    /// <summary>The filter behind <see cref="Value"/>, for its counts.</summary>
    public KalmanFilter Filter { get; } = new(model);

    public double Value(ReadOnlySpan<double> point)
    {
        fill(point, model);
        return Filter.LogLikelihood(data, burnIn);
    }

    public double Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        score ??= new(model, data.Length / model.Series);
        DifferentiateMatrices(point.ToArray());
        score.ByDesign = false;
        Array.Clear(score.ByTransitionRow);
        foreach (var (_, matrix, cell, _) in slopes)
        {
            score.ByDesign |= matrices[matrix] == model.Design;
            score.ByTransitionRow[cell / model.States % model.States] |= matrices[matrix] == model.Transition;
        }

        fill(point, model);
        var value = score.Compute(data, burnIn);
        var derivatives = score.Derivatives.Matrices;
        gradient.Clear();
        foreach (var (parameter, matrix, cell, slope) in slopes)
        {
            gradient[parameter] += slope * derivatives[matrix].Values[cell];
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DifferentiateMatrices(double[] point)
    {
        slopes.Clear();
        for (var parameter = 0; parameter < point.Length; parameter++)
        {
            var centre = point[parameter];
            var step = Step * Math.Max(1, Math.Abs(centre));
            point[parameter] = centre + step;
            fill(point, model);
            for (var matrix = 0; matrix < matrices.Length; matrix++)
            {
                matrices[matrix].Values.CopyTo(above[matrix], 0);
            }

            point[parameter] = centre - step;
            fill(point, model);
            point[parameter] = centre;
            for (var matrix = 0; matrix < matrices.Length; matrix++)
            {
                double[] high = above[matrix], low = matrices[matrix].Values;
                for (var cell = 0; cell < low.Length; cell++)
                {
                    if (high[cell] != low[cell])
                    {
                        slopes.Add((parameter, matrix, cell, (high[cell] - low[cell]) / (2 * step)));
                    }
                }
            }
        }
    }
}
