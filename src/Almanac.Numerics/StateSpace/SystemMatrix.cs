using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>A matrix of a state-space model, row by row: one slice if it is fixed, several if it changes over time.</summary>
internal sealed class SystemMatrix
{
    private readonly int[]? schedule;

    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="schedule">For each period, forecast periods included, the slice that applies. Null for a fixed matrix.</param>
    public SystemMatrix(int rows, int columns, int[]? schedule = null)
    {
        (Rows, Columns, this.schedule) = (rows, columns, schedule);
        Slices = schedule is null ? 1 : schedule.Max() + 1;
        Values = new double[Slices * rows * columns];
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Slices { get; }

    /// <summary>All slices, one after another.</summary>
    public double[] Values { get; }

    /// <summary>An entry of a fixed matrix.</summary>
    public ref double this[int row, int column] => ref Values[(row * Columns) + column];

    public ref double this[int slice, int row, int column] => ref Values[(((slice * Rows) + row) * Columns) + column];

    /// <summary>A matrix with a slice of its own for each period.</summary>
    public static SystemMatrix Varying(int rows, int columns, int periods) => new(rows, columns, [.. Enumerable.Range(0, periods)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SliceAt(int period) => Slices == 1 ? 0 : schedule![period];

    /// <summary>The matrix that applies in a period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> At(int period) => Values.AsSpan(SliceAt(period) * Rows * Columns, Rows * Columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int period, int row) => Values.AsSpan(((SliceAt(period) * Rows) + row) * Columns, Columns);

    /// <summary>A matrix of zeros with the same shape and schedule.</summary>
    public SystemMatrix Blank() => new(Rows, Columns, schedule);
}
