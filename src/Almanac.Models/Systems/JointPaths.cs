using Almanac.Numerics.StateSpace;

namespace Almanac.Models.Systems;

/// <summary>
/// Jointly normal paths of several series. Each value is a mean followed by its loadings on independent standard normal draws. In this
/// square-root form, identities, which make the covariance singular, need no special care.
/// </summary>
internal sealed class JointPaths(int count, int periods, int width)
{
    // Loadings that conditioning shrinks by this much are rounding error.
    private const double Exhausted = 1e-9;

    public double[][] Series { get; } = [.. Enumerable.Range(0, count).Select(_ => new double[periods * width])];

    /// <summary>The numbers for each value.</summary>
    public int Width => width;

    public ref double Mean(int series, int period) => ref Series[series][period * width];

    public Span<double> Loadings(int series, int period) => Series[series].AsSpan((period * width) + 1, width - 1);

    public double Covariance(int series, int period, int other) => Vectors.Dot(Loadings(series, period), Loadings(series, other));

    /// <summary>Conditions every value on one of them, as a smoother would. False, and no change, if that one is already certain to differ.</summary>
    public bool Condition(int series, int period, double value)
    {
        var (variance, surprise) = (Covariance(series, period, period), value - Mean(series, period));
        if (variance == 0)
        {
            return Math.Abs(surprise) <= 1e-6 * (1 + Math.Abs(value));
        }

        var direction = Loadings(series, period).ToArray();
        for (var cell = 0; cell < count * periods; cell++)
        {
            var (other, when) = Math.DivRem(cell, periods);
            var (slope, before) = (Vectors.Dot(Loadings(other, when), direction) / variance, Covariance(other, when, when));
            Mean(other, when) += slope * surprise;
            Vectors.Add(Loadings(other, when), -slope, direction);
            if (Covariance(other, when, when) < Exhausted * Exhausted * before)
            {
                Loadings(other, when).Clear();
            }
        }

        Mean(series, period) = value;
        return true;
    }
}
