using Almanac.Numerics.Regression;
using Almanac.Series;
using MathNet.Numerics.Statistics;

namespace Almanac.Models.StateSpaceForm;

/// <summary>Rough moments of a grid's series. They put parameters on a common scale and give starting values.</summary>
internal sealed class Sketches
{
    private readonly double[][] levels;
    private readonly int span;

    /// <param name="grid">The data.</param>
    /// <param name="sample">The periods to leave out.</param>
    /// <param name="scales">The scales of an earlier fit whose parameters are to be applied again, if there is one.</param>
    public Sketches(Grid grid, EstimationSample sample, double[]? scales = null)
    {
        var series = Enumerable.Range(0, grid.Names.Count).ToList();
        levels = [.. series.Select(one => grid.Sketch(one, sample))];
        span = series.Select(grid.Published).Where(values => !values.IsEmpty)
            .Max(values => grid.Frequency.PeriodsPerYear() / values.Frequency.PeriodsPerYear());
        Scales = scales ?? [.. series.Select(ScaleOf)];
    }

    /// <summary>The standard deviation of each series' step from one period to the next; 0 if it moves in a straight line.</summary>
    public double[] Scales { get; }

    /// <summary>A series in every period, NaN beyond its ends.</summary>
    public double[] Level(int series) => levels[series];

    /// <summary>Stops a model whose likelihood would have no maximum, because some series could be predicted without error.</summary>
    /// <exception cref="MissingDataException">A series is a straight line.</exception>
    /// <exception cref="ArithmeticException">A series is a combination of others.</exception>
    public void RequireVariation(IReadOnlyList<string> names)
    {
        if (Array.IndexOf(Scales, 0) is var flat and >= 0)
        {
            throw new MissingDataException($"{names[flat]} has too few values, or does not vary round a straight line");
        }

        var shared = Enumerable.Range(0, levels[0].Length).Where(period => Array.TrueForAll(levels, level => !double.IsNaN(level[period]))).ToList();
        if (names.Count == 1 || shared.Count <= 3 * span * names.Count)
        {
            return;
        }

        try
        {
            ColumnSpace.Independent(
                [Regressor.Intercept(shared.Count), .. names.Select((name, series) =>
                    new Regressor(name, [.. shared.Select(period => levels[series][period])]))]);
        }
        catch (CollinearityException copies)
        {
            throw new ArithmeticException(copies.Message, copies);
        }
    }

    /// <summary>The correlation of two series' steps; 0 if they overlap too little.</summary>
    public double StepCorrelation(int one, int other)
    {
        var pairs = Steps(one).Zip(Steps(other)).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToList();
        var correlation = pairs.Count > 4 ? Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second)) : 0;
        return one == other ? 1 : double.IsFinite(correlation) ? correlation : 0;
    }

    // Steps are taken over the longest publication interval, inside which the straight lines would understate them.
    private IEnumerable<double> Steps(int series) => levels[series].Zip(levels[series].Skip(span), (before, now) => (now - before) / Math.Sqrt(span));

    private double ScaleOf(int series)
    {
        var spread = Steps(series).Where(double.IsFinite).StandardDeviation();
        return spread > 1e-12 * levels[series].Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max() ? spread : 0;
    }
}
