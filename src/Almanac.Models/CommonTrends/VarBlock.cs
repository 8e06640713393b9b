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

    /// <summary>The modulus of the largest root at the last <see cref="Fill"/>.</summary>
    public double LargestRoot { get; private set; }

    /// <summary>The start under which each member follows its own first lag alone.</summary>
    public IEnumerable<double> Start(double persistence) => Enumerable.Range(0, Parameters)
        .Select(cell => cell < size * size && cell % (size + 1) == 0 ? persistence : 0);

    /// <summary>
    /// A prior in the manner of Litterman (1986) on the coefficients to and from some members: round 0, or ½ for an own first lag,
    /// and tighter at longer lags.
    /// </summary>
    public IEnumerable<Penalty> Penalties(int firstParameter, IReadOnlyCollection<int> members, double precision) =>
        from cell in Enumerable.Range(0, Parameters)
        let place = (Lag: (cell / (size * size)) + 1, Member: cell / size % size, On: cell % size)
        where members.Contains(place.Member) || members.Contains(place.On)
        select new Penalty(firstParameter + cell, place.Lag == 1 && place.Member == place.On ? 0.5 : 0, precision * place.Lag * place.Lag);

    public void Fill(ReadOnlySpan<double> free, StateSpaceModel model)
    {
        // Most calls move another parameter, and the map is the dearest part of them.
        if (!free.SequenceEqual(lastFree))
        {
            free.CopyTo(lastFree);
            LargestRoot = RootCap.Constrain(free, size, standardised);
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

    private double Coefficient(int lag, int member, int on) => standardised[((((lag - 1) * size) + member) * size) + on] * scales[member] / scales[on];
}
