using System.Reflection;
using Almanac.Evaluation.Tables;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Settings;
using Almanac.Series.Vintages;
using Almanac.Testing;
using DuckDB.NET.Data;

namespace Almanac.Reports.Tests.Tables;

public sealed class TableFilesTests : IDisposable
{
    private static readonly DateOnly Origin = new(2016, 7, 29);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public async Task DuckDB_reads_every_table_with_the_right_types(int rows)
    {
        await Write(Filled(rows));

        foreach (var table in typeof(RunTables).GetProperties())
        {
            var file = scratch[$"{Spelling.Of(table)}.parquet"];
            var expected = table.PropertyType.GenericTypeArguments[0].GetProperties().Where(column => column.CanWrite)
                .Select(column => $"{Spelling.Of(column)} {SqlType(column.PropertyType)}");
            Assert.Equal(expected, Query($"describe select * from '{file}'").Select(column => $"{column[0]} {column[1]}"));
            Assert.Equal(rows, Query($"select * from '{file}'").Count);
        }
    }

    [Fact]
    public async Task Values_come_back_exactly_and_what_is_missing_is_null()
    {
        await Write(
            new RunTables { Forecasts = [Forecast("ar", "", 0.1 + 0.2, double.NaN), Forecast("ar", "Côte d'Ivoire", -1e-300, double.PositiveInfinity)] });

        var rows = Query($"select unit, origin, period, period_start, horizon, information, mean, sd, q05 from '{scratch["forecasts.parquet"]}'");

        Assert.Equal([null, Origin, "2016Q3", new DateOnly(2016, 7, 1), 1, "pseudo", 0.30000000000000004, null, null], rows[0]);
        Assert.Equal(["Côte d'Ivoire", Origin, "2016Q3", new DateOnly(2016, 7, 1), 1, "pseudo", -1e-300, null, null], rows[1]);
    }

    [Fact]
    public async Task Every_CSV_holds_what_its_Parquet_file_holds()
    {
        await Write(Filled(3));

        foreach (var file in Directory.GetFiles(scratch.Folder, "*.parquet"))
        {
            var types = string.Join(", ", Query($"describe select * from '{file}'").Select(column => $"'{column[0]}': '{column[1]}'"));
            Assert.Equal(Query($"select * from '{file}'"), Query(
                $"select * from read_csv('{Path.ChangeExtension(file, "csv")}', header = true, columns = {{{types}}})"));
        }
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-x", "'-x")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("  =1", "'  =1")]
    [InlineData("\tx", "\"'\tx\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("say \"a, b\"", "\"say \"\"a, b\"\"\"")]
    [InlineData("a-b", "a-b")]
    public async Task CSV_makes_formulas_harmless_and_leaves_negative_numbers_alone(string text, string cell)
    {
        await Write(new RunTables { Fits = [new FitRow(text, "", Origin, FitStatus.IterationLimit, null, -12.5, double.NaN, null)] });

        Assert.StartsWith($"{cell},,2016-07-29,iteration_limit,,-12.5,,", File.ReadAllLines(scratch["fits.csv"])[1], StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_same_rows_give_the_same_bytes()
    {
        await Write(Filled(500));
        var first = Directory.GetFiles(scratch.Folder).ToDictionary(file => file, File.ReadAllBytes);
        await Write(Filled(11));
        await Write(Filled(500));

        Assert.All(first, file => Assert.Equal(file.Value, File.ReadAllBytes(file.Key)));
    }

    private static ForecastRow Forecast(string model, string unit, double mean, double sd) =>
        new(model, "gdp", unit, Origin, Period.Quarter(2016, 3), new DateOnly(2016, 7, 1), 1, 2, Information.Pseudo, mean, sd, null, null, null, null, null);

    private static string SqlType(Type type) => (Nullable.GetUnderlyingType(type) ?? type).Name switch
    {
        nameof(Double) => "DOUBLE",
        nameof(Int32) => "INTEGER",
        nameof(Boolean) => "BOOLEAN",
        nameof(DateOnly) => "DATE",
        _ => "VARCHAR",
    };

    /// <summary>Rows for every table, present and future. The second row leaves out whatever may be missing.</summary>
    private static RunTables Filled(int count)
    {
        var tables = new RunTables();
        foreach (var table in typeof(RunTables).GetProperties())
        {
            var record = table.PropertyType.GenericTypeArguments[0];
            var constructor = record.GetConstructors().Single();
            var rows = Array.CreateInstance(record, count);
            for (var row = 0; row < count; row++)
            {
                rows.SetValue(constructor.Invoke([.. constructor.GetParameters().Select(column => Sample(column, row))]), row);
            }

            table.SetValue(tables, rows);
        }

        return tables;
    }

    private static object? Sample(ParameterInfo column, int row) => (Nullable.GetUnderlyingType(column.ParameterType) ?? column.ParameterType) switch
    {
        var type when row == 1 && type != column.ParameterType => null,
        { IsEnum: true } type => Enum.GetValues(type).GetValue(row % Enum.GetValues(type).Length),
        { Name: nameof(Double) } => (row - 1.1) / 3,
        { Name: nameof(Int32) } => row - 1,
        { Name: nameof(Boolean) } => row % 2 == 0,
        { Name: nameof(DateOnly) } => new DateOnly(1960, 1, 31).AddYears(row),
        { Name: nameof(Period) } => Period.Year(1990 + row),
        _ => row == 1 ? "" : $"a, \"{column.Name}\"\n{row % 7}",
    };

    private static List<object?[]> Query(string sql)
    {
        using var connection = new DuckDBConnection("Data Source=:memory:?cache=shared");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var rows = new List<object?[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(column => reader.IsDBNull(column) ? null : reader.GetValue(column))]);
        }

        return rows;
    }

    private Task Write(RunTables tables) => TableFiles.WriteAsync(tables, scratch.Folder, csv: true, TestContext.Current.CancellationToken);
}
