using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>
/// Products with a system matrix that visit only the entries that are non-zero in some period. A companion or block-diagonal
/// transition then costs states² a period, not states³.
/// </summary>
internal sealed class SparseRows(SystemMatrix matrix)
{
    private readonly int[] starts = new int[matrix.Rows + 1];
    private readonly int[] columns = new int[matrix.Rows * matrix.Columns];
    private readonly int size = matrix.Columns;

    /// <summary>Finds the non-zero entries; needed whenever the matrix has been rewritten.</summary>
    public void Scan()
    {
        var count = 0;
        for (var row = 0; row < matrix.Rows; row++)
        {
            for (var column = 0; column < size; column++)
            {
                var slice = 0;
                while (slice < matrix.Slices && matrix[slice, row, column] == 0)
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
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Columns(int row) => columns.AsSpan(starts[row], starts[row + 1] - starts[row]);

    /// <summary>result = T × vector.</summary>
    public void Multiply(int period, ReadOnlySpan<double> vector, Span<double> result)
    {
        var values = matrix.At(period);
        for (var row = 0; row < result.Length; row++)
        {
            var sum = 0.0;
            foreach (var column in Columns(row))
            {
                sum += values[(row * size) + column] * vector[column];
            }

            result[row] = sum;
        }
    }

    /// <summary>result = T' × vector.</summary>
    public void MultiplyTransposed(int period, ReadOnlySpan<double> vector, Span<double> result)
    {
        var values = matrix.At(period);
        result.Clear();
        for (var row = 0; row < vector.Length; row++)
        {
            foreach (var column in Columns(row))
            {
                result[column] += values[(row * size) + column] * vector[row];
            }
        }
    }

    /// <summary>Replaces a symmetric S by T S T' + addend, exactly symmetric.</summary>
    public void Propagate(int period, Span<double> symmetric, ReadOnlySpan<double> addend, Span<double> work)
    {
        var values = matrix.At(period);
        MultiplyRows(values, symmetric, work, transposed: false);
        for (var row = 0; row < size; row++)
        {
            for (var other = 0; other < size; other++)
            {
                work[(size * size) + (other * size) + row] = work[(row * size) + other];
            }
        }

        MultiplyRows(values, work[(size * size)..], symmetric, transposed: false);
        Vectors.Add(symmetric, 1, addend);
        Mirror(symmetric);
    }

    /// <summary>Replaces a symmetric S by T' S T, and leaves S T in the second half of <paramref name="work"/>.</summary>
    public void PullBack(int period, Span<double> symmetric, Span<double> work)
    {
        var values = matrix.At(period);
        MultiplyRows(values, symmetric, work, transposed: true);
        for (var row = 0; row < size; row++)
        {
            for (var other = 0; other < size; other++)
            {
                work[(size * size) + (other * size) + row] = work[(row * size) + other];
            }
        }

        MultiplyRows(values, work[(size * size)..], symmetric, transposed: true);
        Mirror(symmetric);
    }

    private void MultiplyRows(ReadOnlySpan<double> values, ReadOnlySpan<double> source, Span<double> result, bool transposed)
    {
        result[..(size * size)].Clear();
        for (var row = 0; row < size; row++)
        {
            foreach (var column in Columns(row))
            {
                var (to, from) = transposed ? (column, row) : (row, column);
                Vectors.Add(result.Slice(to * size, size), values[(row * size) + column], source.Slice(from * size, size));
            }
        }
    }

    private void Mirror(Span<double> square)
    {
        for (var row = 1; row < size; row++)
        {
            for (var column = 0; column < row; column++)
            {
                square[(column * size) + row] = square[(row * size) + column];
            }
        }
    }
}
