using Almanac.Numerics.StateSpace;
using Almanac.Series;

namespace Almanac.Models.StateSpaceForm;

/// <summary>
/// Extends a model with fixed matrices to a grid's sums and averages (Fernández Macho, Harvey and Stock 1987, equations 17 to 19).
/// A cumulator holds the periods of the current quarter before this one, so it has no shock of its own and starts at exactly 0.
/// A growth rate has a second one, for what this quarter adds to the next quarter's growth. Noise must be summed too, and so
/// becomes a state.
/// </summary>
internal sealed class Cumulators
{
    private readonly StateSpaceModel inner;
    private readonly Grid grid;
    private readonly int noiseStates;
    private readonly int[] firstStates;
    private readonly List<(Position Now, Position Before)[]> slices = [];

    public Cumulators(StateSpaceModel inner, bool hasNoise, Grid grid, int periods)
    {
        (this.inner, this.grid) = (inner, grid);
        noiseStates = hasNoise && grid.Cumulated.Count > 0 ? inner.Series : 0;
        var states = inner.States + noiseStates;
        firstStates = new int[grid.Cumulated.Count];
        for (var column = 0; column < firstStates.Length; column++)
        {
            firstStates[column] = states;
            states += grid.Cumulated[column].Aggregation == Aggregation.Growth ? 2 : 1;
        }

        StateLimit.Check(states, periods);
        Model = grid.Cumulated.Count == 0 ? inner : Create(states, Schedule(periods));
    }

    /// <summary>The model of the grid's rows. Its first states are those of the inner model.</summary>
    public StateSpaceModel Model { get; }

    /// <summary>Brings <see cref="Model"/> up to date with the inner model.</summary>
    public void Refresh()
    {
        if (Model == inner)
        {
            return;
        }

        Copy(inner.Shocks, Model.Shocks);
        Copy(inner.InitialMean, Model.InitialMean);
        Copy(inner.InitialCovariance, Model.InitialCovariance);
        Copy(inner.Design, Model.Design);
        Copy(inner.Intercept, Model.Intercept);
        Copy(inner.Transition, Model.Transition);
        Copy(inner.Drift, Model.Drift);
        for (var cell = 0; cell < noiseStates * noiseStates; cell++)
        {
            var (row, column) = Math.DivRem(cell, noiseStates);
            Model.Shocks[inner.States + row, inner.States + column] = Model.InitialCovariance[inner.States + row, inner.States + column] =
                inner.HasCorrelatedNoise ? inner.Noise[row, column] : row == column ? inner.Noise[row, 0] : 0;
        }

        for (var slice = 0; slice < slices.Count; slice++)
        {
            for (var series = 0; series < noiseStates; series++)
            {
                Model.Design[slice, series, inner.States + series] = 1;
            }

            for (var column = 0; column < firstStates.Length; column++)
            {
                Cumulate(slice, column);
            }
        }
    }

    private static void Copy(SystemMatrix from, SystemMatrix to)
    {
        for (var slice = 0; slice < to.Slices; slice++)
        {
            for (var row = 0; row < from.Rows; row++)
            {
                from.Row(0, row).CopyTo(to.Values.AsSpan(((slice * to.Rows) + row) * to.Columns));
            }
        }
    }

    private StateSpaceModel Create(int states, int[] schedule)
    {
        var model = new StateSpaceModel(grid.Rows, states)
        {
            Design = new(grid.Rows, states, schedule),
            Intercept = new(grid.Rows, 1, schedule),
            Transition = new(states, states, schedule),
            Drift = new(states, 1, schedule),
        };
        Array.Fill(model.Starts, StateStart.Given);
        inner.Starts.CopyTo(model.Starts, 0);
        return model;
    }

    // Periods that stand at the same places in their quarters and years share a slice.
    private int[] Schedule(int periods)
    {
        var known = new Dictionary<string, int>();
        return [.. Enumerable.Range(0, periods).Select(period =>
        {
            var positions = grid.Cumulated.Select(column => (PositionOf(column, period), PositionOf(column, period - 1))).ToArray();
            var key = string.Join(' ', positions.Select(pair => $"{pair.Item1.Index}/{pair.Item1.Length}/{pair.Item2.Length}"));
            if (known.TryAdd(key, slices.Count))
            {
                slices.Add(positions);
            }

            return known[key];
        })];
    }

    private Position PositionOf(Column column, int period)
    {
        var containing = (grid.Start + period).LastIn(column.Values.Frequency);
        var before = grid.Place(containing - 1);
        return new(period - before - 1, grid.Place(containing) - before);
    }

    private void Cumulate(int slice, int index)
    {
        var (column, state, row) = (grid.Cumulated[index], firstStates[index], inner.Series + index);
        var (now, before) = slices[slice][index];
        var opens = now.Index == 0;
        var growth = column.Aggregation == Aggregation.Growth;
        AddSeries(Model.Design, Model.Intercept, slice, row, column.Series, now.Weight(column.Aggregation));
        Model.Design[slice, row, state] = 1;
        AddSeries(Model.Transition, Model.Drift, slice, state, column.Series, !opens ? before.Weight(column.Aggregation) : growth ? before.Index : 0);
        Model.Transition[slice, state, state] = opens ? 0 : 1;
        if (growth)
        {
            AddSeries(Model.Transition, Model.Drift, slice, state + 1, column.Series, opens ? 0 : before.Index);
            (Model.Transition[slice, state, state + 1], Model.Transition[slice, state + 1, state + 1]) = opens ? (1, 0) : (0, 1);
        }
    }

    private void AddSeries(SystemMatrix loadings, SystemMatrix constants, int slice, int row, int series, double weight)
    {
        constants[slice, row, 0] = weight * inner.Intercept[series, 0];
        for (var state = 0; state < inner.States + noiseStates; state++)
        {
            loadings[slice, row, state] = weight * Model.Design[slice, series, state];
        }
    }

    /// <summary>A period's place, from 0, among the periods that make up one published value.</summary>
    private readonly record struct Position(int Index, int Length)
    {
        public double Weight(Aggregation aggregation) => aggregation switch
        {
            Aggregation.Sum => 1,
            Aggregation.Average => 1.0 / Length,
            _ => Length - Index,
        };
    }
}
