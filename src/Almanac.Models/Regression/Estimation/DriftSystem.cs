using Almanac.Models.Regression.Designs;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.Regression.Estimation;

/// <summary>
/// Drifting coefficients as a state-space model (Kim and Nelson 1999, section 3.4), with a series for each unit that shares them.
/// Each state is its coefficient times the regressor's typical size, so that all are of one order.
/// </summary>
internal sealed class DriftSystem
{
    public DriftSystem(IReadOnlyList<UnitRows> units, double[]? scatter)
    {
        units = [.. units.Where(unit => unit.Count > 0)];
        (First, Count) = (units.Min(unit => unit.Times[0]), units.Sum(unit => unit.Count));
        Periods = units.Max(unit => unit.Times[^1]) - First + 1;
        Sizes = [.. Enumerable.Range(0, units[0].Width).Select(column => Math.Sqrt(units.SelectMany(unit => unit.Column(column)).Average(x => x * x)))];
        Sizes = Array.ConvertAll(Sizes, size => size > 0 ? size : 1);
        Model = new(units.Count, Sizes.Length) { Design = SystemMatrix.Varying(units.Count, Sizes.Length, Periods) };
        Data = [.. Enumerable.Repeat(double.NaN, Periods * units.Count)];
        for (var state = 0; state < Sizes.Length; state++)
        {
            (Model.Transition[state, state], Model.Starts[state]) = (1, StateStart.Diffuse);
        }

        foreach (var (series, unit) in units.Index())
        {
            for (var row = 0; row < unit.Count; row++)
            {
                var (period, scale) = (unit.Times[row] - First, 1 / Math.Sqrt(Uncertainty.Inflation(scatter, unit.Row(row))));
                Data[(period * units.Count) + series] = scale * unit.Y[row];
                LogJacobian += Math.Log(scale);
                for (var state = 0; state < Sizes.Length; state++)
                {
                    Model.Design[period, series, state] = scale * unit.Row(row)[state] / Sizes[state];
                }
            }
        }

        LogJacobian -= Sizes.Sum(Math.Log);
    }

    public StateSpaceModel Model { get; }

    public double[] Data { get; }

    /// <summary>The index of the first period.</summary>
    public int First { get; }

    public int Periods { get; }

    public int Count { get; }

    /// <summary>Each regressor's root mean square.</summary>
    public double[] Sizes { get; }

    /// <summary>What turns the model's diffuse log-likelihood into that of the data and coefficients in their own units.</summary>
    public double LogJacobian { get; }

    /// <summary>Sets the error variance, and each coefficient's step variance as a multiple of it.</summary>
    public void Set(double variance, ReadOnlySpan<double> ratios)
    {
        Array.Fill(Model.Noise.Values, variance);
        for (var state = 0; state < Sizes.Length; state++)
        {
            Model.Shocks[state, state] = variance * ratios[state] * Sizes[state] * Sizes[state];
        }
    }
}
