using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Almanac.Numerics.Kernels;

namespace Almanac.Numerics.Sparse;

/// <summary>The unknowns of a sparse symmetric system, the order of their elimination, and which of them meet in an equation.</summary>
internal sealed class Sparsity
{
    private readonly List<double> times = [];

    // For each unknown, the first to be eliminated among those it meets, itself included.
    private readonly List<int> partners = [];

    public int Count => times.Count;

    /// <summary>Adds an unknown and returns its number. Unknowns are eliminated by their time, then by their number.</summary>
    [MethodImpl(Kernel.Hot)]
    public int Add(double time)
    {
        partners.Add(times.Count);
        times.Add(time);
        return times.Count - 1;
    }

    /// <summary>Makes room for the entries among these unknowns, in the matrix and in its inverse.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Couple(ReadOnlySpan<int> unknowns)
    {
        var first = unknowns.IsEmpty ? 0 : unknowns[0];
        foreach (var unknown in unknowns)
        {
            first = Compare(unknown, first) < 0 ? unknown : first;
        }

        foreach (var unknown in unknowns)
        {
            partners[unknown] = Compare(first, partners[unknown]) < 0 ? first : partners[unknown];
        }
    }

    /// <summary>The unknowns in the order of their elimination.</summary>
    public int[] Order()
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        Array.Sort(order, Compare);
        return order;
    }

    /// <summary>The unknown whose elimination first touches this one.</summary>
    public int FirstPartner(int unknown) => partners[unknown];

    [MethodImpl(Kernel.Hot)]
    private int Compare(int left, int right)
    {
        var all = CollectionsMarshal.AsSpan(times);
        return all[left] < all[right] ? -1 : all[left] > all[right] ? 1 : left - right;
    }
}
