using System.Numerics.Tensors;
using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;

namespace Almanac.Models.Factors.Estimation;

/// <summary>
/// A trending series' mean depends on the years that it covers. Demeaned, one that starts late would stand apart from the common trend
/// by a constant that the model has no term for. So each is centred on its intercept in a regression on the panel's leading components,
/// which for series that all cover the same periods is their mean.
/// </summary>
internal static class TrendCentring
{
    private const int MostRounds = 200;

    public static FactorPanel Apply(FactorPanel panel, EstimationSample sample, int trends)
    {
        var count = Math.Min(trends, panel.Indicators.Count - 1);
        if (count <= 0)
        {
            return panel;
        }

        // The components are only as good as the centring, so the two are refined in turn.
        var series = Array.ConvertAll(PrincipalComponents.Spread(panel.Excluding(sample)), values => values.ToArray());
        var shifts = new double[series.Length];
        for (var (round, largest) = (0, 1.0); round < MostRounds && largest > 1e-5; round++)
        {
            var components = new PrincipalComponents(series);
            double[][] regressors = [[.. series[0].Select(_ => 1.0)], .. Enumerable.Range(0, count)
                .Select(_ => components.Extract([.. Enumerable.Range(0, series.Length)], isTrend: true))];
            largest = 0;
            foreach (var (index, values) in series.Index())
            {
                var (intercept, size) = Intercept(values, regressors);
                (shifts[index], largest) = (shifts[index] + intercept, Math.Max(largest, Math.Abs(intercept) / size));
                TensorPrimitives.Subtract(values, intercept, values);
            }
        }

        return panel.Holding([.. panel.Indicators.Select((one, index) => one with { Scaling = one.Scaling with { Mean = one.Scaling.Undo(shifts[index]) } })]);
    }

    // With the series' root mean square, to judge it by.
    private static (double Intercept, double Size) Intercept(double[] values, double[][] regressors)
    {
        var size = regressors.Length;
        var (moments, crossMoments, squares) = (new double[size * size], new double[size], 0.0);
        for (var period = 0; period < values.Length; period++)
        {
            for (var row = 0; row < size && !double.IsNaN(values[period]); row++)
            {
                crossMoments[row] += regressors[row][period] * values[period];
                squares += row == 0 ? values[period] * values[period] : 0;
                for (var column = 0; column <= row; column++)
                {
                    moments[(row * size) + column] += regressors[row][period] * regressors[column][period];
                }
            }
        }

        var rootMeanSquare = Math.Sqrt(squares / moments[0]);
        return (Information.Solve(moments, crossMoments)[0], rootMeanSquare);
    }
}
