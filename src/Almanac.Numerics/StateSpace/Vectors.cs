using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Almanac.Numerics.Kernels;

namespace Almanac.Numerics.StateSpace;

/// <summary>
/// Operations on state vectors and their square matrices. Most models have so few states that a call to
/// <see cref="Kernel"/>, or padding to its width, would cost more than the arithmetic.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        if (left.Length >= 2 * Kernel.Width)
        {
            return Kernel.Dot(left, right[..left.Length]);
        }

        ref double x = ref MemoryMarshal.GetReference(left), y = ref MemoryMarshal.GetReference(right[..left.Length]);
        var sum = 0.0;
        for (nint i = 0; i < left.Length; i++)
        {
            sum += Unsafe.Add(ref x, i) * Unsafe.Add(ref y, i);
        }

        return sum;
    }

    /// <summary>target += scale × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> target, double scale, ReadOnlySpan<double> source) =>
        Add(ref MemoryMarshal.GetReference(target[..source.Length]), scale, ref MemoryMarshal.GetReference(source), source.Length);

    /// <summary>target += scale × symmetric × vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(Span<double> target, double scale, ReadOnlySpan<double> symmetric, ReadOnlySpan<double> vector)
    {
        nint size = vector.Length, column = 0;
        ref double cells = ref MemoryMarshal.GetReference(symmetric[..(vector.Length * vector.Length)]), x = ref MemoryMarshal.GetReference(vector);
        ref var y = ref MemoryMarshal.GetReference(target[..vector.Length]);
        for (; column + Vector<double>.Count <= size; column += Vector<double>.Count)
        {
            var sums = Vector<double>.Zero;
            for (nint row = 0; row < size; row++)
            {
                sums += Unsafe.Add(ref x, row) * Vector.LoadUnsafe(ref cells, (nuint)((row * size) + column));
            }

            (Vector.LoadUnsafe(ref y, (nuint)column) + (scale * sums)).StoreUnsafe(ref y, (nuint)column);
        }

        for (; column < size; column++)
        {
            var sum = 0.0;
            for (nint row = 0; row < size; row++)
            {
                sum += Unsafe.Add(ref x, row) * Unsafe.Add(ref cells, (row * size) + column);
            }

            Unsafe.Add(ref y, column) += scale * sum;
        }
    }

    /// <summary>matrix += scale × left × right'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuter(Span<double> matrix, double scale, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double cells = ref MemoryMarshal.GetReference(matrix[..(left.Length * right.Length)]), y = ref MemoryMarshal.GetReference(right);
        for (var row = 0; row < left.Length; row++)
        {
            Add(ref Unsafe.Add(ref cells, row * right.Length), scale * left[row], ref y, right.Length);
        }
    }

    // Products are not fused and nothing is summed across lanes, so a result does not depend on the processor's vector width.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref double target, double scale, ref double source, nint length)
    {
        nint i = 0;
        for (; i + Vector<double>.Count <= length; i += Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref target, (nuint)i) + (scale * Vector.LoadUnsafe(ref source, (nuint)i))).StoreUnsafe(ref target, (nuint)i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref target, i) += scale * Unsafe.Add(ref source, i);
        }
    }
}
