using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Regression;

internal static class LeastSquares
{
    /// <summary>Regresses a target on at least one regressor.</summary>
    /// <exception cref="CollinearityException">The message names the regressors concerned.</exception>
    public static RegressionFit Fit(double[] target, IReadOnlyList<Regressor> regressors) => Fit([target], regressors)[0];

    /// <summary>Regresses several targets on the same regressors, which are factorised once.</summary>
    /// <exception cref="CollinearityException">The message names the regressors concerned.</exception>
    public static IReadOnlyList<RegressionFit> Fit(IReadOnlyList<double[]> targets, IReadOnlyList<Regressor> regressors)
    {
        if (targets[0].Length < regressors.Count)
        {
            throw new CollinearityException(
                $"{targets[0].Length} observations cannot determine {regressors.Count} coefficients; drop regressors or lengthen the sample");
        }

        var space = ColumnSpace.Independent(regressors);
        var unscaled = Matrix<double>.Build.DenseOfArray(space.InverseGram());
        return [.. targets.Select(target => new RegressionFit(space.Solve(target), space.Residuals(target), unscaled))];
    }

    /// <summary>y − Xb for coefficients from any estimator.</summary>
    public static double[] Residuals(double[] target, IReadOnlyList<Regressor> regressors, double[] coefficients)
    {
        double[] residuals = [.. target];
        for (var column = 0; column < regressors.Count; column++)
        {
            TensorPrimitives.MultiplyAdd<double>(regressors[column].Values, -coefficients[column], residuals, residuals);
        }

        return residuals;
    }
}
