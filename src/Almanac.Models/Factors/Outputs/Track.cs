using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;

namespace Almanac.Models.Factors.Outputs;

/// <summary>One series' parameters, data and results in the filter.</summary>
internal sealed class Track
{
    public Track(SeriesShape shape, double[] point, FactorPanel panel, int series, bool isTarget)
    {
        (Series, IsTarget, Values, Variance, IsExact) =
            (series, isTarget, panel.Values[series], shape.Variance(point), SeriesEquations.IsExact(shape, panel, series));
        (Loadings, Ar, Ma) = (new(shape), new(shape.Ar), new(shape.Ma));
        Loadings.Set(point);
        Ar.Set(point.AsSpan(shape.ArOffset, shape.Ar));
        Ma.Set(point.AsSpan(shape.MaOffset, shape.Ma));
        Range = SeriesEquations.Range(shape, panel, series, isTarget ? new(panel.FirstReported, panel.Periods) : null);
        var spans = Enumerable.Range(0, IsExact ? panel.Periods : 0).Where(period => !double.IsNaN(Values[period]))
            .Select(period => panel.Weights(new(series, period)).Length);
        Memory = Math.Max(shape.Ar, spans.Append(1).Max() - 1 + shape.Ma);
        Seats = [.. Enumerable.Repeat(-1, panel.Periods)];
        (Path, Errors) = isTarget ? (Blank(panel.Periods), Blank(panel.Periods)) : ([], []);
    }

    public int Series { get; }

    public bool IsTarget { get; }

    public bool IsExact { get; }

    public double[] Values { get; }

    public double Variance { get; }

    public Loadings Loadings { get; }

    public PredictionFilters Ar { get; }

    public PredictionFilters Ma { get; }

    public Stretch Range { get; }

    /// <summary>How many past values of its own term the next period needs.</summary>
    public int Memory { get; }

    /// <summary>By period, its own term's seat; -1 where that follows from the data and the factors.</summary>
    public int[] Seats { get; }

    public double[] Path { get; }

    public double[] Errors { get; }

    public static double[] Blank(int periods) => [.. Enumerable.Repeat(double.NaN, periods)];

    public bool Covers(int period) => period >= Range.From && period < Range.To;
}
