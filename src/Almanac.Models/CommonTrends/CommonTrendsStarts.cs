using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Regression;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.CommonTrends;

/// <summary>
/// Starting values. The steps' correlations give those of the shocks, and regressions in levels the loadings of the later series,
/// which are consistent under cointegration (Fernández Macho, Harvey and Stock 1987, section 2.3).
/// </summary>
internal sealed class CommonTrendsStarts(CommonTrendsSystem system, Sketches sketches)
{
    private readonly int size = system.Names.Count;

    /// <summary>The starts share the steps' variance evenly, or give most of it to the trends, or to a persistent remainder.</summary>
    public IReadOnlyList<double[]> All()
    {
        var root = CorrelationRoot();
        double[] loadings = [.. Enumerable.Range(system.Trends, size - system.Trends).SelectMany(series => LevelCoefficients(series)
            ?? [.. Enumerable.Range(0, system.Trends).Select(trend => sketches.StepCorrelation(series, trend) / system.Trends)])];
        IEnumerable<double> Shocks(int rows, int rank, double scale) =>
            CommonTrendsSystem.Lower(rows, rank).Select(entry => scale * root[entry.Row, entry.Column]);
        double[] Start(double trendShare, double persistence) =>
        [
            .. loadings,
            .. Shocks(system.Trends, system.Trends, Math.Sqrt(trendShare)),
            .. Shocks(system.Trends, system.Slopes, 1 - trendShare),
            .. Shocks(size, size, Math.Sqrt(1 - trendShare)),
            .. system.Steps.Start(0.6 * trendShare),
            .. system.Remainder.Start(persistence),
        ];
        return [Start(0.5, 0.6), Start(0.9, 0), Start(0.15, 0.9)];
    }

    // Correlations over different stretches need not fit together, so they are shrunk until they do.
    private Matrix<double> CorrelationRoot()
    {
        var correlations = Matrix<double>.Build.Dense(size, size, sketches.StepCorrelation);
        for (var kept = 0.95; ; kept *= 0.8)
        {
            var triangle = Constraints.FreeCovariance(correlations.MapIndexed((i, j, entry) => i == j ? 1 : kept * entry).ToRowMajorArray(), size);
            var root = Matrix<double>.Build.Dense(size, size, (i, j) => j <= i ? triangle[Constraints.Triangle(i) + j] : 0);
            if (root.Diagonal().Minimum() > 0.1)
            {
                return root;
            }
        }
    }

    private double[]? LevelCoefficients(int series)
    {
        int[] involved = [.. Enumerable.Range(0, system.Trends), series];
        var periods = Enumerable.Range(0, sketches.Level(0).Length).Where(period => involved.All(one => !double.IsNaN(sketches.Level(one)[period]))).ToList();
        double[] Scaled(int one) => [.. periods.Select(period => sketches.Level(one)[period] / sketches.Scales[one])];
        try
        {
            var fit = LeastSquares.Fit(
                Scaled(series), [.. involved[..^1].Select(one => new Regressor(system.Names[one], Scaled(one))), Regressor.Intercept(periods.Count)]);
            return fit.Coefficients[..^1];
        }
        catch (CollinearityException)
        {
            return null;
        }
    }
}
