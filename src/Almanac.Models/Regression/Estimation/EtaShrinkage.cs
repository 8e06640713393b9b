using System.Numerics.Tensors;
using Almanac.Models.Regression.Designs;

namespace Almanac.Models.Regression.Estimation;

/// <summary>Forecasts drawn towards the mean of all units' forecasts (Zellner and Palm 2004, ch. 14).</summary>
internal static class EtaShrinkage
{
    /// <summary>
    /// Gives each unit the uncertainty of its shrunk forecast: the error variance changes as the in-sample residuals do when the
    /// fitted values are shrunk alike, and only 1 − η of its own coefficients count as estimated.
    /// </summary>
    public static UnitEstimate[] Reassess(Design design, UnitEstimate[] estimates, double eta)
    {
        double[][] residuals = [.. design.Units.Zip(estimates, (rows, estimate) => estimate.Problem is null ? rows.Residuals(estimate.Coefficients) : [])];
        Dictionary<int, (double Sum, int Count)> fitted = [];
        foreach (var (rows, errors) in design.Units.Zip(residuals))
        {
            for (var row = 0; row < errors.Length; row++)
            {
                var (sum, count) = fitted.GetValueOrDefault(rows.Times[row]);
                fitted[rows.Times[row]] = (sum + rows.Y[row] - errors[row], count + 1);
            }
        }

        // With one unit the mean is its own forecast, and nothing changes.
        var away = eta * (1 - (1.0 / Math.Max(1, residuals.Count(errors => errors.Length > 0))));
        return [.. estimates.Select((estimate, unit) => estimate.With(given =>
        {
            var (rows, errors) = (design.Units[unit], residuals[unit]);
            var before = TensorPrimitives.SumOfSquares<double>(errors);
            var after = errors.Select((error, row) => double.Lerp(error, rows.Y[row] - (fitted[rows.Times[row]].Sum / fitted[rows.Times[row]].Count), eta))
                .Sum(error => error * error);
            var freed = away * given.Parameters;
            var ratio = before > 0 && rows.Count > given.Parameters
                ? after / before * (rows.Count - given.Parameters) / (rows.Count - given.Parameters + freed)
                : 1;
            return new(
                ratio * given.Variance, Math.Round(given.Freedom + freed), given.Parameters - freed,
                    Array.ConvertAll(given.Covariance, cell => cell * ratio * (1 - away)))
            {
                Scatter = given.Scatter,
            };
        }))];
    }
}
