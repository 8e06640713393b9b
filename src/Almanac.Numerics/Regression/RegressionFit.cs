using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Regression;

/// <summary>The estimates of one equation.</summary>
/// <param name="Coefficients">In the order of the regressors.</param>
/// <param name="Residuals">y − Xb, with the regressors as observed even where they were instrumented.</param>
/// <param name="Unscaled">The coefficients' covariance over the error variance: (X'X)⁻¹ for least squares.</param>
internal sealed record RegressionFit(double[] Coefficients, double[] Residuals, Matrix<double> Unscaled)
{
    public int Freedom => Residuals.Length - Coefficients.Length;

    public double SumOfSquares => TensorPrimitives.SumOfSquares<double>(Residuals);

    /// <summary>s², with divisor n − k.</summary>
    public double Variance => SumOfSquares / Freedom;

    public Matrix<double> Covariance => Unscaled * Variance;

    public double StdError(int coefficient) => Math.Sqrt(Variance * Unscaled[coefficient, coefficient]);
}
