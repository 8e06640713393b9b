using System.Text;
using Almanac.Data.Cells;
using Almanac.Data.Tables;
using Almanac.Series;
using Almanac.Testing;
using DuckDB.NET.Data;

namespace Almanac.Data.Tests.Cells;

public sealed class FileKindTests
{
    private const string Table = "year,Umsätze\n2018,1.5\n2019,2\n";
    private const string Expected = "Umsätze 2018 1.5 2";

    [Fact]
    public void Unicode_in_any_form_and_the_western_code_page_are_recognised() => Assert.All(
        [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, TextDecoder.Western],
        encoding => Assert.Equal((Expected, Expected),
            (Reading.Of(encoding.GetBytes(Table)), Reading.Of([.. encoding.GetPreamble(), .. encoding.GetBytes(Table)]))));

    [Fact]
    public void A_code_page_that_is_assumed_is_remarked_on_and_can_be_named()
    {
        var bytes = TextDecoder.Named("windows-1251")!.GetBytes("year,ВВП\n2018,1\n");

        Assert.Contains("set 'encoding'", Assert.Single(TableReader.Read("a.csv", bytes, new(), default).Remarks));
        Assert.Equal("ВВП 2018 1", Reading.Of(bytes, new() { Encoding = "windows-1251" }));
    }

    [Fact]
    public void Gzip_is_unpacked_and_refused_wherever_it_is_cut()
    {
        var bytes = Reading.Gzip(Encoding.UTF8.GetBytes(Table));

        Assert.Equal(Expected, Reading.Of(bytes));
        Assert.All(Enumerable.Range(2, bytes.Length - 2), length =>
            Assert.Contains("cut off", Assert.Throws<InputException>(() => Reading.Of(bytes[..length])).Message));
    }

    [Fact]
    public void A_workbook_is_read_from_its_one_table_or_from_the_sheet_named()
    {
        (string, string) notes = ("Notes", "Exported on|2020-01-05"), table = ("Data", "Report\n\n|year|Umsätze\n|2018|1.5\n|2019|2"),
            other = ("Other", "year|y\n2018|7");

        Assert.Equal(Expected, Reading.Of(Reading.Workbook(notes, table, notes with { Item1 = "More" })));
        Assert.Equal("y 2018 7", Reading.Of(Reading.Workbook(table, other), new() { Sheet = "other" }));
        Assert.Equal("y 2018 7", Reading.Of(Reading.Workbook(table, other), new() { Sheet = "2" }));
        Assert.Contains("choose one with 'sheet'", Assert.Throws<InputException>(() => Reading.Of(Reading.Workbook(table, other))).Message);
        Assert.Contains("sheet 'S', row 3: 'two' in",
            Assert.Throws<InputException>(() => Reading.Of(Reading.Workbook(("S", "year|y\n2018|1\n2019|two")))).Message);
    }

    [Fact]
    public void Numbers_of_a_workbook_keep_their_value_beside_text_with_decimal_commas() =>
        Assert.Equal("x 2017 1.234 2.5 3.5", Reading.Of(Reading.Workbook(("S", "year|x\n2017|1.234\n2018|2,5\n2019|3,5"))));

    [Fact]
    public void Parquet_written_by_DuckDB_is_read_with_its_dates_nulls_and_empty_columns()
    {
        using var scratch = new Scratch();
        using var duck = new DuckDBConnection("DataSource=:memory:");
        duck.Open();
        using var command = duck.CreateCommand();
        command.CommandText = $"""
            COPY (SELECT *, NULL::DOUBLE AS empty, NULL::VARCHAR AS note, [1, 2] AS list, TIMESTAMP '2020-01-05 10:00:00' AS vintage FROM (VALUES
                (DATE '2019-01-01', 'NO', 1.5::DOUBLE, 1::BIGINT, 0.25::DECIMAL(9, 2)), (DATE '2019-04-01', 'NO', NULL, 2, 0.5),
                    (DATE '2019-07-01', 'NO', 2.5, 3, NULL))
                AS t(date, country, x, n, d)) TO '{scratch["a.parquet"]}'
            """;
        command.ExecuteNonQuery();

        Assert.Equal("2020-01-05: d/NO 2019Q1 0.25 0.5; n/NO 2019Q1 1 2 3; x/NO 2019Q1 1.5 _ 2.5", Reading.Of(File.ReadAllBytes(scratch["a.parquet"])));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("0", true)]
    [InlineData("4", false)]
    public void A_formula_without_a_saved_result_is_remarked_on(string result, bool remarked)
    {
        var remarks = TableReader.Read("a.xlsx", Reading.Workbook(("S", $"year|x\n2017|1\n2018|2\n2019|B4=B3*2={result}")), new(), default).Remarks;
        Assert.Equal(remarked, remarks.Any(remark => remark.Contains("without a saved result, first in B4")));
    }

    [Fact]
    public void A_workbooks_lock_file_is_called_that() =>
        Assert.Contains("lock file", Assert.Throws<InputException>(() => TableReader.Read("~$a.xlsx", [5, 65, 0], new(), default)).Message);
}
