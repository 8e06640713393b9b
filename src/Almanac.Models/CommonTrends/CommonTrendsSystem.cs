using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.CommonTrends;

/// <summary>
/// Fernández Macho, Harvey and Stock (1987), equations 4, 5 and 7. The states are the trends, their drifts, the constants of the
/// later series, the trends' autoregressive steps and the remainder. Drifts and constants are diffuse states, not parameters, so the
/// search is shorter and the bands include their uncertainty.
/// </summary>
internal sealed class CommonTrendsSystem : ParametricSystem
{
    private const double SlopeScale = 0.1;

    private readonly double[] scales;
    private readonly double[] covariance;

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
        covariance = new double[Names.Count * Names.Count];
        PlaceFixedEntries();
        Starts = new CommonTrendsStarts(this, sketches).All();
    }

    public override StateSpaceModel Model { get; }

    public override bool HasNoise => false;

    public override IReadOnlyList<double[]> Starts { get; }

    public override int DynamicParameters => Remainder.Order + Steps.Order;

    public CommonTrendsSettings Settings { get; }

    public IReadOnlyList<string> Names { get; }

    public int Trends { get; }

    public int Slopes { get; }

    public int FirstConstant { get; }

    public VarBlock Steps { get; }

    public VarBlock Remainder { get; }

    /// <summary>Θ at the last <see cref="Fill"/>: series × trends.</summary>
    public Matrix<double> Loadings => Matrix<double>.Build.Dense(Names.Count, Trends, (series, trend) => Model.Design[series, trend]);

    /// <summary>The free entries of Θ, below its unit diagonal.</summary>
    public IEnumerable<(int Series, int Trend)> FreeLoadings =>
        Enumerable.Range(0, Names.Count).SelectMany(series => Enumerable.Range(0, Math.Min(series, Trends)).Select(trend => (series, trend)));

    /// <summary>The free entries of the slopes' loadings, on and below the diagonal.</summary>
    public IEnumerable<(int Trend, int Slope)> FreeSlopeLoadings =>
        Enumerable.Range(0, Trends).SelectMany(trend => Enumerable.Range(0, Math.Min(trend + 1, Slopes)).Select(slope => (trend, slope)));

    /// <summary>Θβ at the last <see cref="Fill"/>: trends × slopes.</summary>
    public double[,] SlopeLoadings { get; private set; } = new double[0, 0];

    /// <summary>In order: the trends' standard deviations, Θ, Θβ, the steps' and the remainder's coefficients, the remainder's Cholesky factor.</summary>
    public override void Fill(ReadOnlySpan<double> free)
    {
        var next = Trends;
        foreach (var (series, trend) in FreeLoadings)
        {
            Model.Design[series, trend] = free[next++] * scales[series] / scales[trend];
        }

        SlopeLoadings = new double[Trends, Slopes];
        foreach (var (trend, slope) in FreeSlopeLoadings)
        {
            SlopeLoadings[trend, slope] = free[next++] * SlopeScale * scales[trend];
        }

        Steps.Fill(free.Slice(next, Steps.Parameters), Model);
        Remainder.Fill(free.Slice(next + Steps.Parameters, Remainder.Parameters), Model);
        Constraints.Covariance(free[(next + Steps.Parameters + Remainder.Parameters)..], Names.Count, covariance);
        for (var cell = 0; cell < covariance.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, Names.Count);
            Model.Shocks[Remainder.First + row, Remainder.First + column] = covariance[cell] * (scales[row] * scales[column]);
        }

        for (var trend = 0; trend < Trends; trend++)
        {
            FillTrend(trend, Constraints.Positive(free[trend] * scales[trend]));
        }
    }

    public override IEnumerable<Quantity> Report(double[] free) => At(free).Quantities();

    public override IEnumerable<Quantity> Descriptions(double[] free) => At(free).RotatedLoadings();

    public override IEnumerable<NamedState> Components(double[] free) => At(free).Components();

    public override IEnumerable<string> Findings(double[] free) => At(free).Findings();

    public override IEnumerable<NamedState> Constants() =>
    [
        .. Enumerable.Range(0, Settings.Drift && Slopes == 0 ? Trends : 0).Select(trend => new NamedState($"drift{trend + 1}", null, Pick(Trends + trend))),
        .. Names.Skip(Trends).Select((name, later) => new NamedState($"constant.{name}", null, Pick(FirstConstant + later))),
    ];

    private CommonTrendsReport At(double[] free)
    {
        Fill(free);
        return new(this, scales);
    }

    private void FillTrend(int trend, double variance)
    {
        Model.Shocks[trend, trend] = variance;
        if (Steps.Order > 0)
        {
            // The trend takes this period's step, so it shares the step's row and its shock.
            var step = Steps.First + trend;
            Model.Transition.Row(0, step)[Steps.First..Remainder.First].CopyTo(Model.Transition.Row(0, trend)[Steps.First..]);
            Model.Shocks[step, step] = Model.Shocks[trend, step] = Model.Shocks[step, trend] = variance;
        }

        for (var other = 0; other < Trends && Slopes > 0; other++)
        {
            Model.Shocks[Trends + trend, Trends + other] = 0;
            for (var slope = 0; slope < Slopes; slope++)
            {
                Model.Shocks[Trends + trend, Trends + other] += SlopeLoadings[trend, slope] * SlopeLoadings[other, slope];
            }
        }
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
