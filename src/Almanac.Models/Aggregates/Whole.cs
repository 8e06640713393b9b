using System.Numerics.Tensors;
using Almanac.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Almanac.Models.Aggregates;

/// <summary>One series that goes into an aggregate, with its forecast.</summary>
internal sealed record Part(string Name, Projection Values, TimeSeries? Level, double Weight);

/// <summary>The aggregate of some parts as a function of their values, and its spread when those are uncertain.</summary>
internal sealed class Whole(AggregateRule rule, IReadOnlyList<Part> parts)
{
    private const int Draws = 2000;
    private const double Nudge = 1e-4;
    private readonly GrowthMeasure? growth = rule == AggregateRule.Growth ? GrowthMeasure.Between(parts) : null;
    private readonly double[] weights = [.. parts.Select(part => part.Weight)];
    private readonly Period start = parts.Min(part => part.Values.First);

    /// <summary>The aggregate of the parts' values or point forecasts.</summary>
    public double[] Path(Period first, int steps) => Path(first, steps, 0, []);

    /// <summary>
    /// The second moments of the aggregate round its plug-in path, steps × steps. A median is simulated. The other rules are smooth, so
    /// one small move along each independent shock gives their covariance, exactly so for a sum or a mean.
    /// </summary>
    public double[] Covariance(Period first, int steps, ModelContext context)
    {
        var directions = Comovement.Directions([.. parts.Select(part => part.Values.Known)], context.Sample);
        var (periods, width, simulated) = (Math.Max(0, first + steps - start), directions[0].Length, rule == AggregateRule.Median);
        double[] centre = Path(first, steps), moments = new double[steps * steps], sources = new double[width], shocks = new double[parts.Count * periods];

        // Each period has a generator of its own, so that a longer horizon leaves the earlier steps as they were.
        Random[] generators = [.. Enumerable.Range(0, periods).Select(period => new Random(context.Seed + (1_000_003 * period)))];
        for (var draw = 0; draw < (simulated ? Draws : periods * width); draw++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            for (var period = 0; period < periods; period++)
            {
                for (var source = 0; source < width; source++)
                {
                    sources[source] = simulated ? Normal.Sample(generators[period], 0, 1) : draw == (period * width) + source ? Nudge : 0;
                }

                for (var part = 0; part < parts.Count; part++)
                {
                    shocks[(part * periods) + period] = TensorPrimitives.Dot<double>(directions[part], sources);
                }
            }

            var path = Path(first, steps, periods, shocks);
            for (var cell = 0; cell < moments.Length; cell++)
            {
                moments[cell] += (path[cell / steps] - centre[cell / steps]) * (path[cell % steps] - centre[cell % steps])
                    / (simulated ? Draws : Nudge * Nudge);
            }
        }

        return moments;
    }

    // The shocks are part by part, each for that many periods from the start.
    private double[] Path(Period first, int steps, int periods, ReadOnlySpan<double> shocks)
    {
        double[] path = new double[steps], values = new double[parts.Count];
        double[] levels = growth is null ? [] : [.. parts.Select(part => part.Weight * part.Level![first - 1])];
        for (var step = 0; step < steps; step++)
        {
            for (var part = 0; part < values.Length; part++)
            {
                var projection = parts[part].Values;
                var loadings = shocks.IsEmpty ? [] : projection.Loadings(first + step);
                var error = loadings.IsEmpty
                    ? 0
                    : TensorPrimitives.Dot(loadings, shocks.Slice((part * periods) + (projection.First - start), loadings.Length));
                values[part] = projection[first + step] + error;
            }

            path[step] = Array.Exists(values, double.IsNaN) ? double.NaN : rule switch
            {
                AggregateRule.Median => ArrayStatistics.MedianInplace(values),
                AggregateRule.Growth => Grow(levels, values),
                _ => TensorPrimitives.Dot<double>(weights, values) / (rule == AggregateRule.Mean ? weights.Sum() : 1),
            };
        }

        return path;
    }

    // Zellner and Palm (2004), ch. 24: growth rates become levels, which are added and turned back into a growth rate.
    private double Grow(double[] levels, double[] rates)
    {
        var before = levels.Sum();
        for (var part = 0; part < levels.Length; part++)
        {
            levels[part] *= growth!.Ratio(rates[part]);
        }

        return growth!.Rate(levels.Sum() / before);
    }
}
