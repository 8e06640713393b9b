using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Numerics.Regression;
using Almanac.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.VectorAutoregression;

/// <summary>The unrestricted VAR (Lütkepohl 2005, chapters 3 and 4).</summary>
internal static class LeastSquaresVar
{
    public static VarEstimate Fit(VarData data, int lags, bool intercept)
    {
        var rows = data.Rows(lags, (data.Size * (lags + 1)) + 2);
        var regressors = Regressors(data, rows, lags, intercept);
        var fits = Regress(data.Targets(rows), regressors);
        double[][] residuals = [.. fits.Select(fit => fit.Residuals)], coefficients = [.. fits.Select(fit => fit.Coefficients)];
        var covariance = ErrorCovariance.Of(residuals, _ => rows.Length - regressors.Length);
        DynamicSystem Build(IReadOnlyList<double[]> weights, Matrix<double> shocks) =>
            DynamicSystem.Varma(VarEstimate.Matrices(weights, lags, intercept ? 1 : 0), [], [.. weights.Select(row => intercept ? row[0] : 0)], shocks);
        return new(
            Build(coefficients, covariance),
            VarEstimate.Closed(residuals, data.Size * regressors.Length, $"VAR({lags})"),
            () => new()
            {
                Parameters = [.. Rows(data.Names, regressors, fits), .. ErrorCovariance.Rows(Panel.NoUnit, data.Names, covariance, rows.Length)],
                Residuals = VarEstimate.ResidualRows(data.Names, residuals, lags),
            },
            other => Fit(other, lags, intercept).System)
        {
            Perturbed = lags == 0 ? null : step =>
                ShiftCoefficients(coefficients, fits[0].Unscaled, covariance, step).Select(weights => Build(weights, covariance))
                .Concat(ShiftCovariance(covariance, step / Math.Sqrt(rows.Length)).Select(shocks => Build(coefficients, shocks))),
        };
    }

    /// <summary>The order from 1 up that minimises the criterion, with every candidate on the same periods.</summary>
    public static int ChooseOrder(VarData data, VarOrder order, bool intercept, int season)
    {
        var most = order.Max ?? Math.Clamp(2 * season, 4, 12);
        while (most > 1 && data.Rows(most).Length < 2 * ((data.Size * (most + 1)) + 1))
        {
            most--;
        }

        var rows = data.Rows(most, (data.Size * (most + 1)) + 2);
        var targets = data.Targets(rows);
        return Enumerable.Range(1, most).MinBy(lags =>
        {
            var regressors = Regressors(data, rows, lags, intercept);
            var space = ColumnSpace.SpannedBy(regressors);
            return ErrorCovariance.LogLikelihood([.. targets.Select(space.Residuals)]) is { } value
                ? order.Criterion.Of(value, regressors.Length, rows.Length, data.Size)
                : double.PositiveInfinity;
        });
    }

    /// <summary>Like <see cref="LeastSquares"/>, and also for a random walk, which has no regressor.</summary>
    public static IReadOnlyList<RegressionFit> Regress(double[][] targets, Regressor[] regressors) =>
        regressors.Length > 0
            ? LeastSquares.Fit(targets, regressors)
            : [.. targets.Select(target => new RegressionFit([], target, Matrix<double>.Build.Dense(0, 0)))];

    public static IEnumerable<Parameter> Rows(IReadOnlyList<string> names, Regressor[] regressors, IReadOnlyList<RegressionFit> fits) =>
        names.Zip(fits).SelectMany(equation => regressors.Select((regressor, index) =>
            new Parameter(Panel.NoUnit, $"{equation.First}.{regressor.Name}", equation.Second.Coefficients[index], equation.Second.StdError(index))));

    private static Regressor[] Regressors(VarData data, int[] rows, int lags, bool intercept) =>
        intercept ? [Regressor.Intercept(rows.Length), .. data.Lags(rows, lags)] : data.Lags(rows, lags);

    // The coefficients' covariance is Σ ⊗ (X'X)⁻¹, whose root is the product of the two roots.
    private static IEnumerable<double[][]> ShiftCoefficients(double[][] coefficients, Matrix<double> unscaled, Matrix<double> covariance, double step) =>
        from across in ErrorCovariance.Root(covariance).ToColumnArrays()
        from along in ErrorCovariance.Root(unscaled).ToColumnArrays()
        select coefficients.Select((row, equation) => row.Zip(along, (value, shift) => value + (step * across[equation] * shift)).ToArray()).ToArray();

    // The sample covariance of whitened errors has independent entries, of variance 2/T on the diagonal and 1/T off it.
    private static IEnumerable<Matrix<double>> ShiftCovariance(Matrix<double> covariance, double step)
    {
        var root = ErrorCovariance.Root(covariance).EnumerateColumns().ToList();
        return root.SelectMany((one, first) => root.Skip(first).Select((other, offset) =>
            covariance + ((offset == 0 ? step / Math.Sqrt(2) : step) * (one.OuterProduct(other) + other.OuterProduct(one)))));
    }
}
