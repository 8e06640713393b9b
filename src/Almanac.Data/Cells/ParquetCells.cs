using Almanac.Series;
using Parquet;
using Parquet.Schema;

namespace Almanac.Data.Cells;

/// <summary>Reads the flat columns of a user's Parquet file, with their names as the first row.</summary>
internal static class ParquetCells
{
    public static Sheet Read(string file, byte[] bytes)
    {
        try
        {
            // Reading from memory never waits.
            return ReadAsync(file, bytes).GetAwaiter().GetResult();
        }
        catch (Exception problem) when (problem is not InputException)
        {
            throw new InputException($"{file}: cannot be read as Parquet ({problem.Message.TrimEnd('.')}); write it again, or as CSV", problem);
        }
    }

    private static async Task<Sheet> ReadAsync(string file, byte[] bytes)
    {
        await using var reader = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        var fields = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToList();
        var groups = reader.Metadata!.RowGroups;
        Limits.Require(fields.Count, Limits.Columns, "columns", file);
        Limits.Require(groups.Sum(group => group.NumRows), Limits.Rows, "rows", file);
        Limits.Require(groups.Sum(group => group.NumRows) * fields.Count, Limits.Cells, "cells", file);
        Limits.RequireBytes(groups.Sum(group => group.TotalByteSize), Limits.UnpackedBytes, "when unpacked", file);

        var sheet = new Sheet(file);
        fields.ForEach(field => sheet.Add(field.Name));
        var line = 0;
        sheet.EndRow(line);
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var columns = new List<Array>();
            foreach (var field in fields)
            {
                columns.Add(await ReadColumnAsync(group, field));
            }

            for (var row = 0; row < group.RowCount; row++)
            {
                columns.ForEach(column => sheet.AddValue(column.GetValue(row)));
                sheet.EndRow(++line);
            }
        }

        return sheet;
    }

    private static async Task<Array> ReadColumnAsync(ParquetRowGroupReader group, DataField field)
    {
        var type = field.ClrType;
        if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return texts;
        }

        return await (Type.GetTypeCode(type) switch
        {
            TypeCode.Double => ReadAsync<double>(group, field),
            TypeCode.Single => ReadAsync<float>(group, field),
            TypeCode.Decimal => ReadAsync<decimal>(group, field),
            TypeCode.Int64 => ReadAsync<long>(group, field),
            TypeCode.Int32 => ReadAsync<int>(group, field),
            TypeCode.Int16 => ReadAsync<short>(group, field),
            TypeCode.SByte => ReadAsync<sbyte>(group, field),
            TypeCode.UInt64 => ReadAsync<ulong>(group, field),
            TypeCode.UInt32 => ReadAsync<uint>(group, field),
            TypeCode.UInt16 => ReadAsync<ushort>(group, field),
            TypeCode.Byte => ReadAsync<byte>(group, field),
            TypeCode.Boolean => ReadAsync<bool>(group, field),
            TypeCode.DateTime => ReadAsync<DateTime>(group, field),
            _ when type == typeof(DateOnly) => ReadAsync<DateOnly>(group, field),
            _ => Task.FromResult<Array>(new string?[group.RowCount]),
        });
    }

    private static async Task<Array> ReadAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory());
            return optional;
        }

        var values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return values;
    }
}
