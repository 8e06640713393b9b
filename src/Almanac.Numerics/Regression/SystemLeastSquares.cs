using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Regression;

/// <summary>One equation of a system. All equations cover the same periods.</summary>
internal sealed record RegressionEquation(string Name, double[] Target, IReadOnlyList<Regressor> Regressors);

/// <summary>The estimates of a system.</summary>
/// <param name="Coefficients">For each equation, in the order of its regressors.</param>
/// <param name="Residuals">For each equation, at those coefficients.</param>
/// <param name="Covariance">Of all coefficients, equation after equation.</param>
/// <param name="ErrorCovariance">The Σ = E'E/T of the first step, by which the equations were weighted.</param>
internal sealed record SystemFit(double[][] Coefficients, double[][] Residuals, Matrix<double> Covariance, Matrix<double> ErrorCovariance);

/// <summary>One-step feasible GLS for equations with correlated errors. Both methods throw <see cref="CollinearityException"/>.</summary>
internal static class SystemLeastSquares
{
    /// <summary>Seemingly unrelated regressions (Zellner 1962).</summary>
    public static SystemFit Sur(IReadOnlyList<RegressionEquation> equations) => Weighted(
        equations,
        [.. equations.Select(equation => equation.Regressors)],
        [.. equations.Select(equation => LeastSquares.Fit(equation.Target, equation.Regressors).Residuals)]);

    /// <summary>Three-stage least squares (Zellner and Theil 1962).</summary>
    public static SystemFit ThreeStage(IReadOnlyList<RegressionEquation> equations, IReadOnlyList<Regressor> instruments)
    {
        double[][] residuals = [.. equations.Select(equation => new KClass(equation.Target, equation.Regressors, instruments).TwoStage().Residuals)];
        var space = ColumnSpace.SpannedBy(instruments);
        return Weighted(equations, [.. equations.Select(equation => KClass.Instrumented(equation.Regressors, space))], residuals);
    }

    private static SystemFit Weighted(IReadOnlyList<RegressionEquation> equations, IReadOnlyList<Regressor>[] designs, double[][] residuals)
    {
        var periods = residuals[0].Length;
        if (ColumnSpace.SpannedBy(residuals.Select(one => new Regressor("", one))).Rank < equations.Count)
        {
            throw new CollinearityException(
                $"the errors of {equations.Count} equations over {periods} periods have a singular covariance; " +
                "make an exact equation an identity, or estimate one by one");
        }

        var sigma = Matrix<double>.Build.Dense(equations.Count, equations.Count, (i, j) => TensorPrimitives.Dot<double>(residuals[i], residuals[j]) / periods);
        var precision = sigma.Inverse();
        var columns = designs.SelectMany((design, equation) => design.Select(regressor => (Equation: equation, regressor.Values))).ToList();
        var normal = Matrix<double>.Build.Dense(columns.Count, columns.Count, (i, j) =>
            precision[columns[i].Equation, columns[j].Equation] * TensorPrimitives.Dot<double>(columns[i].Values, columns[j].Values));
        var moments = Vector<double>.Build.Dense(columns.Count, i =>
            equations.Select((other, j) => precision[columns[i].Equation, j] * TensorPrimitives.Dot<double>(columns[i].Values, other.Target)).Sum());
        var factor = normal.Cholesky();
        var stacked = factor.Solve(moments);
        double[][] coefficients = [.. equations.Select((_, equation) => stacked.Where((_, column) => columns[column].Equation == equation).ToArray())];
        return new(
            coefficients,
            [.. equations.Select((equation, index) => LeastSquares.Residuals(equation.Target, equation.Regressors, coefficients[index]))],
            factor.Solve(Matrix<double>.Build.DenseIdentity(columns.Count)),
            sigma);
    }
}
