using System.Numerics.Tensors;
using Almanac.Numerics.Regression;
using MathNet.Numerics.Statistics;

namespace Almanac.Models.Regression.Designs;

/// <summary>One unit's complete observations, oldest first.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="Width">The number of regressors.</param>
/// <param name="Times">The index of each row's period.</param>
/// <param name="X">The regressors, row by row.</param>
/// <param name="Y">The target.</param>
/// <param name="Instruments">The instruments that are not regressors.</param>
internal sealed record UnitRows(string Unit, int Width, int[] Times, double[] X, double[] Y, IReadOnlyList<Regressor> Instruments)
{
    private (double Low, double High)[] limits = [];

    public int Count => Y.Length;

    public Span<double> Row(int row) => X.AsSpan(row * Width, Width);

    public double[] Column(int column) => [.. Enumerable.Range(0, Count).Select(row => X[(row * Width) + column])];

    /// <summary>The residuals of the first rows, by default all.</summary>
    public double[] Residuals(double[] coefficients, int? rows = null)
    {
        var residuals = new double[rows ?? Count];
        for (var row = 0; row < residuals.Length; row++)
        {
            residuals[row] = Y[row] - TensorPrimitives.Dot<double>(Row(row), coefficients);
        }

        return residuals;
    }

    /// <summary>Winsorises the columns from <paramref name="first"/> on. One without spread, such as a dummy, is left alone.</summary>
    public void Clip(int first, double ranges)
    {
        limits = [.. Enumerable.Range(0, Width).Select(column =>
        {
            double[] sorted = [.. Column(column).Order()];
            double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
            var reach = ranges * (Quantile(0.75) - Quantile(0.25));
            return column >= first && reach > 0 ? (Quantile(0.5) - reach, Quantile(0.5) + reach) : (double.NegativeInfinity, double.PositiveInfinity);
        })];
        for (var row = 0; row < Count; row++)
        {
            Limit(Row(row));
        }
    }

    /// <summary>Holds a row of regressors within the limits that the estimation used.</summary>
    public void Limit(Span<double> row)
    {
        for (var column = 0; column < limits.Length; column++)
        {
            row[column] = Math.Clamp(row[column], limits[column].Low, limits[column].High);
        }
    }
}
