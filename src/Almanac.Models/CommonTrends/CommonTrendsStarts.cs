using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Regression;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.CommonTrends;

/// <summary>
/// Starting values. The steps' correlations give the loadings of the series that define the trends, and regressions in levels those
/// of the others, which are consistent under cointegration (Fernández Macho, Harvey and Stock 1987, section 2.3).
/// </summary>
internal sealed class CommonTrendsStarts(CommonTrendsSystem system, Sketches sketches)
{
    private readonly int size = system.Names.Count;

    /// <summary>The starts share the steps' variance evenly, or give most of it to the trends, or to a persistent remainder.</summary>
    public IReadOnlyList<double[]> All()
    {
        var root = CorrelationRoot();
        var loadings = Matrix<double>.Build.Dense(size, system.Trends, (series, trend) => root[series, trend] / root[trend, trend]);
        var defining = loadings.SubMatrix(0, system.Trends, 0, system.Trends);
        for (var series = system.Trends; series < size; series++)
        {
            loadings.SetRow(series, LevelCoefficients(series) is { } coefficients ? coefficients * defining : loadings.Row(series));
        }

        return [Start(root, loadings, 0.5, 0.6), Start(root, loadings, 0.9, 0), Start(root, loadings, 0.15, 0.9)];
    }

    private double[] Start(Matrix<double> root, Matrix<double> loadings, double trendShare, double persistence) =>
    [
        .. Enumerable.Range(0, system.Trends).Select(trend => Math.Sqrt(trendShare) * root[trend, trend]),
        .. system.FreeLoadings.Select(entry => loadings[entry.Series, entry.Trend]),
        .. system.FreeSlopeLoadings.Select(entry => root[entry.Trend, entry.Slope] * (1 - trendShare)),
        .. system.Steps.Start(0.6 * trendShare),
        .. system.Remainder.Start(persistence),
        .. Enumerable.Range(0, size).SelectMany(row => root.Row(row).Take(row + 1)).Select(entry => Math.Sqrt(1 - trendShare) * entry),
    ];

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

    private Vector<double>? LevelCoefficients(int series)
    {
        int[] involved = [.. Enumerable.Range(0, system.Trends), series];
        var periods = Enumerable.Range(0, sketches.Level(0).Length).Where(period => involved.All(one => !double.IsNaN(sketches.Level(one)[period]))).ToList();
        double[] Scaled(int one) => [.. periods.Select(period => sketches.Level(one)[period] / sketches.Scales[one])];
        try
        {
            var fit = LeastSquares.Fit(Scaled(series), [.. involved[..^1].Select(one => new Regressor(system.Names[one], Scaled(one))), Regressor.Intercept(periods.Count)]);
            return Vector<double>.Build.Dense(fit.Coefficients[..^1]);
        }
        catch (CollinearityException)
        {
            return null;
        }
    }
}
