using System.Numerics.Tensors;
using Almanac.Numerics.Regression;
using MathNet.Numerics.Distributions;

namespace Almanac.Numerics.Statistics;

/// <summary>Tests that residuals are Gaussian white noise. Each is null if they are too few or do not vary.</summary>
internal static class ResidualTests
{
    private const int Fewest = 8;

    /// <summary>Ljung and Box (1978), giving up a degree of freedom for each ARMA parameter.</summary>
    public static TestResult? LjungBox(double[] residuals, int lags, int armaParameters = 0)
    {
        if (lags <= armaParameters || residuals.Length < 2 * lags || Centred(residuals) is not { } centred)
        {
            return null;
        }

        var (n, squares) = (centred.Length, TensorPrimitives.SumOfSquares<double>(centred));
        var sum = Enumerable.Range(1, lags).Sum(lag =>
            Math.Pow(TensorPrimitives.Dot<double>(centred.AsSpan(lag), centred.AsSpan(0, n - lag)) / squares, 2) / (n - lag));
        return TestResult.ChiSquared(n * (n + 2.0) * sum, lags - armaParameters) with { Lag = lags };
    }

    /// <summary>Jarque and Bera (1980), from skewness and kurtosis.</summary>
    public static TestResult? JarqueBera(double[] residuals)
    {
        if (Centred(residuals) is not { } centred)
        {
            return null;
        }

        var sd = Math.Sqrt(centred.Average(value => value * value));
        double skewness = centred.Average(value => Math.Pow(value / sd, 3)), excess = centred.Average(value => Math.Pow(value / sd, 4)) - 3;
        return TestResult.ChiSquared(centred.Length / 6.0 * ((skewness * skewness) + (excess * excess / 4)), 2);
    }

    /// <summary>The last third's sum of squares over the first third's, as a two-sided F test.</summary>
    public static TestResult? VarianceBreak(double[] residuals)
    {
        var third = (int)Math.Round(residuals.Length / 3.0);
        var ratio = TensorPrimitives.SumOfSquares<double>(residuals.AsSpan(^third)) / TensorPrimitives.SumOfSquares<double>(residuals.AsSpan(0, third));
        return residuals.Length >= Fewest && ratio > 0 && double.IsFinite(ratio)
            ? new(ratio, Math.Min(1, 2 * FisherSnedecor.CDF(third, third, Math.Min(ratio, 1 / ratio)))) { Freedom = third }
            : null;
    }

    /// <summary>Engle's (1982) test for clustered variance: n R² of the squares on their lags.</summary>
    public static TestResult? Arch(double[] residuals, int lags)
    {
        double[] squares = [.. residuals.Select(value => value * value)];
        if (squares.Length < 4 * lags || Centred(squares[lags..]) is not { } target)
        {
            return null;
        }

        var space = ColumnSpace.SpannedBy(
            [Regressor.Intercept(target.Length), .. Enumerable.Range(1, lags).Select(lag => new Regressor("square", squares[(lags - lag)..^lag]))]);
        var explained = 1 - (TensorPrimitives.SumOfSquares<double>(space.Residuals(target)) / TensorPrimitives.SumOfSquares<double>(target));
        return TestResult.ChiSquared(target.Length * explained, lags) with { Lag = lags };
    }

    private static double[]? Centred(double[] values)
    {
        if (values.Length < Fewest)
        {
            return null;
        }

        var centred = new double[values.Length];
        TensorPrimitives.Subtract(values, values.Average(), centred);
        return TensorPrimitives.Norm<double>(centred) > 1e-12 * TensorPrimitives.Norm<double>(values) ? centred : null;
    }
}
