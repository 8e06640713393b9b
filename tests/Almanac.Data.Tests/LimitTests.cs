using System.Text;
using Almanac.Data.Cells;
using Almanac.Data.Ingestion;
using Almanac.Series;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Data.Tests;

public sealed class LimitTests
{
    private static readonly string[] Seeds =
    [
        "Title\n,A,,B,\ndate,x,y,x,y\n1/1/59,1.5,2,3,4\n2/1/59,NA,3 p,4,5\n13/1/60,1,2,3,4\nTotal,1,2,3,4\n",
        "iso;year;quarter;series;vintage;value\nNO;2018;4;x;2019-02-01;1,5\nNO;2019;1;x;2019-05-01;2\nSE;2019;1;y;2019-05-01;3\n",
        "Last Updated Date,2020-01-05\nLine,,2018,,2019\n,,Q3,Q4,Q1\n1,a,1,2,3\n2,a,4,5,6\n",
        "DATE,X99Q4,X00M2\n1999:Q2,1,1\n1999:Q3,2,#N/A\n",
        "sasdate,a,b\nfactors,0,1\nTransform:,5,7\n3/1/1959,1,2\n6/1/1959,3,4\n",
        "STRUCTURE,STRUCTURE_ID,ACTION,D,geo,revdate,TIME_PERIOD,OBS_VALUE\nd,F,I,X,NO,2019-01-01,2018-Q2,1\nd,F,D,,NO,2019-02-01,,\n",
        "date,realtime_start,realtime_end,value\n2018-01-01,2018-03-01,2018-04-01,1\n2018-02-01,2018-03-01,9999-12-31,.\n",
        "Year,Q1,Q2,Q3,Q4\n2018,1,2,3,4\n2019,5,6,7,8\n",
        ",1999Q2,1999Q3\nNov-99,1,2\nFeb-00,1,3\n",
        "a,geo\\TIME_PERIOD\t2018\t2019\nx,NO\t1\t: c\n",
        """[{"pages":1,"total":1},[{"indicator":{"id":"X"},"country":{"id":"NO"},"date":"2018","value":1}]]""",
    ];

    [Theory]
    [InlineData("rows", "5,000,000 rows")]
    [InlineData("columns", "20,000 columns")]
    [InlineData("line", "4,000,000 characters a line")]
    [InlineData("gzip", "500 MB when unpacked")]
    [InlineData("periods", "50,000,000 periods")]
    [InlineData("vintages", "50,000 vintages")]
    public void A_file_past_a_limit_is_refused_before_it_takes_much_memory(string kind, string limit)
    {
        var bytes = kind == "gzip" ? Reading.Gzip(new byte[1 << 20], times: 501) : Encoding.UTF8.GetBytes(kind switch
        {
            "rows" => "year,x\n" + string.Concat(Enumerable.Repeat("1\n", Limits.Rows)),
            "columns" => "year" + string.Concat(Enumerable.Repeat(",x", Limits.Columns)) + "\n2018,1\n",
            "line" => "year,x\n2018,1\n2019,\"" + new string('1', 5_000_000),
            "periods" => "series,date,value\n"
                + string.Concat(Enumerable.Range(0, 200).Select(series => $"s{series},1000-01-01,1\ns{series},1000-01-02,1\ns{series},2400-01-01,1\n")),
            _ => "vintage,year,x\n"
                + string.Concat(Enumerable.Range(0, Limits.Vintages + 1).Select(day => $"{new DateOnly(1900, 1, 1).AddDays(day):O},1899,1\n")),
        });
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains($"over the limit of {limit}", Assert.Throws<InputException>(() => Reading.Of(bytes)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200 << 20);
    }

    [Fact]
    public void Sizes_on_disk_and_in_archives_are_refused_unread()
    {
        using var scratch = new Scratch();
        using (var sparse = File.Create(scratch["huge.csv"]))
        {
            sparse.SetLength(Limits.FileBytes + 1);
        }

        // The size that the archive's directory states for its one entry lies 24 bytes into that record.
        var zip = Reading.Zip(("xl/workbook.xml", "x"));
        BitConverter.GetBytes(600 << 20).CopyTo(zip, zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);

        Assert.Contains("over the limit of 500 MB a file", Assert.Throws<InputException>(() => Archives.ReadFile(scratch["huge.csv"])).Message);
        Assert.Contains("over the limit of 500 MB a file", Assert.Throws<InputException>(() => SourceFile.Expand(scratch["huge.csv"])).Message);
        Assert.Contains("over the limit of 500 MB when unpacked", Assert.Throws<InputException>(() => Reading.Of(zip)).Message);
    }

    [Fact]
    public void Damaged_tables_give_series_or_a_message_and_never_a_crash()
    {
        string[] pieces = ["", "", ",", ";", "\t", "\n", "\"", " ", "-", ".", "0", "9", "2019", "Q1", "NA", "x", "date", "vintage", "value", "#", "2019-01-31",
            "1000", "Jan", "{", "\0"];
        var edit = Gen.Select(Gen.Double.Unit, Gen.Int[0, 12], Gen.Int[0, pieces.Length - 1].Select(at => pieces[at]));
        var (read, refused) = (0, 0);
        Gen.Select(Gen.Int[0, Seeds.Length - 1].Select(at => Seeds[at]), edit.Array[1, 4]).ForAll(5000, (seed, edits) =>
        {
            var text = edits.Aggregate(seed, (text, edit) => (int)(edit.Item1 * text.Length) is var at
                ? text[..at] + edit.Item3 + text[Math.Min(text.Length, at + edit.Item2)..]
                : text);
            try
            {
                Reading.Of(text);
                read++;
            }
            catch (InputException problem)
            {
                Assert.StartsWith("data.csv", problem.Message);
                refused++;
            }
            catch (Exception crash)
            {
                Assert.Fail($"{text}\n{crash}");
            }
        });

        Assert.True(read > 500 && refused > 500, $"{read} read, {refused} refused");
    }

    [Fact]
    public void Damaged_workbooks_give_series_or_a_message()
    {
        var workbook = Reading.Workbook(("S", "year|x\n2018|1\n2019|2"));
        Gen.Select(Gen.Int[0, workbook.Length - 1], Gen.Byte).ForAll(400, (at, value) =>
        {
            byte[] damaged = [.. workbook[..at], value, .. workbook[(at + 1)..]];
            var outcome = Record.Exception(() => Reading.Of(damaged));
            Assert.True(outcome is null or InputException, $"{outcome}");
        });
    }
}
