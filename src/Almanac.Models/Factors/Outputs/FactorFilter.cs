using System.Runtime.CompilerServices;
using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Factors.Outputs;

/// <summary>
/// A Kalman filter for what the smoother cannot give: the factors and the targets' paths as known in each period, and the targets'
/// one-step errors. An own term is in the state only where it is not observed, so the cost stays linear in the number of series.
/// </summary>
internal sealed class FactorFilter
{
    // A trend starts this many times as uncertain as one of its steps, and counts as known once it is a thousand times less so.
    private const double Diffuse = 1e7;

    private readonly OpenState state = new();
    private readonly Form form = new();
    private readonly FactorPanel panel;
    private readonly BlockDynamics[] blocks;
    private readonly Track[] tracks;

    // By factor, then by period after some that precede the panel.
    private readonly int[][] factorSeats;
    private readonly int presample;

    public FactorFilter(FactorStructure structure, double[] point, FactorPanel panel, int[] targets, CancellationToken cancellation = default)
    {
        (this.panel, blocks) = (panel, Array.ConvertAll(structure.Blocks, block => BlockDynamics.Read(block, point)));
        tracks = [.. structure.Series.Select((shape, series) => new Track(shape, point, panel, series, targets.Contains(series)))];
        presample = structure.Blocks.Max(block => block.Order);
        factorSeats = [.. Enumerable.Range(0, structure.FactorCount).Select(_ => Enumerable.Repeat(-1, presample + panel.Periods).ToArray())];
        Factors = Array.ConvertAll(factorSeats, _ => Track.Blank(panel.Periods));
        var depth =
            Math.Max(structure.Blocks.Max(block => Math.Max(block.Order, block.MaOrder)), tracks.Max(track => track.Memory + track.Loadings.LongestLag));
        Array.ForEach(blocks, Start);
        for (var period = 0; period < panel.Periods; period++)
        {
            cancellation.ThrowIfCancellationRequested();
            Advance(period);
            foreach (var seats in factorSeats)
            {
                Release(seats, presample + period - depth);
            }
        }
    }

    /// <summary>By factor and period; NaN while a trend is still unknown.</summary>
    public double[][] Factors { get; }

    /// <summary>A target's path at the model's frequency, by period.</summary>
    public double[] Path(int target) => tracks[target].Path;

    /// <summary>By period, a target's value less its forecast from all earlier periods' data, over that forecast's standard deviation.</summary>
    public double[] Errors(int target) => tracks[target].Errors;

    private void Start(BlockDynamics block)
    {
        if (block.Shape.Order > 0)
        {
            var root = block.Shape.IsTrend ? Math.Sqrt(Diffuse) * block.ShockRoot : BlockDynamics.Root(block.Unconditional(block.Shape.Order)!);
            Admit(block.Shape, root, -1, _ => form.Cleared());
        }
    }

    // Admits a block's factors in a period, and in earlier ones if the root has further rows, with errors of covariance root × root'.
    private void Admit(BlockShape shape, Matrix<double> root, int period, Func<int, Form> mean)
    {
        var shocks = Enumerable.Range(0, root.ColumnCount).Select(_ => state.Admit(form.Cleared(), 1)).ToList();
        for (var row = 0; row < root.RowCount; row++)
        {
            mean(row).Terms.AddRange(shocks.Select((seat, column) => (seat, root[row, column])));
            factorSeats[shape.First + (row % shape.Count)][presample + period - (row / shape.Count)] = state.Admit(form, 0);
        }

        shocks.ForEach(state.Release);
    }

