using Almanac.Numerics.Polynomials;
using Almanac.Numerics.StateSpace;
using Almanac.Series;

namespace Almanac.Models.Exogenous;

/// <summary>A variable's data, and the joint distribution of the values that follow them.</summary>
internal sealed record ExogenousPath(TimeSeries Known, JointNormal Future)
{
    public int Steps => Future.Mean.Length;

    /// <summary>The data and then the means.</summary>
    public TimeSeries Expected => new(Known.Start, [.. Known.Values, .. Future.Mean]);

    /// <summary>The covariance, row by row, of the filtered variable over <paramref name="count"/> periods from <paramref name="first"/>.</summary>
    public double[] CovarianceOf(LagPolynomial filter, Period first, int count)
    {
        var covariance = new double[count * count];
        var offset = first - Known.End - 1;
        foreach (var (lag, other) in filter.Lags.SelectMany(lag => filter.Lags.Select(other => (lag, other))))
        {
            for (var row = Math.Max(0, lag - offset); row < count; row++)
            {
                for (var column = Math.Max(0, other - offset); column < count; column++)
                {
                    var cell = ((row + offset - lag) * Steps) + column + offset - other;
                    covariance[(row * count) + column] += filter[lag] * filter[other] * Future.Covariance[cell];
                }
            }
        }

        return covariance;
    }
}
