using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Optimisation;

/// <summary>Standard errors of maximum-likelihood estimates, from the Hessian and the delta method.</summary>
internal static class StandardErrors
{
    private const double Step = 1e-4;

    // An eigenvalue of the information, scaled to a unit diagonal, below which the likelihood counts as flat.
    private const double Flat = 1e-7;

    /// <summary>
    /// The standard error of each quantity that <paramref name="report"/> computes from the parameters. It is null for one that the
    /// parameters do not move, and for one that moves in a direction in which the likelihood does not curve down.
    /// </summary>
    public static double?[] Of(IObjective objective, double[] point, Func<double[], double[]> report, CancellationToken cancellation = default)
    {
        var count = report(point).Length;
        if (point.Length == 0 || count == 0 || Information(objective, point, cancellation) is not { } information)
        {
            return new double?[count];
        }

        var scales = information.Diagonal().Map(curvature => 1 / Math.Sqrt(Math.Max(Math.Abs(curvature), 1e-8)), Zeros.Include);
        var spectrum = information.MapIndexed((i, j, entry) => entry * scales[i] * scales[j]).Evd(Symmetricity.Symmetric);
        var slopes = Differentiate(point, report).MapIndexed((_, j, slope) => slope * scales[j]) * spectrum.EigenVectors;
        var curvatures = spectrum.EigenValues.Select(eigenvalue => eigenvalue.Real).ToArray();
        return [.. slopes.EnumerateRows().Select(row =>
        {
            var variance = row.Select((slope, k) => curvatures[k] > Flat ? slope * slope / curvatures[k] : 0).Sum();
            var unidentified = row.Select((slope, k) => curvatures[k] > Flat ? 0 : slope * slope).Sum();
            return variance > 0 && double.IsFinite(variance) && unidentified <= 1e-6 * row.DotProduct(row) ? Math.Sqrt(variance) : (double?)null;
        })];
    }

    // Minus the Hessian, by differences of the gradient; null if the objective does not exist all round the point.
    private static Matrix<double>? Information(IObjective objective, double[] point, CancellationToken cancellation)
    {
        var hessian = Differentiate(point, moved =>
        {
            cancellation.ThrowIfCancellationRequested();
            var gradient = new double[point.Length];
            return double.IsFinite(objective.Gradient(moved, gradient)) ? gradient : [.. gradient.Select(_ => double.NaN)];
        });
        return hessian.ForAll(double.IsFinite) ? -0.5 * (hessian + hessian.Transpose()) : null;
    }

    private static Matrix<double> Differentiate(double[] point, Func<double[], double[]> function) =>
        Matrix<double>.Build.DenseOfColumnArrays(point.Select((centre, parameter) =>
        {
            var step = Step * Math.Max(0.1, Math.Abs(centre));
            double[] above = [.. point], below = [.. point];
            (above[parameter], below[parameter]) = (centre + step, centre - step);
            return function(above).Zip(function(below), (high, low) => (high - low) / (2 * step)).ToArray();
        }));
}
