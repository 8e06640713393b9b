using System.Numerics;
using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>
/// Products with a system matrix, or with its transpose, that visit only the entries that are non-zero in some period. A companion
/// or block-diagonal transition then costs states² a period, not states³. The lengths of the arguments are checked once, by slicing.
/// </summary>
internal sealed unsafe class SparseRows(SystemMatrix matrix, bool transposed = false)
{
    private readonly int rows = transposed ? matrix.Columns : matrix.Rows;
    private readonly int size = transposed ? matrix.Rows : matrix.Columns;
    private readonly int[] starts = new int[(transposed ? matrix.Columns : matrix.Rows) + 1];
    private readonly int[] columns = new int[matrix.Rows * matrix.Columns];
    private readonly double[] values = new double[matrix.Rows * matrix.Columns];
    private int loadedSlice;

    /// <summary>Finds the non-zero entries; needed whenever the matrix has been rewritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scan()
    {
        var count = 0;
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < size; column++)
            {
                var slice = 0;
                while (slice < matrix.Slices && Entry(slice, row, column) == 0)
                {
                    slice++;
                }

                if (slice < matrix.Slices)
                {
                    columns[count++] = column;
                }
            }

            starts[row + 1] = count;
        }

        loadedSlice = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Columns(int row) => columns.AsSpan(starts[row], starts[row + 1] - starts[row]);

    /// <summary>Replaces a vector x by T x. The work space holds a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(int period, Span<double> vector, Span<double> work)
    {
        Load(period);
        fixed (double* entries = values, x = vector[..size], before = work[..size])
        fixed (int* first = starts, at = columns)
        {
            for (nint row = 0; row < size; row++)
            {
                before[row] = x[row];
            }

            for (nint row = 0, entry = 0; row < size; row++)
            {
                var sum = 0.0;
                for (; entry < first[row + 1]; entry++)
                {
                    sum += entries[entry] * before[at[entry]];
                }

                x[row] = sum;
            }
        }
    }

    /// <summary>Replaces a symmetric S by T S T', exactly symmetric, and leaves T S in <paramref name="product"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sandwich(int period, Span<double> symmetric, Span<double> product)
    {
        Load(period);
        nint order = size;
        fixed (double* entries = values, square = symmetric[..(size * size)], half = product[..(size * size)])
        fixed (int* first = starts, at = columns)
        {
            for (nint row = 0; row < order; row++)
            {
                CombineRows(entries + first[row], at + first[row], first[row + 1] - first[row], square, order, half + (row * order));
            }

            for (nint row = 0; row < order; row++)
            {
                nint from = first[row], to = first[row + 1];
                for (var other = row; other < order; other++)
                {
                    var sum = 0.0;
                    for (var entry = from; entry < to; entry++)
                    {
                        sum += entries[entry] * half[(other * order) + at[entry]];
                    }

                    square[(row * order) + other] = square[(other * order) + row] = sum;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CombineRows(double* weights, int* chosen, nint count, double* square, nint order, double* result)
    {
        nint column = 0;
        for (; column + Vector<double>.Count <= order; column += Vector<double>.Count)
        {
            var sums = Vector<double>.Zero;
            for (nint entry = 0; entry < count; entry++)
            {
                sums += weights[entry] * Vector.Load(square + (chosen[entry] * order) + column);
            }

            sums.Store(result + column);
        }

        for (; column < order; column++)
        {
            var sum = 0.0;
            for (nint entry = 0; entry < count; entry++)
            {
                sum += weights[entry] * square[(chosen[entry] * order) + column];
            }

            result[column] = sum;
        }
    }

    private double Entry(int slice, int row, int column) => transposed ? matrix[slice, column, row] : matrix[slice, row, column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(int period)
    {
        if (matrix.SliceAt(period) != loadedSlice)
        {
            Gather(loadedSlice = matrix.SliceAt(period));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int slice)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(rows, size);
        for (int row = 0, entry = 0; row < rows; row++)
        {
            for (; entry < starts[row + 1]; entry++)
            {
                values[entry] = Entry(slice, row, columns[entry]);
            }
        }
    }
}
