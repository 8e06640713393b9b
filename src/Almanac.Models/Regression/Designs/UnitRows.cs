using System.Numerics.Tensors;
using Almanac.Numerics.Regression;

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
    private UsualRange[] limits = [];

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

    /// <summary>The rows in which neither the target nor a regressor lies more than so many interquartile ranges from its median.</summary>
    public UnitRows WithoutOutliers(double ranges)
    {
        var columns = Enumerable.Range(0, Width).Select(Column).Append(Y).Select(values => (Values: values, Usual: UsualRange.Of(values, ranges))).ToList();
        int[] kept = [.. Enumerable.Range(0, Count).Where(row => columns.TrueForAll(column => column.Usual.Contains(column.Values[row])))];
        T[] Kept<T>(T[] values) => Array.ConvertAll(kept, row => values[row]);
        return new(
            Unit, Width, Kept(Times), [.. kept.SelectMany(row => Row(row).ToArray())], Kept(Y),
            [.. Instruments.Select(instrument => instrument with { Values = Kept(instrument.Values) })]);
    }

    /// <summary>Winsorises the columns from <paramref name="first"/> on. One without spread, such as a dummy, is left alone.</summary>
    public void Clip(int first, double ranges)
    {
        limits = [.. Enumerable.Range(0, Width).Select(column => column < first ? UsualRange.Unbounded : UsualRange.Of(Column(column), ranges))];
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
            row[column] = Math.Clamp(row[column], limits[column].Lowest, limits[column].Highest);
        }
    }
}
