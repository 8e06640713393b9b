using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.VectorAutoregression;

/// <summary>What any of the estimators gives. Its rows have no unit yet.</summary>
/// <param name="System">In the form of a VARMA model of the data as they were passed.</param>
/// <param name="Fit">How the estimation went.</param>
/// <param name="Details">The parameters, residuals and tests, computed on demand.</param>
/// <param name="Repeat">The same model, with its orders and rank kept, as estimated on other data.</param>
internal sealed record VarEstimate(DynamicSystem System, Fit Fit, Func<ModelResult> Details, Func<VarData, DynamicSystem> Repeat)
{
    /// <summary>
    /// For a step size, the systems that lie that many standard errors away along each independent direction of the estimates. Null
    /// unless they are least squares.
    /// </summary>
    public Func<double, IEnumerable<DynamicSystem>>? Perturbed { get; init; }

    /// <summary>The lag matrices in rows of coefficients that are ordered as <see cref="VarData.Lags"/>, from a column on.</summary>
    public static Matrix<double>[] Matrices(IReadOnlyList<double[]> rows, int lags, int first = 0) => [.. Enumerable.Range(0, lags).Select(lag =>
        Matrix<double>.Build.Dense(rows.Count, rows.Count, (row, column) => rows[row][first + (lag * rows.Count) + column]))];

    public static Fit Closed(IReadOnlyList<double[]> residuals, int coefficients, string message) => new(Panel.NoUnit, FitStatus.Converged)
    {
        LogLikelihood = ErrorCovariance.LogLikelihood(residuals),
        ParameterCount = coefficients + (residuals.Count * (residuals.Count + 1) / 2),
        Observations = residuals[0].Length,
        Message = message,
    };

    public static Residuals[] ResidualRows(IReadOnlyList<string> names, IEnumerable<double[]> residuals, int ownTerms) =>
        [.. names.Zip(residuals, (name, values) => new Residuals(name, Panel.NoUnit, values, ownTerms))];
}
