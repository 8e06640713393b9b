using Almanac.Evaluation.Tables;
using Almanac.Reports.Tables;

namespace Almanac.Reports;

/// <summary>A run's tables as files. The same rows always give the same bytes.</summary>
internal static class TableFiles
{
    public static async Task WriteAsync(RunTables tables, string folder, bool csv, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        foreach (var table in StoredTable.AllOf(tables))
        {
            await ParquetTable.WriteAsync(table, Path.Combine(folder, $"{table.Name}.parquet"), cancellation);
            if (csv)
            {
                CsvTable.Write(table, Path.Combine(folder, $"{table.Name}.csv"), cancellation);
            }
        }
    }
}
