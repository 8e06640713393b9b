using Parquet;
using Parquet.Schema;

namespace Almanac.Reports.Tables;

/// <summary>One table as a Parquet file.</summary>
internal static class ParquetTable
{
    // Bounds the memory that one column takes while it is written.
    private const int RowsInGroup = 250_000;

    public static async Task WriteAsync(StoredTable table, string path, CancellationToken cancellation)
    {
        var fields = table.Columns.Select(column => new DataField(column.Name, column.Type, isNullable: true)).ToArray();
        await using var file = File.Create(path);
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file, cancellationToken: cancellation);
        foreach (var rows in table.Rows.Chunk(RowsInGroup))
        {
            using var group = writer.CreateRowGroup();
            for (var index = 0; index < fields.Length; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                await WriteColumnAsync(group, fields[index], table.Columns[index], rows);
            }
        }
    }

    private static Task WriteColumnAsync(ParquetRowGroupWriter group, DataField field, StoredColumn column, object[] rows)
    {
        Task Values<T>()
            where T : struct => group.WriteAsync<T>(field, Array.ConvertAll(rows, row => (T?)column.ValueIn(row)));

        return column.Type == typeof(string) ? group.WriteAsync(field, Array.ConvertAll(rows, row => (string?)column.ValueIn(row)))
            : column.Type == typeof(double) ? Values<double>()
            : column.Type == typeof(int) ? Values<int>()
            : column.Type == typeof(bool) ? Values<bool>()
            : column.Type == typeof(DateOnly) ? Values<DateOnly>()
            : throw new NotSupportedException($"the column '{column.Name}' is a {column.Type.Name}, which tables do not store");
    }
}
