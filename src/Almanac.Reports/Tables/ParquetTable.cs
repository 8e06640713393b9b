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

    /// <summary>Each row's values in the named columns, which must hold text, whole numbers or doubles.</summary>
    public static async Task<List<object?[]>> ReadAsync(string path, IReadOnlyList<string> columns, CancellationToken cancellation)
    {
        await using var file = File.OpenRead(path);
        await using var reader = await ParquetReader.CreateAsync(file, cancellationToken: cancellation);
        List<object?[]> rows = [];
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            List<Array> values = [];
            foreach (var column in columns)
            {
                values.Add(await ReadColumnAsync(group, reader.Schema.DataFields.First(field => field.Name == column), cancellation));
            }

            rows.AddRange(Enumerable.Range(0, (int)group.RowCount).Select(row => values.Select(column => column.GetValue(row)).ToArray()));
        }

        return rows;
    }

    private static async Task<Array> ReadColumnAsync(ParquetRowGroupReader group, DataField field, CancellationToken cancellation)
    {
        async Task<Array> Values<T>()
            where T : struct
        {
            var numbers = new T?[group.RowCount];
            await group.ReadAsync<T>(field, numbers, cancellationToken: cancellation);
            return numbers;
        }

        if (field.ClrType == typeof(double) || field.ClrType == typeof(int))
        {
            return await (field.ClrType == typeof(double) ? Values<double>() : Values<int>());
        }

        var texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory(), cancellationToken: cancellation);
        return texts;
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
