using System.Numerics.Tensors;
using Almanac.Models.Results;
using Almanac.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Dynamics;

/// <summary>The errors of several equations, as a multivariate normal sample.</summary>
internal static class ErrorCovariance
{
    /// <summary>Cross products over the geometric mean of each pair's degrees of freedom.</summary>
    public static Matrix<double> Of(IReadOnlyList<double[]> errors, Func<int, double> freedom) =>
        Matrix<double>.Build.Dense(errors.Count, errors.Count, (i, j) =>
            TensorPrimitives.Dot<double>(errors[i], errors[j]) / Math.Sqrt(freedom(i) * freedom(j)));

    /// <summary>The lower triangular factor of a covariance, which may be singular.</summary>
    public static Matrix<double> Root(Matrix<double> covariance)
    {
        var triangle = Constraints.FreeCovariance(covariance.ToRowMajorArray(), covariance.RowCount);
        return Matrix<double>.Build.Dense(covariance.RowCount, covariance.RowCount, (i, j) => j <= i ? triangle[Constraints.Triangle(i) + j] : 0);
    }

    /// <summary>The log-likelihood at the likeliest covariance; null if that is singular.</summary>
    public static double? LogLikelihood(IReadOnlyList<double[]> errors)
    {
        var periods = errors[0].Length;
        var covariance = Of(errors, _ => periods);
        var pivots = Root(covariance).Diagonal();
        return pivots.Select((pivot, index) => pivot * pivot > 1e-13 * covariance[index, index]).All(isClear => isClear)
            ? -periods * pivots.Sum(pivot => Math.Log(pivot) + ((1 + Math.Log(2 * Math.PI)) / 2))
            : null;
    }

    /// <summary>The variances and covariances, with the standard errors of a normal sample of that many periods.</summary>
    public static IEnumerable<Parameter> Rows(string unit, IReadOnlyList<string> names, Matrix<double> covariance, int periods) =>
        from row in Enumerable.Range(0, covariance.RowCount)
        from column in Enumerable.Range(row, covariance.RowCount - row)
        let variance = ((covariance[row, row] * covariance[column, column]) + (covariance[row, column] * covariance[row, column])) / periods
        let name = row == column ? $"{names[row]}.variance" : $"covariance.{names[row]}.{names[column]}"
        select new Parameter(unit, name, covariance[row, column], Math.Sqrt(variance));
}