    [MethodImpl(Kernel.Hot)]
    private void Advance(int period)
    {
        foreach (var block in blocks)
        {
            Admit(block.Shape, block.ShockRoot, period, row => Lagged(block.Shape, block.Lags, row, period, block.Drift[row]));
        }

        foreach (var track in tracks)
        {
            if (track.Covers(period) && (track.IsExact || double.IsNaN(track.Values[period])))
            {
                track.Seats[period] = state.Admit(form, PredictOwn(track, period));
            }
        }

        for (var (index, known) = (0, TrendsAreKnown(period)); known && index < tracks.Length; index++)
        {
            if (tracks[index] is { IsTarget: true } track && !double.IsNaN(track.Values[period]))
            {
                var noise = PredictValue(track, period);
                var (mean, variance) = state.Predict(form);
                track.Errors[period] = (track.Values[period] - mean) / Math.Sqrt(variance + noise);
            }
        }

        foreach (var track in tracks)
        {
            if (!double.IsNaN(track.Values[period]))
            {
                state.Observe(form, PredictValue(track, period), track.Values[period]);
            }
        }

        Record(period);
        foreach (var track in tracks)
        {
            Release(track.Seats, period - track.Memory);
        }
    }

    private void Record(int period)
    {
        if (period < panel.FirstReported || !TrendsAreKnown(period))
        {
            return;
        }

        foreach (var block in blocks)
        {
            for (var row = 0; row < block.Shape.Count; row++)
            {
                Lagged(block.Shape, block.MovingAverage, row, period, 0).Terms.Add((factorSeats[block.Shape.First + row][presample + period], 1));
                Factors[block.Shape.First + row][period] = state.Predict(form).Mean;
            }
        }

        foreach (var track in tracks.Where(track => track.IsTarget))
        {
            form.Cleared();
            AddPath(track, period, 1);
            track.Path[period] = state.Predict(form).Mean;
        }
    }

    private bool TrendsAreKnown(int period) => blocks.Where(block => block.Shape.IsTrend).All(block => Enumerable.Range(0, block.Shape.Count).All(row =>
    {
        form.Cleared().Terms.Add((factorSeats[block.Shape.First + row][presample + period], 1));
        return state.Predict(form).Variance < 1e-3 * Diffuse * (block.ShockRoot.Row(row) * block.ShockRoot.Row(row));
    }));

    private Form Lagged(BlockShape shape, Matrix<double> lags, int row, int period, double constant)
    {
        form.Cleared().Constant = constant;
        for (var column = 0; column < lags.ColumnCount; column++)
        {
            form.Terms.Add((factorSeats[shape.First + (column % shape.Count)][presample + period - 1 - (column / shape.Count)], lags[row, column]));
        }

        return form;
    }

    // Sets the form to the own term's forecast from its past, and returns the variance of the shock to come.
    [MethodImpl(Kernel.Hot)]
    private double PredictOwn(Track track, int period)
    {
        var order = Math.Min(period - track.Range.From, track.Ar.Degree);
        form.Cleared();
        for (var lag = 1; lag <= order; lag++)
        {
            AddOwn(track, period - lag, -track.Ar.Coefficients[order][lag]);
        }

        return track.Variance * track.Ar.Inflation[order];
    }

    [MethodImpl(Kernel.Hot)]
    private double PredictValue(Track track, int period)
    {
        if (!track.IsExact)
        {
            var noise = PredictOwn(track, period);
            AddFactors(track, period, 1);
            return noise;
        }

        form.Cleared();
        foreach (var (back, weight) in panel.Weights(new(track.Series, period)).Index())
        {
            AddPath(track, period - back, weight);
        }

        return 0;
    }

    private void AddPath(Track track, int period, double weight)
    {
        AddFactors(track, period, weight);
        for (var lag = 0; lag <= track.Ma.Degree; lag++)
        {
            AddOwn(track, period - lag, weight * track.Ma.Full[lag]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void AddOwn(Track track, int period, double weight)
    {
        if (track.Seats[period] >= 0)
        {
            form.Terms.Add((track.Seats[period], weight));
            return;
        }

        form.Constant += weight * track.Values[period];
        AddFactors(track, period, -weight);
    }

    [MethodImpl(Kernel.Hot)]
    private void AddFactors(Track track, int period, double weight)
    {
        var loadings = track.Loadings;
        for (var loading = 0; loading < loadings.Count; loading++)
        {
            form.Terms.Add((factorSeats[loadings.Factors[loading]][presample + period - loadings.Lags[loading]], weight * loadings.Values[loading]));
        }
    }

    private void Release(int[] seats, int index)
    {
        if (index >= 0 && seats[index] >= 0)
        {
            state.Release(seats[index]);
        }
    }
}
