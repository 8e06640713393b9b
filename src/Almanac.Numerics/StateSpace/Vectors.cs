using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>Operations on state vectors and square matrices. Most models have so few states that a plain loop beats a call.</summary>
internal static class Vectors
{
    private const int Short = 12;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        if (left.Length > Short)
        {
            return TensorPrimitives.Dot(left, right);
        }

        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>target += scale × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        if (source.Length > Short)
        {
            TensorPrimitives.MultiplyAdd(source, scale, target, target);
            return;
        }

        for (var i = 0; i < source.Length; i++)
        {
            target[i] += scale * source[i];
        }
    }

    /// <summary>target += scale × matrix × vector.</summary>
    public static void AddProduct(Span<double> target, double scale, ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector)
    {
        for (var row = 0; row < target.Length; row++)
        {
            target[row] += scale * Dot(matrix.Slice(row * vector.Length, vector.Length), vector);
        }
    }

    /// <summary>matrix += scale × left × right'.</summary>
    public static void AddOuter(Span<double> matrix, double scale, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (var row = 0; row < left.Length; row++)
        {
            if (left[row] != 0)
            {
                Add(matrix.Slice(row * right.Length, right.Length), scale * left[row], right);
            }
        }
    }
}
