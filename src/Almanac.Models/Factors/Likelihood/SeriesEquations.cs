using System.Runtime.CompilerServices;
using Almanac.Models.Factors.Data;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Sparse;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>All that one series adds to the system, and takes from its solution.</summary>
internal sealed class SeriesEquations
{
    // Responses to a shock are followed this far. Beyond it a root is so near 1 that the start's own curvature takes over.
    private const int Memory = 96;

    private readonly SeriesShape shape;
    private readonly Loadings loadings;
    private readonly PredictionFilters movingAverage;
    private readonly OwnTerm own;
    private readonly ExactObservations? exact;
    private readonly int periods, count;

    /// <param name="sparsity">Gets the series' unknowns.</param>
    /// <param name="shape">Its equation.</param>
    /// <param name="panel">The data.</param>
    /// <param name="series">Its place in the panel.</param>
    /// <param name="wanted">The periods in which its path is asked for, if any.</param>
    /// <param name="reported">Whether every one of those needs a variance.</param>
    public SeriesEquations(Sparsity sparsity, SeriesShape shape, FactorPanel panel, int series, Stretch? wanted, bool reported)
    {
        var values = panel.Values[series];
        (this.shape, loadings, movingAverage, periods, count) = (shape, new(shape), new(shape.Ma), panel.Periods, FactorPanel.Count(values));
        var isExact = IsExact(shape, panel, series);
        var use = isExact ? GapUse.Constrained : reported ? GapUse.Reported : wanted is null ? GapUse.None : GapUse.Predicted;
        var direct = isExact ? Array.ConvertAll(values, _ => double.NaN) : values;
        own = new(new OwnPattern(sparsity, direct, Range(shape, panel, series, wanted), loadings, shape.Ar, use), direct, loadings);
        if (isExact)
        {
            var observed = Enumerable.Range(0, periods).Where(period => !double.IsNaN(values[period]));
            exact = new(sparsity, observed.Select(period => (period, values[period], panel.Weights(new(series, period)))), loadings, movingAverage,
                own.Pattern.Unknowns);
        }

        for (var period = wanted?.From ?? 0; reported && period < wanted?.To; period++)
        {
            sparsity.Couple(IsKnown(period) ? [] : [.. Path(period).Select(term => term.Unknown)]);
        }
    }

    public int Constraints => exact?.Count ?? 0;

    /// <summary>The stretches over which it asks for sums of windows.</summary>
    public IEnumerable<Stretch> Stretches => own.Pattern.Runs.Append(own.MomentStretch);

    /// <summary>Whether its observations mix several periods of its own autoregression.</summary>
    public static bool IsExact(SeriesShape shape, FactorPanel panel, int series) => shape.Ma > 0 || panel.IsAggregate(series);

    /// <summary>The periods of its own autoregression that its observations and the wanted periods depend on.</summary>
    public static Stretch Range(SeriesShape shape, FactorPanel panel, int series, Stretch? wanted)
    {
        var (first, last) = (Array.FindIndex(panel.Values[series], double.IsFinite), Array.FindLastIndex(panel.Values[series], double.IsFinite));
        var seen = first < 0 ? wanted ?? new(panel.Periods + shape.Ma, panel.Periods) : new(first + 1 - panel.Weights(new(series, first)).Length, last + 1);
        return new(Math.Min(seen.From, wanted?.From ?? seen.From) - shape.Ma, Math.Max(seen.To, wanted?.To ?? seen.To));
    }

    /// <summary>How many periods of factors its collapsed equations span.</summary>
    public static int Depth(SeriesShape shape, FactorPanel panel, int series) => IsExact(shape, panel, series) ? 1 : shape.Ar + shape.LongestLag + 1;

    /// <summary>Whether the series' path at the model's frequency is itself observed in a period, and so is no unknown.</summary>
    public bool IsKnown(int period) => own.Pattern.Unknowns[period] < 0;

    /// <summary>The series' path at the model's frequency, in a wanted period where it is not known, as weights on unknowns.</summary>
    public IEnumerable<(int Unknown, double Weight)> Path(int period) =>
        loadings.Values.Select((weight, loading) => ((loadings.Factors[loading] * periods) + period - loadings.Lags[loading], weight))
            .Concat(movingAverage.Full.Select((weight, lag) => (own.Pattern.Unknowns[period - lag], weight)));

    [MethodImpl(Kernel.Hot)]
    public void Assemble(ReadOnlySpan<double> point, Workspace space)
    {
        loadings.Set(point);
        movingAverage.Set(point.Slice(shape.MaOffset, shape.Ma));
        own.Set(point.Slice(shape.ArOffset, shape.Ar), shape.Variance(point));
        own.Assemble(space);
        exact?.Assemble(space);
    }

    /// <summary>Adds the series' part of the score, and returns its part of the log-likelihood.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Collect(ReadOnlySpan<double> point, Workspace space, Span<double> gradient)
    {
        var density = own.Collect(space, gradient.Slice(shape.ArOffset, shape.Ar));
        exact?.Collect(space);
        movingAverage.AddScore(gradient.Slice(shape.MaOffset, shape.Ma));
        loadings.AddScore(point, gradient);
        gradient[shape.ShockOffset] += own.VarianceScore * 2 * point[shape.ShockOffset] / shape.Variance(point);
        return density;
    }

    /// <summary>Follows <see cref="Collect"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddInformation(ReadOnlySpan<double> point, Workspace space, Information information)
    {
        // Where the factors all but copy a series, complete data would claim to know its parameters far better than anyone does.
        var variance = shape.Variance(point);
        var share = information.IsObserved ? Math.Clamp(own.Revealed / count, 1e-4, 1) : 1;
        var shocks = information.IsObserved ? count * share * share : own.Pattern.Counts.Sum();
        var moments = exact?.LoadingInformation(space, information.IsObserved) ?? own.FactorMoments(space.Windows, count * share / variance);
        information.Add(shape.Offset, shape.LoadingCount, loadings.OnLoadings(point, moments));
        information.Add(shape.ShockOffset, 1, [2 * (shocks + (information.IsObserved ? Math.Abs(own.VarianceScore) : 0)) / variance]);
        if (shape.Ar + shape.Ma > 0)
        {
            information.Add(shape.ArOffset, shape.Ar + shape.Ma, ArmaInformation(point, shocks));
        }
    }

    /// <summary>The weight of each observation, by period, in a smoothed quantity, given the system's solution for that quantity.</summary>
    public double[] Weights(Workspace space, double[] solution)
    {
        var weights = new double[periods];
        own.WriteWeights(space, solution, weights);
        exact?.WriteWeights(solution, weights);
        return weights;
    }

    [MethodImpl(Kernel.Hot)]
    private double[] ArmaInformation(ReadOnlySpan<double> point, double shocks)
    {
        var size = shape.Ar + shape.Ma;
        Span<double> responses = stackalloc double[size * Memory];
        own.Filters.Responses(1, Memory, responses);
        if (shape.Ma > 0)
        {
            movingAverage.Responses(-1, Memory, responses[(shape.Ar * Memory)..]);
        }

        // The addition on the diagonal keeps steps short where roots near 1 or cancel.
        var information = new double[size * size];
        for (var cell = 0; cell < information.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, size);
            var free = point[shape.ArOffset + row];
            information[cell] = (shocks * Kernel.Dot(responses.Slice(row * Memory, Memory), responses.Slice(column * Memory, Memory)))
                + (row == column ? 2 / (1 + (free * free)) : 0);
        }

        return information;
    }
}
