using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Testing;
using DuckDB.NET.Data;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Browser.Tests;

/// <summary>A real run's folder, whose Parquet tables DuckDB reads independently of the report.</summary>
internal sealed record PublishedRun(string Folder)
{
    public string Report => Path.Combine(Folder, RunFiles.Report);

    public static async Task<PublishedRun> OfAsync(string pipelineFile, Scratch scratch, DateOnly? from = null)
    {
        var options = new RunOptions(new Home(scratch["home"])) { From = from, Offline = true };
        var outcome = await new PipelineRunner(NullLogger.Instance, TimeProvider.System)
            .RunAsync(PipelineReader.Read(pipelineFile), options, CancellationToken.None);
        return new(outcome.Folder);
    }

    /// <summary>The rows of <c>select COLUMNS from TABLE CLAUSES</c>.</summary>
    public List<object[]> Query(string columns, string table, string clauses)
    {
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = $"select {columns} from '{Path.Combine(Folder, table)}.parquet' {clauses}";
        using var reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return rows;
    }

    /// <summary>Asserts that a shown figure is the table's value, rounded to the decimals shown.</summary>
    public static void AssertShows(object value, string shown)
    {
        var decimals = shown.Contains('.') ? shown.Length - shown.IndexOf('.') - 1 : 0;
        Assert.Equal(Convert.ToDouble(value), double.Parse(shown), 0.5000001 * Math.Pow(10, -decimals));
    }

    public static void AssertShows(object low, object high, string shown)
    {
        AssertShows(low, shown.Split(" to ")[0]);
        AssertShows(high, shown.Split(" to ")[1]);
    }
}
