using System.Numerics.Tensors;
using Almanac.Numerics.Regression;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Almanac.Numerics.Statistics;

/// <summary>The augmented Dickey-Fuller test, whose null is a unit root.</summary>
internal static class DickeyFuller
{
    private const int Shortest = 12;

    // MacKinnon's (1994) response surfaces for the normal quantile of the asymptotic p-value.
    private static readonly Surface Level = new(-18.83, -1.61, 2.74, [2.1659, 1.4412, 0.038269], [1.7339, 0.93202, -0.12745, -0.010368]);
    private static readonly Surface Trend = new(-16.18, -2.89, 0.7, [3.2512, 1.6047, 0.049588], [2.5261, 0.61654, -0.37956, -0.060285]);

    /// <summary>With an intercept, and lagged changes chosen by AIC. Null if the series is too short or is fitted exactly.</summary>
    public static TestResult? Test(double[] values, bool trend)
    {
        if (values.Length < Shortest)
        {
            return null;
        }

        try
        {
            var lags = ChooseLags(values, trend);
            var (changes, regressors) = Regression(values, trend, lags);
            var fit = LeastSquares.Fit(changes, regressors);
            var level = trend ? 2 : 1;
            var statistic = fit.Coefficients[level] / fit.StdError(level);
            return fit.SumOfSquares > 1e-20 * TensorPrimitives.SumOfSquares<double>(changes)
                ? new(statistic, (trend ? Trend : Level).PValue(statistic)) { Lag = lags }
                : null;
        }
        catch (CollinearityException)
        {
            return null;
        }
    }

    // Up to Schwert's (1989) bound, but no more than a quarter of a short sample. Every order is judged on the same rows.
    private static int ChooseLags(double[] values, bool trend)
    {
        var most = Math.Min((int)Math.Ceiling(12 * Math.Pow(values.Length / 100.0, 0.25)), values.Length / 4);
        var (changes, regressors) = Regression(values, trend, most);
        var squares = ColumnSpace.SpannedBy(regressors).NestedSumsOfSquares(changes).Skip(trend ? 2 : 1).ToList();
        return Enumerable.Range(0, Math.Max(1, squares.Count)).MinBy(lags => (changes.Length * Math.Log(squares.ElementAtOrDefault(lags))) + (2 * lags));
    }

    private static (double[] Changes, List<Regressor> Regressors) Regression(double[] values, bool trend, int lags)
    {
        var rows = values.Length - 1 - lags;
        double[] Changes(int lag) => [.. Enumerable.Range(lags + 1 - lag, rows).Select(t => values[t] - values[t - 1])];
        var lagged = Enumerable.Range(1, lags).Select(lag => new Regressor("change", Changes(lag)));
        return (Changes(0), [.. Kpss.Deterministic(rows, trend), new("level", values[lags..^1]), .. lagged]);
    }

    private sealed record Surface(double Lowest, double Join, double Highest, double[] Small, double[] Large)
    {
        public double PValue(double statistic) =>
            statistic < Lowest ? 0 : statistic > Highest ? 1 : Normal.CDF(0, 1, Polynomial.Evaluate(statistic, statistic <= Join ? Small : Large));
    }
}
