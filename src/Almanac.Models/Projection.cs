using System.Numerics.Tensors;
using Almanac.Models.Results;
using Almanac.Numerics.Optimisation;
using Almanac.Series;

namespace Almanac.Models;

/// <summary>A series as published, carried on by a forecast. The forecast's errors are sums of independent shocks, one for each period.</summary>
internal sealed class Projection
{
    private readonly double[] means;

    // The Cholesky factor of the errors' covariance, row by row.
    private readonly double[] loadings;

    /// <summary>With the means and the covariance, row by row, of the periods from <paramref name="first"/>.</summary>
    public Projection(TimeSeries known, Period first, double[] means, double[] covariance) =>
        (Known, First, this.means, loadings) = (known, first, means, Constraints.FreeCovariance(covariance, means.Length));

    public TimeSeries Known { get; }

    /// <summary>The first period that is forecast.</summary>
    public Period First { get; }

    /// <summary>The last period that is published or forecast.</summary>
    public Period End => means.Length > 0 ? First + (means.Length - 1) : Known.End;

    /// <summary>The published value, else the forecast, else NaN.</summary>
    public double this[Period period] => IsForecast(period) ? means[period - First] : Known[period];

    /// <summary>Where the path covers periods that are published, the published values count.</summary>
    public static Projection Of(TimeSeries known, ForecastPath? path)
    {
        var skipped = path is null || known.IsEmpty ? 0 : Math.Max(0, known.End - path.First + 1);
        if (path is null || skipped >= path.Steps.Count)
        {
            return new(known, known.End + 1, [], []);
        }

        var steps = path.Steps.Index().Skip(skipped).Select(step => (step.Index, step.Item.Mean, step.Item.Sd)).ToList();
        double Correlation(int row, int column) => row == column ? 1 : path.Correlation?[(row * path.Steps.Count) + column] ?? 0;
        return new(
            known, path.First + skipped, [.. steps.Select(step => step.Mean)],
            [.. steps.SelectMany(row => steps.Select(column => row.Sd * column.Sd * Correlation(row.Index, column.Index)))]);
    }

    public bool IsForecast(Period period) => (uint)(period - First) < (uint)means.Length;

    /// <summary>The effects on a period's error of the shocks from <see cref="First"/> up to that period; none for a published value.</summary>
    public ReadOnlySpan<double> Loadings(Period period) => IsForecast(period) ? loadings.AsSpan(Constraints.Triangle(period - First), period - First + 1) : [];

    /// <summary>The covariance of two errors if both projections had the same shocks. Times the shocks' correlation, it is the true one.</summary>
    public double Covariance(Period period, Projection other, Period otherPeriod)
    {
        ReadOnlySpan<double> own = Loadings(period), others = other.Loadings(otherPeriod);
        int skipped = Math.Max(0, other.First - First), otherSkipped = Math.Max(0, First - other.First);
        var count = Math.Min(own.Length - skipped, others.Length - otherSkipped);
        return count > 0 ? TensorPrimitives.Dot(own.Slice(skipped, count), others.Slice(otherSkipped, count)) : 0;
    }
}
