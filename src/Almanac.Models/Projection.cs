using System.Numerics.Tensors;
using Almanac.Models.Results;
using Almanac.Numerics.Optimisation;
using Almanac.Series;

namespace Almanac.Models;

/// <summary>A series as published, carried on by a forecast whose errors are sums of independent shocks, one for each period of its driver.</summary>
internal sealed class Projection
{
    private readonly double[] means;
    private readonly double[][] loadings;

    /// <summary>A forecast of the periods after <paramref name="known"/> that is a function of another, with its loadings on that one's shocks.</summary>
    public Projection(TimeSeries known, double[] means, double[][] loadings, Projection driver) =>
        (Known, First, this.means, this.loadings, Driver) = (known, known.End + 1, means, loadings, driver);

    private Projection(TimeSeries known, Period first, double[] means, double[] covariance)
    {
        var factor = Constraints.FreeCovariance(covariance, means.Length);
        (Known, First, this.means, Driver) = (known, first, means, this);
        loadings = [.. means.Select((_, step) => factor[Constraints.Triangle(step)..Constraints.Triangle(step + 1)])];
    }

    public TimeSeries Known { get; }

    /// <summary>The first period that is forecast.</summary>
    public Period First { get; }

    /// <summary>The last period that is published or forecast.</summary>
    public Period End => HasForecast ? First + (means.Length - 1) : Known.End;

    public bool HasForecast => means.Length > 0;

    /// <summary>The projection whose periods the shocks belong to: this one, unless it aggregates a higher frequency.</summary>
    public Projection Driver { get; }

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

    /// <summary>The same forecast with one shock for each of its own periods.</summary>
    public Projection SelfDriven() =>
        new(Known, First, means, [.. means.SelectMany((_, row) => means.Select((_, column) => Covariance(First + row, this, First + column)))]);

    public bool IsForecast(Period period) => (uint)(period - First) < (uint)means.Length;

    /// <summary>The effects on a period's error of the shocks from the driver's first on; none for a published value.</summary>
    public ReadOnlySpan<double> Loadings(Period period) => IsForecast(period) ? loadings[period - First] : [];

    /// <summary>The covariance of two errors if both projections had the same shocks. Times the shocks' correlation, it is the true one.</summary>
    public double Covariance(Period period, Projection other, Period otherPeriod)
    {
        ReadOnlySpan<double> own = Loadings(period), others = other.Loadings(otherPeriod);
        int skipped = Math.Max(0, other.Driver.First - Driver.First), otherSkipped = Math.Max(0, Driver.First - other.Driver.First);
        var count = Math.Min(own.Length - skipped, others.Length - otherSkipped);
        return count > 0 ? TensorPrimitives.Dot(own.Slice(skipped, count), others.Slice(otherSkipped, count)) : 0;
    }
}
