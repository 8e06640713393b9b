using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;

namespace Almanac.Numerics.Sparse;

/// <summary>
/// A sparse symmetric matrix, factorised as L D L' by the frontal method (Irons 1970), with those entries of its inverse that lie in
/// the factor's pattern (Takahashi, Fagan and Chen 1973). An unknown holds a seat in a small dense front from the moment that a
/// neighbour is eliminated until its own turn, so all arithmetic runs on contiguous vectors. There is no pivoting: the multiplier of
/// an exact constraint must be eliminated after the unknowns that it binds.
/// </summary>
internal sealed class FrontalMatrix
{
    /// <summary>With the inverse, 640 MB.</summary>
    public const int MostEntries = 40_000_000;

    private readonly int[] order, turns, seats, columns, nextArrival, firstArrival;
    private readonly double[] pivots, front, work;
    private readonly int stride;

    /// <exception cref="InsufficientMemoryException">The factor would have more than <see cref="MostEntries"/> entries.</exception>
    public FrontalMatrix(Sparsity sparsity)
    {
        var count = sparsity.Count;
        (order, turns, seats, columns, pivots) = (sparsity.Order(), new int[count], new int[count], new int[count + 1], new double[count]);
        (nextArrival, firstArrival) = (new int[count], new int[count]);
        stride = Seat(sparsity);
        (Entries, Inverse) = (new double[columns[count] + 1], new double[columns[count] + 1]);
        (front, work) = (new double[stride * stride], new double[stride]);
    }

    public int Size => order.Length;

    /// <summary>By <see cref="Slot"/>: the matrix before <see cref="Factorise"/>, and L after it.</summary>
    public double[] Entries { get; }

    /// <summary>By <see cref="Slot"/>, after <see cref="Invert"/>.</summary>
    public double[] Inverse { get; }

    /// <summary>A slot that belongs to no pair: what is written there is ignored, and its inverse is 0.</summary>
    public int Nowhere => Entries.Length - 1;

    /// <summary>The log of the determinant's absolute value.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>Where the entry of two coupled unknowns lies. Both orders give the same slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Slot(int one, int other) => turns[one] <= turns[other] ? columns[turns[one]] + seats[other] : columns[turns[other]] + seats[one];

    /// <summary>False unless the matrix is regular with just this many negative eigenvalues: one for each constraint.</summary>
    [MethodImpl(Kernel.Hot)]
    public bool Factorise(int constraints)
    {
        Array.Clear(front);
        var logDeterminant = 0.0;
        for (var turn = 0; turn < order.Length; turn++)
        {
            var (seat, extent) = (seats[order[turn]], columns[turn + 1] - columns[turn]);
            Span<double> column = Entries.AsSpan(columns[turn], extent), unscaled = work.AsSpan(0, extent);
            column.CopyTo(unscaled);
            Kernel.Add(unscaled, 1, front.AsSpan(seat * stride, extent));
            var pivot = pivots[turn] = unscaled[seat];
            unscaled[seat] = 0;
            Vacate(seat, extent);
            Kernel.AddOuter(front, stride, -1 / pivot, unscaled);
            column.Clear();
            Kernel.Add(column, 1 / pivot, unscaled);
            logDeterminant += Math.Log(Math.Abs(pivot));
            constraints -= pivot < 0 ? 1 : 0;
        }

        LogDeterminant = logDeterminant;
        return constraints == 0 && double.IsFinite(logDeterminant);
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Solve(Span<double> vector)
    {
        Array.Clear(work);
        for (var turn = 0; turn < order.Length; turn++)
        {
            var (unknown, extent) = (order[turn], columns[turn + 1] - columns[turn]);
            var value = vector[unknown] + work[seats[unknown]];
            (work[seats[unknown]], vector[unknown]) = (0, value / pivots[turn]);
            if (value != 0)
            {
                Kernel.Add(work.AsSpan(0, extent), -value, Entries.AsSpan(columns[turn], extent));
            }
        }

        for (var turn = order.Length - 1; turn >= 0; turn--)
        {
            var (unknown, extent) = (order[turn], columns[turn + 1] - columns[turn]);
            work[seats[unknown]] = vector[unknown] -= Kernel.Dot(Entries.AsSpan(columns[turn], extent), work.AsSpan(0, extent));
        }
    }

    /// <summary>Fills <see cref="Inverse"/>. The front now holds the inverse among the seated unknowns, and moves backwards.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Invert()
    {
        Array.Clear(front);
        for (var turn = order.Length - 1; turn >= 0; turn--)
        {
            var (seat, extent) = (seats[order[turn]], columns[turn + 1] - columns[turn]);
            Span<double> column = Entries.AsSpan(columns[turn], extent), inverse = Inverse.AsSpan(columns[turn], extent);
            inverse.Clear();
            Kernel.AddProduct(inverse, -1, front, stride, column);
            inverse[seat] = (1 / pivots[turn]) - Kernel.Dot(column, inverse);
            inverse.CopyTo(front.AsSpan(seat * stride));
            for (var other = 0; other < extent; other++)
            {
                front[(other * stride) + seat] = inverse[other];
            }

            for (var arrival = firstArrival[turn]; arrival >= 0; arrival = nextArrival[arrival])
            {
                Vacate(seats[arrival], extent);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Vacate(int seat, int extent)
    {
        front.AsSpan(seat * stride, extent).Clear();
        for (var other = 0; other < extent; other++)
        {
            front[(other * stride) + seat] = 0;
        }
    }

    // Gives each unknown the lowest seat that is free when it arrives, and returns the widest that the front gets.
    [MethodImpl(Kernel.Hot)]
    private int Seat(Sparsity sparsity)
    {
        for (var turn = 0; turn < order.Length; turn++)
        {
            (turns[order[turn]], firstArrival[turn]) = (turn, -1);
        }

        foreach (var unknown in order)
        {
            var turn = turns[sparsity.FirstPartner(unknown)];
            (nextArrival[unknown], firstArrival[turn]) = (firstArrival[turn], unknown);
        }

        var taken = new byte[order.Length + 1];
        var (extent, widest) = (0, 0);
        for (var turn = 0; turn < order.Length; turn++)
        {
            for (var arrival = firstArrival[turn]; arrival >= 0; arrival = nextArrival[arrival])
            {
                seats[arrival] = taken.AsSpan().IndexOf((byte)0);
                taken[seats[arrival]] = 1;
                extent = Math.Max(extent, seats[arrival] + 1);
            }

            columns[turn + 1] = columns[turn] + Kernel.Padded(extent);
            if (columns[turn + 1] > MostEntries)
            {
                throw new InsufficientMemoryException();
            }

            widest = Math.Max(widest, extent);
            taken[seats[order[turn]]] = 0;
            extent = taken.AsSpan(0, extent).LastIndexOf((byte)1) + 1;
        }

        return Kernel.Padded(widest);
    }
}
