using System.Numerics.Tensors;
using Almanac.Numerics.Regression;
using MathNet.Numerics.RootFinding;

namespace Almanac.Numerics.Statistics;

/// <summary>Kwiatkowski, Phillips, Schmidt and Shin's (1992) test, whose null is stationarity round a level or a trend.</summary>
internal static class Kpss
{
    private const int Shortest = 8;
    private const int Arcs = 12;
    private const int Nodes = 48;

    // The zeros of the limit's Fredholm determinant, as square roots: kπ round a level; 2kπ and twice the roots of tan x = x round a trend.
    private static readonly double[] LevelZeros = [.. Enumerable.Range(1, 2 * Arcs).Select(k => k * Math.PI)];
    private static readonly double[] TrendZeros = [.. Enumerable.Range(1, Arcs).SelectMany(k => new[]
    {
        2 * k * Math.PI,
        2 * Brent.FindRoot(x => Math.Sin(x) - (x * Math.Cos(x)), k * Math.PI, (k + 0.5) * Math.PI, 1e-13),
    })];

    /// <summary>Null if the series is too short or has no variation. Unless lags are given, Hobijn, Franses and Ooms's (2004) rule picks them.</summary>
    public static TestResult? Test(double[] values, bool trend, int? lags = null)
    {
        var n = values.Length;
        if (n < Shortest)
        {
            return null;
        }

        var residuals = ColumnSpace.SpannedBy(Deterministic(n, trend)).Residuals(values);
        if (TensorPrimitives.Norm<double>(residuals) <= 1e-12 * TensorPrimitives.Norm<double>(values))
        {
            return null;
        }

        var lag = Math.Min(lags ?? Bandwidth(residuals), n - 1);
        var longRun = Products(residuals, 0) + (2 * Enumerable.Range(1, lag).Sum(k => Products(residuals, k) * (1 - (k / (lag + 1.0)))));
        double sum = 0, squares = 0;
        foreach (var residual in residuals)
        {
            sum += residual;
            squares += sum * sum;
        }

        var statistic = squares / (n * longRun);
        return new(statistic, PValue(statistic, trend)) { Lag = lag };
    }

    /// <summary>The limit's upper tail by Smirnov's formula, so that p-values are not confined to the paper's table.</summary>
    public static double PValue(double statistic, bool trend)
    {
        if (statistic < 0.005)
        {
            return 1;
        }

        var zeros = trend ? TrendZeros : LevelZeros;
        var tail = 0.0;
        for (var arc = 0; arc < Arcs; arc++)
        {
            // The cosine substitution removes the inverse square roots at both ends of an arc.
            double middle = (zeros[2 * arc] + zeros[(2 * arc) + 1]) / 2, half = zeros[(2 * arc) + 1] - middle;
            for (var node = 0; node < Nodes; node++)
            {
                var (sine, cosine) = Math.SinCos(Math.PI * (node + 0.5) / Nodes);
                var s = middle + (half * cosine);
                var determinant = trend ? 12 * (2 - (s * Math.Sin(s)) - (2 * Math.Cos(s))) / Math.Pow(s, 4) : Math.Sin(s) / s;
                tail += (arc % 2 == 0 ? 2 : -2) * half * sine * Math.Exp(-statistic * s * s / 2) / (s * Math.Sqrt(Math.Abs(determinant)) * Nodes);
            }
        }

        return Math.Clamp(tail, 0, 1);
    }

    internal static List<Regressor> Deterministic(int rows, bool trend) =>
        trend ? [Regressor.Intercept(rows), new("trend", [.. Enumerable.Range(1, rows).Select(row => (double)row)])] : [Regressor.Intercept(rows)];

    private static double Products(double[] values, int lag) => TensorPrimitives.Dot<double>(values.AsSpan(lag), values.AsSpan(0, values.Length - lag));

    private static int Bandwidth(double[] residuals)
    {
        double level = Products(residuals, 0), slope = 0;
        for (var lag = 1; lag <= (int)Math.Pow(residuals.Length, 2.0 / 9); lag++)
        {
            level += 2 * Products(residuals, lag);
            slope += 2 * lag * Products(residuals, lag);
        }

        return (int)(1.1447 * Math.Cbrt(slope * slope / (level * level) * residuals.Length));
    }
}
