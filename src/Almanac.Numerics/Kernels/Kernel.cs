using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Almanac.Numerics.Kernels;

/// <summary>
/// The inner loops of the sparse solver and the factor model, on the widest vectors that the processor has. A square matrix lies row
/// by row, <c>stride</c> apart, and the vectors that go with it are <see cref="Padded"/>, so that no loop has a remainder.
/// </summary>
internal static class Kernel
{
    public const int Width = 8;

    /// <summary>Compiles a hot method fully at its first call: a whole fit is over before the runtime would get round to it.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public static int Padded(int length) => (length + Width - 1) & -Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        Vector512.IsHardwareAccelerated ? Dot<Lanes512>(left, right)
        : Vector256.IsHardwareAccelerated ? Dot<Lanes256>(left, right)
        : Dot<PortableLanes>(left, right);

    /// <summary>target += scale × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Add<Lanes512>(target, scale, source);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Add<Lanes256>(target, scale, source);
        }
        else
        {
            Add<PortableLanes>(target, scale, source);
        }
    }

    /// <summary>matrix += scale × vector × vector'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddOuter(Span<double> matrix, int stride, double scale, ReadOnlySpan<double> vector)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            AddOuter<Lanes512>(matrix, stride, scale, vector);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            AddOuter<Lanes256>(matrix, stride, scale, vector);
        }
        else
        {
            AddOuter<PortableLanes>(matrix, stride, scale, vector);
        }
    }

    /// <summary>target += scale × matrix' × vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(Span<double> target, double scale, ReadOnlySpan<double> matrix, int stride, ReadOnlySpan<double> vector)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            AddProduct<Lanes512>(target, scale, matrix, stride, vector);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            AddProduct<Lanes256>(target, scale, matrix, stride, vector);
        }
        else
        {
            AddProduct<PortableLanes>(target, scale, matrix, stride, vector);
        }
    }

    [MethodImpl(Hot)]
    public static double Dot<T>(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
        where T : struct, ILanes<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        ref double x = ref MemoryMarshal.GetReference(left), y = ref MemoryMarshal.GetReference(right);

        // Two sums, since each addition must wait for the one before it.
        T even = default, odd = default;
        var i = 0;
        for (; i + (2 * Width) <= left.Length; i += 2 * Width)
        {
            even = T.MultiplyAdd(T.Load(ref x, i), T.Load(ref y, i), even);
            odd = T.MultiplyAdd(T.Load(ref x, i + Width), T.Load(ref y, i + Width), odd);
        }

        if (i + Width <= left.Length)
        {
            even = T.MultiplyAdd(T.Load(ref x, i), T.Load(ref y, i), even);
            i += Width;
        }

        var sum = T.MultiplyAdd(odd, T.Broadcast(1), even).Sum();
        for (; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    [MethodImpl(Hot)]
    public static void Add<T>(Span<double> target, double scale, ReadOnlySpan<double> source)
        where T : struct, ILanes<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.Length, target.Length);
        ref double x = ref MemoryMarshal.GetReference(source), y = ref MemoryMarshal.GetReference(target);
        var scales = T.Broadcast(scale);
        var i = 0;
        for (; i + Width <= target.Length; i += Width)
        {
            T.MultiplyAdd(scales, T.Load(ref x, i), T.Load(ref y, i)).Store(ref y, i);
        }

        for (; i < target.Length; i++)
        {
            target[i] += scale * source[i];
        }
    }

    [MethodImpl(Hot)]
    public static void AddOuter<T>(Span<double> matrix, int stride, double scale, ReadOnlySpan<double> vector)
        where T : struct, ILanes<T>
    {
        RequireSquare(matrix.Length, stride, vector.Length);
        ref double cells = ref MemoryMarshal.GetReference(matrix), x = ref MemoryMarshal.GetReference(vector);
        for (var row = 0; row < vector.Length; row++)
        {
            if (vector[row] != 0)
            {
                var scales = T.Broadcast(scale * vector[row]);
                for (int column = 0, cell = row * stride; column < vector.Length; column += Width, cell += Width)
                {
                    T.MultiplyAdd(scales, T.Load(ref x, column), T.Load(ref cells, cell)).Store(ref cells, cell);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    public static void AddProduct<T>(Span<double> target, double scale, ReadOnlySpan<double> matrix, int stride, ReadOnlySpan<double> vector)
        where T : struct, ILanes<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Length, vector.Length);
        RequireSquare(matrix.Length, stride, vector.Length);
        ref double cells = ref MemoryMarshal.GetReference(matrix), x = ref MemoryMarshal.GetReference(vector), y = ref MemoryMarshal.GetReference(target);
        for (var column = 0; column < vector.Length; column += Width)
        {
            T even = default, odd = default;
            for (int row = 0, cell = column; row < vector.Length; row += 2, cell += 2 * stride)
            {
                even = T.MultiplyAdd(T.Broadcast(Unsafe.Add(ref x, row)), T.Load(ref cells, cell), even);
                odd = T.MultiplyAdd(T.Broadcast(Unsafe.Add(ref x, row + 1)), T.Load(ref cells, cell + stride), odd);
            }

            T.MultiplyAdd(T.Broadcast(scale), T.MultiplyAdd(odd, T.Broadcast(1), even), T.Load(ref y, column)).Store(ref y, column);
        }
    }

    // The loops read without bounds checks, so the shape is checked once.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RequireSquare(int cells, int stride, int size)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(size % Width, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, size);
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, (long)stride * size);
    }
}
