using System.Numerics.Tensors;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Regression;
using Almanac.Series;

namespace Almanac.Models;

/// <summary>How the forecast errors of separately modelled series move together, judged by the residuals of a first-order autoregression of each.</summary>
internal static class Comovement
{
    private const int LeastObservations = 5;

    /// <summary>
    /// For each series a vector of length 1, such that the dot product of two is their correlation. Unlike a matrix of pairwise
    /// correlations this is valid for any gaps and any number of series. A series too short to judge is independent of the rest.
    /// </summary>
    public static double[][] Directions(IReadOnlyList<TimeSeries> series, EstimationSample sample)
    {
        var observed = series.Where(one => !one.IsEmpty).ToList();
        var first = observed.Count == 0 ? default : sample.First(observed.Min(one => one.Start));
        var span = observed.Count == 0 ? 0 : Math.Max(0, observed.Max(one => one.End) - first + 1);
        Period[] periods = [.. Enumerable.Range(0, span).Select(offset => first + offset).Where(period => !sample.Excludes(period))];
        double[]?[] residuals = [.. series.Select(one => Residuals(one, periods))];
        var (width, spare) = (periods.Length + residuals.Count(one => one is null), periods.Length);
        return Shortened(Array.ConvertAll(residuals, one =>
        {
            var direction = new double[width];
            if (one is null)
            {
                direction[spare++] = 1;
            }
            else
            {
                TensorPrimitives.Divide<double>(one, TensorPrimitives.Norm<double>(one), direction);
            }

            return direction;
        }));
    }

    // With fewer series than periods, the rows of the correlation matrix's Cholesky factor say the same in fewer numbers.
    private static double[][] Shortened(double[][] directions)
    {
        var count = directions.Length;
        var factor = count < directions[0].Length
            ? Constraints.FreeCovariance([.. directions.SelectMany(row => directions.Select(column => TensorPrimitives.Dot<double>(row, column)))], count)
            : null;
        return factor is null ? directions
            : [.. directions.Select((_, row) =>
                (double[])[.. factor[Constraints.Triangle(row)..Constraints.Triangle(row + 1)], .. new double[count - row - 1]])];
    }

    private static double[]? Residuals(TimeSeries series, Period[] periods)
    {
        Period[] used = [.. periods.Where(period => !double.IsNaN(series[period] + series[period - 1]))];
        if (used.Length < LeastObservations)
        {
            return null;
        }

        var space = ColumnSpace.SpannedBy([Regressor.Intercept(used.Length), new("lag", Array.ConvertAll(used, period => series[period - 1]))]);
        var residuals = used.Zip(space.Residuals(Array.ConvertAll(used, period => series[period]))).ToDictionary();
        return residuals.Values.Any(residual => residual * residual > 0) ? Array.ConvertAll(periods, residuals.GetValueOrDefault) : null;
    }
}
