using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.CommonTrends;

/// <summary>A stationary vector autoregression in companion form, among a model's states.</summary>
/// <param name="first">Its first state.</param>
/// <param name="order">Its number of lags.</param>
/// <param name="scales">The size of each member's shocks, which the unconstrained parameters leave out.</param>
internal sealed class VarBlock(int first, int order, double[] scales)
{
    private readonly int size = scales.Length;
    private readonly double[] lastFree = new double[order * scales.Length * scales.Length];
    private readonly double[] standardised = new double[order * scales.Length * scales.Length];

    public int First => first;

    public int Order => order;

    public int Parameters => lastFree.Length;

    /// <summary>The start under which each member follows its own first lag alone.</summary>
    public IEnumerable<double> Start(double persistence) => Enumerable.Range(0, Parameters)
        .Select(cell => cell < size * size && cell % (size + 1) == 0 ? Constraints.FreeAutoregression([persistence])![0] : 0);

    /// <summary>The effect on one member of another, a lag before.</summary>
    public double Coefficient(int lag, int member, int on) => standardised[((((lag - 1) * size) + member) * size) + on] * scales[member] / scales[on];

    public void Fill(ReadOnlySpan<double> free, StateSpaceModel model)
    {
        // Most calls move another parameter, and the map is the dearest part of them.
        if (!free.SequenceEqual(lastFree))
        {
            free.CopyTo(lastFree);
            StationaryVar.Constrain(free, size, standardised);
        }

        for (var state = 0; state < size * order; state++)
        {
            for (var member = 0; member < size; member++)
            {
                model.Transition[first + member, first + state] = Coefficient((state / size) + 1, member, state % size);
            }

            if (state >= size)
            {
                model.Transition[first + state, first + state - size] = 1;
            }
        }
    }
}
