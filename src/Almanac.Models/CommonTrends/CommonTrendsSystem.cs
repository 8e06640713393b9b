using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.CommonTrends;

/// <summary>
/// Fernández Macho, Harvey and Stock (1987), equations 4, 5 and 7. The states are the trends, their drifts, the constants of the
/// later series, the trends' autoregressive steps and the remainder. Drifts and constants are diffuse states, not parameters, so the
/// search is shorter and the bands include their uncertainty.
/// </summary>
/// <remarks>
/// The trends here are those of the first series, with correlated shocks. That is the same model as the paper's, but its parameters
/// stay finite when a trend's variance goes to 0. <see cref="CommonTrendsReport"/> turns them into the paper's.
/// </remarks>
internal sealed class CommonTrendsSystem : ParametricSystem
{
    private const double SlopeScale = 0.1;
    private const double DefaultShrinkage = 10;

    private readonly double[] scales;
    private readonly double[] root;

    public CommonTrendsSystem(CommonTrendsSettings settings, Grid grid, Sketches sketches)
    {
        (Settings, Names, scales) = (settings, grid.Names, sketches.Scales);
        Trends = Math.Min(settings.Trends, Names.Count);
        Slopes = Math.Min(settings.Slopes, Trends);
        FirstConstant = settings.Drift ? 2 * Trends : Trends;
        var firstStep = FirstConstant + Names.Count - Trends;
        var firstRemainder = firstStep + (Trends * settings.TrendOrder);
        var states = firstRemainder + (Names.Count * Math.Max(1, settings.Order));
        StateLimit.Check(states, grid.Periods);
        (Steps, Remainder) = (new(firstStep, settings.TrendOrder, scales[..Trends]), new(firstRemainder, settings.Order, scales));
        Model = new(Names.Count, states);
        root = new double[Names.Count * Names.Count];
        PlaceFixedEntries();
        Starts = new CommonTrendsStarts(this, sketches).All();

        // Swings inside a quarter cancel in its total, and the likelihood alone would make free use of them.
        var held = Enumerable.Range(0, Names.Count)
            .Where(series => settings.Shrinkage is not null || grid.Published(series).Frequency < grid.Frequency).ToList();
        var (last, precision) = (Starts[0].Length - Remainder.Parameters, settings.Shrinkage ?? DefaultShrinkage);
        Penalties = [.. Steps.Penalties(last - Steps.Parameters, held, precision), .. Remainder.Penalties(last, held, precision)];
    }

    public override StateSpaceModel Model { get; }

    public override bool HasNoise => false;

    public override IReadOnlyList<double[]> Starts { get; }

    public override IReadOnlyList<Penalty> Penalties { get; }

    public override int DynamicParameters => Remainder.Order + Steps.Order;

    public CommonTrendsSettings Settings { get; }

    public IReadOnlyList<string> Names { get; }

    public int Trends { get; }

    public int Slopes { get; }

    public int FirstConstant { get; }

    public VarBlock Steps { get; }

    public VarBlock Remainder { get; }

    /// <summary>The entries on and below the diagonal of a matrix, row by row.</summary>
    public static IEnumerable<(int Row, int Column)> Lower(int rows, int columns) =>
        Enumerable.Range(0, rows).SelectMany(row => Enumerable.Range(0, Math.Min(row + 1, columns)).Select(column => (row, column)));

    /// <summary>
    /// In order: the later series' loadings, the Cholesky factors of the shocks to the trends, the slopes and the remainder, and the
    /// coefficients of the steps and of the remainder.
    /// </summary>
    public override void Fill(ReadOnlySpan<double> free)
    {
        var next = 0;
        for (var series = Trends; series < Names.Count; series++)
        {
            for (var trend = 0; trend < Trends; trend++)
            {
                Model.Design[series, trend] = free[next++] * scales[series] / scales[trend];
            }
        }

        next += FillShocks(free[next..], 0, Trends, Trends, 1);
        next += FillShocks(free[next..], Trends, Slopes > 0 ? Trends : 0, Slopes, SlopeScale);
        next += FillShocks(free[next..], Remainder.First, Names.Count, Names.Count, 1);
        Steps.Fill(free.Slice(next, Steps.Parameters), Model);
        Remainder.Fill(free[(next + Steps.Parameters)..], Model);

        // A trend takes this period's step, so it shares the step's row and its shock.
        for (var trend = 0; trend < Trends && Steps.Order > 0; trend++)
        {
            var step = Steps.First + trend;
            Model.Transition.Row(0, step)[Steps.First..Remainder.First].CopyTo(Model.Transition.Row(0, trend)[Steps.First..]);
            for (var other = 0; other < Trends; other++)
            {
                Model.Shocks[step, Steps.First + other] = Model.Shocks[step, other] = Model.Shocks[other, step] = Model.Shocks[trend, other];
            }
        }
    }

    public override IEnumerable<Quantity> Report(double[] free) => At(free).Quantities();

    public override IEnumerable<Quantity> Descriptions(double[] free) => At(free).RotatedLoadings();

    public override IEnumerable<NamedState> Components(double[] free) => At(free).Components();

    public override IEnumerable<string> Findings(double[] free) => At(free).Findings();

    public override IEnumerable<NamedState> Constants(double[] free) => At(free).Constants();

    private CommonTrendsReport At(double[] free)
    {
        Fill(free);
        return new(this, scales);
    }

    // The covariance L L' of a block of states, for a lower triangular L of size × rank. Returns the number of parameters taken.
    private int FillShocks(ReadOnlySpan<double> free, int first, int size, int rank, double scale)
    {
        var taken = 0;
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < rank; column++)
            {
                root[(row * rank) + column] = column <= row ? free[taken++] * scale * scales[row] : 0;
            }

            for (var other = 0; other <= row; other++)
            {
                Model.Shocks[first + row, first + other] = Model.Shocks[first + other, first + row] =
                    Vectors.Dot(root.AsSpan(row * rank, rank), root.AsSpan(other * rank, rank));
            }
        }

        return taken;
    }

    private void PlaceFixedEntries()
    {
        for (var state = 0; state < Steps.First; state++)
        {
            Model.Starts[state] = StateStart.Diffuse;
            Model.Transition[state, state] = 1;
        }

        for (var series = 0; series < Names.Count; series++)
        {
            Model.Design[series, series < Trends ? series : FirstConstant + series - Trends] = Model.Design[series, Remainder.First + series] = 1;
            if (series < Trends && Settings.Drift)
            {
                Model.Transition[series, Trends + series] = 1;
            }
        }
    }
}
