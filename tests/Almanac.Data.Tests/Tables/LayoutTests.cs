using Almanac.Data.Settings;
using Almanac.Series;

namespace Almanac.Data.Tests.Tables;

public sealed class LayoutTests
{
    private const string Two = "cpi 2019Q3 4 5.5 6; gdp 2019Q3 1001.5 2 3";
    private const string Panel = "gdp/NA 2018 1 2; gdp/NO 2018 3 4";

    [Theory]
    [InlineData("quarter,gdp,cpi\n2019Q3,1001.5,4\n2019Q4,2,5.5\n2020Q1,3,6")]
    [InlineData("cpi,gdp,quarter\n6,3,2020Q1\n5.5,2,2019Q4\n4,1001.5,2019Q3\n")]
    [InlineData("Datum;gdp;cpi\r\n01.07.2019;1.001,5;4\r\n01.10.2019;2;5,5\r\n01.01.2020;3;6\r\n")]
    [InlineData("sep=|\ndate|gdp|cpi\n2019-09-30|1 001.5|4\n2019-12-31|2|5.5\n2020-03-31|3|6\n")]
    [InlineData("date\tgdp\tcpi\r2019-09\t1,001.5\t4\r2019-12\t2 p\t5.5\r2020-03\t3\t6\r")]
    [InlineData("Title: output, prices\n\nDATE        gdp   cpi\n2019-07-01  1001.5  4\n2019-10-01  2  5.5\n2020-01-01  3  6\n")]
    [InlineData("date, gdp, cpi\n43647, \"1,001.5\", 4\n43739, 2, 5.5\n43831, 3, 6\n")]
    [InlineData("\"\",year,quarter,gdp,cpi\n1,2019,3,1001.5,4\n2,2019,4,2,5.5\n3,2020,1,3,6\n")]
    [InlineData(",,gdp,cpi\n2019,Q3,1001.5,4\n,Q4,2,5.5\n2020,Q1,3,6\n")]
    [InlineData(",gdp,cpi\n2019 Q3,1001.5,4\nQ4,2,5.5\n2020 Q1,3,6\n")]
    [InlineData("National accounts 2020\nSource:,Office\n\n,Volumes,\nperiod,gdp,cpi\n,bn,index\n2019Q3,1001.5,4\n\n2019Q4,2,5.5\nperiod,gdp,cpi\n2020Q1,3,6\n"
        + "Total,1006.5,15.5\n,,\n1) 2020 is provisional\n")]
    [InlineData("Title,Gross domestic product,Prices\nCDID,gdp,cpi\nUnit,m,index\nRelease date,13-02-2020,14-02-2020\n2019 Q3,1001.5,4\n"
        + "2019 Q4,2,5.5\n2020 Q1,3,6\n")]
    [InlineData("# exported 2020-05-01\nquarter,gdp,cpi,remarks\n2019Q3,1001.5,4,\"two\nlines\"\n#2019Q4,9,9\n2019Q4,2,5.5,\n2020Q1,3,6,checked\n"
        + "2020Q1,3,6,again\n")]
    [InlineData("series,date,value,flag\ngdp,2019Q3,1001.5,\ngdp,2019Q4,2,\ngdp,2020Q1,3,p\ncpi,2019Q3,4,\ncpi,2019Q4,5.5,\ncpi,2020Q1,6,\n")]
    [InlineData("what,when,value\ngdp,2019Q3,1001.5\ncpi,2019Q3,4\ngdp,2019Q4,2\ncpi,2019Q4,5.5\ngdp,2020Q1,3\ncpi,2020Q1,6\n")]
    [InlineData("Table 1\nLine,,2019Q3,2019Q4,2020Q1\n1,gdp\\1\\,1001.5,2,3\n,Prices:\n2,  cpi,4,5.5,6\n1. A note\n")]
    [InlineData(",2019,,2020\n,Q3,Q4,Q1\ngdp,1001.5,2,3\ncpi,4,5.5,6\n")]
    [InlineData("""[{"date":"2019Q3","gdp":1001.5,"cpi":4},{"date":"2019Q4","gdp":2,"cpi":"5.5"},{"date":"2020Q1","gdp":3,"cpi":6}]""")]
    public void Every_form_of_one_table_gives_the_same_series(string text) => Assert.Equal(Two, Reading.Of(text));

    [Theory]
    [InlineData("country,iso,year,gdp\nNamibia,NA,2018,1\nNamibia,NA,2019,2\nNorway,NO,2018,3\nNorway,NO,2019,4\n")]
    [InlineData("who,year,gdp\nNA,2018,1\nNA,2019,2\nNO,2018,3\nNO,2019,4\n")]
    [InlineData("country,year,gdp\nNA,2018,1\n,2019,2\nNO,2018,3\n,2019,4\n")]
    [InlineData("variable,geo,time,value\ngdp,NA,2018,1\ngdp,NA,2019,2\ngdp,NO,2018,3\ngdp,NO,2019,4\n")]
    [InlineData("Country Name,Country Code,Series Code,2018 [YR2018],2019 [YR2019],2020 [YR2020]\nNamibia,NA,gdp,1,2,..\nNorway,NO,gdp,3,4,..\n\n"
        + "Data from database\n")]
    [InlineData("variable,geo\\TIME_PERIOD\t2018 \t2019 \t2020 \ngdp,NA\t1 \t2 e\t: \ngdp,NO\t3 \t4 p\t: c\n")]
    [InlineData("DATAFLOW,ITEM,REF_AREA,TIME_PERIOD,OBS_VALUE,OBS_STATUS\nX,gdp,NA,2018,1,A\nX,gdp,NA,2019,2,P\nX,gdp,NO,2018,3,A\nX,gdp,NO,2019,4,A\n")]
    [InlineData("Title\nDATAFLOW,ITEM,geo,Time Period,Obs Value\nX,gdp,NA,2018,1\nX,gdp,NA,2019,2\nX,gdp,NO,2018,3\nX,gdp,NO,2019,4\n")]
    [InlineData("2019,2018,Indicator Code,Country Code,Country Name\n2,1,gdp,NA,Namibia\n4,3,gdp,NO,Norway\n")]
    [InlineData("Country,Series,2018,2019\nNA,gdp,1,2\nNO,gdp,3,4\nTotal,,4,6\n")]
    public void Every_form_of_one_panel_gives_the_same_series(string text) => Assert.Equal(Panel, Reading.Of(text));

    [Theory]
    [InlineData(",USA,,DEU,\nyear,gdp,cpi,gdp,cpi\n2018,1,2,3,4\n2019,5,6,7,8\n", "DEU_cpi 2018 4 8; DEU_gdp 2018 3 7; USA_cpi 2018 2 6; USA_gdp 2018 1 5")]
    [InlineData("Year,Q1,Q2,Q3,Q4,Annual\n2018,1,2,3,4,10\n2019,5,6,,,\n", "value 2018Q1 1 2 3 4 5 6")]
    [InlineData("series_id,year,period,value\nA,2018,M12,1\nA,2018,M13,9\nA,2019,M01,2\n", "A 2018-12 1 2; A_annual 2018 9")]
    [InlineData("2018,1.5\n2019,2.5\n", "value 2018 1.5 2.5")]
    [InlineData("year,pop,gdp\n2018,1999,2004\n2019,2001,2010\n", "gdp 2018 2004 2010; pop 2018 1999 2001")]
    [InlineData("id,year,x\n1,2018,1\n1,2019,2\n2,2018,3\n2,2019,4\n", "x/1 2018 1 2; x/2 2018 3 4")]
    [InlineData("date,m,q\n2019-01-01,1,\n2019-02-01,2,\n2019-03-01,3,7\n2019-04-01,4,\n2019-05-01,5,\n2019-06-01,6,8\n",
        "m 2019-01 1 2 3 4 5 6; q 2019Q1 7 8")]
    [InlineData("date,m,lone\n2019-01,1,7\n2019-02,2,\n2019-07,3,8\n", "lone 2019-01 7 _ _ _ _ _ 8; m 2019-01 1 2 _ _ _ _ 3")]
    [InlineData("date,x\n2019-01-05,1\n2019-01-12,2\n2019-01-19,3\n", "x 2019-W01 1 2 3")]
    [InlineData("date,x\n2019-01-03,1\n2019-01-04,2\n2019-01-07,3\n", "x 2019-01-03 1 2 _ _ 3")]
    [InlineData("date,x\n2018-06-30,1\n2019-06-30,2\n", "x 2018 1 2")]
    [InlineData("year,month,day,x\n2019,1,3,1\n2019,1,4,2\n", "x 2019-01-03 1 2")]
    public void Names_and_frequencies_follow_the_table(string text, string expected) => Assert.Equal(expected, Reading.Of(text));

    [Theory]
    [InlineData("DATE,X99Q4,X00Q1,X00Q2\n1999:Q2,1,1,#N/A\n1999:Q3,2,3,3\n1999:Q4,#N/A,4,4\n", "X")]
    [InlineData("DATE,x99M11,x00M2,x00M5\n1999:02,1,1,#N/A\n1999:03,2,3,3\n1999:04,#N/A,4,4\n2000:01,,,\n", "X")]
    [InlineData("observation_date\tX_19991130\tX_20000229\tX_20000531\n1999-04-01\t1\t1\t.\n1999-07-01\t2\t3\t3\n1999-10-01\t\t4\t4\n", "X")]
    [InlineData("period,1999-11,2000-02,2000-05\n1999Q2,1,1,\n1999Q3,2,3,3\n1999Q4,,4,4\n", "value")]
    [InlineData(",1999-11,2000-02,2000-05\n1999Q2,1,1,\n1999Q3,2,3,3\n1999Q4,,4,4\n", "value")]
    [InlineData(",1999Q2,1999Q3,1999Q4\nNov-99,1,2,\nFeb-00,1,3,4\nMay-00,,3,4\n", "value")]
    [InlineData("vintage,date,X\n1999Q4,1999Q2,1\n1999Q4,1999Q3,2\n2000Q1,1999Q2,1\n2000Q1,1999Q3,3\n2000Q1,1999Q4,4\n2000Q2,1999Q3,3\n2000Q2,1999Q4,4\n", "X")]
    [InlineData("date,X,realtime_start,realtime_end\n1999-04-01,1,1999-11-30,2000-05-30\n1999-07-01,2,1999-11-30,2000-02-28\n"
        + "1999-07-01,3,2000-02-29,9999-12-31\n1999-10-01,4,2000-02-29,9999-12-31\n", "X")]
    [InlineData("STRUCTURE,STRUCTURE_ID,ACTION,D,EDITION,TIME_PERIOD,OBS_VALUE\nd,F,I,X,199911,1999-Q2,1\nd,F,I,X,199911,1999-Q3,2\nd,F,I,X,200002,1999-Q2,1\n"
        + "d,F,I,X,200002,1999-Q3,3\n"
        + "d,F,I,X,200002,1999-Q4,4\nd,F,I,X,200005,1999-Q3,3\nd,F,I,X,200005,1999-Q4,4\n", "X")]
    [InlineData("KEY,D,TIME_PERIOD,OBS_VALUE,ACTION,VALID_FROM,VALID_TO\nk,X,1999-Q2,1,Replace,1999-11-30T10:00:00,\n"
        + "k,X,1999-Q3,2,Replace,1999-11-30T10:00:00,\n"
        + "k,X,1999-Q3,3,Replace,2000-02-29T15:00:00,\nk,X,1999-Q3,9,Replace,2000-02-29T09:00:00,\nk,X,1999-Q4,4,Replace,2000-02-29T09:00:00,\n"
        + "k,X,1999-Q2,,Delete,,2000-05-31T09:00:00\n", "X")]
    public void Every_form_of_a_real_time_table_gives_the_same_vintages(string text, string name) =>
        Assert.Equal($"1999-11-30: {name} 1999Q2 1 2 | 2000-02-29: {name} 1999Q2 1 3 4 | 2000-05-31: {name} 1999Q3 3 4", Reading.Of(text));

    [Fact]
    public void A_log_of_releases_is_added_up_unless_the_key_says_otherwise()
    {
        const string Log = "release_date,year,x\n2019-03-01,2018,1\n2020-03-01,2019,2\n2021-03-01,2020,3\n";

        Assert.EndsWith("2021-03-01: x 2018 1 2 3", Reading.Of(Log));
        Assert.EndsWith("2021-03-01: x 2020 3", Reading.Of(Log, new() { VintageRows = VintageRows.Complete }));
    }

    [Fact]
    public void An_SDMX_deletion_with_an_empty_dimension_removes_all_that_it_matches() => Assert.Equal(
        "B_Y 2018 3",
        Reading.Of("STRUCTURE,STRUCTURE_ID,ACTION,D1,D2,TIME_PERIOD,OBS_VALUE\nd,F,I,A,X,2018,1\nd,F,I,A,Y,2018,2\nd,F,I,B,Y,2018,3\nd,F,D,A,,,\n"));

    [Theory]
    [InlineData("year,x\n\n2018,1\n2019,\"a\nb\"\n2020,2\n", "data.csv, line 4: 'a\nb' in column 'x' is not a number")]
    [InlineData("year,x,note\n2018,1,\"a\nb\"\n\n2019,2\n2018,3\n", "'x' in 2018 is 1 on line 2 but 3 on line 6")]
    [InlineData("year,x,x\n2018,1,2\n2019,3,4\n", "1 in column 2 of line 2 but 2 in column 3 of line 2")]
    [InlineData("year;x\n2018;1.234\n2019;2.345\n",
        "line 2: the mark in '1.234' could stand for decimals or thousands, and no other number settles it; set 'decimal'")]
    [InlineData("year;x\n2018;1,5\n2019;2,5\n2020;3.5\n", "line 4: '3.5' in column 'x' lacks the decimal comma")]
    [InlineData("year,x\n2018,1,5\n2019,2,5\n", "line 2: column 3 has the value '5' but no name")]
    [InlineData("year,x,y\n2018,1,2\n2019,3,4\n2020,5", "line 4: the file ends in the middle of this row")]
    [InlineData("year,x\n2018,1\n2019,\"2\n2020,3\n", "line 3: a quote is opened and never closed")]
    [InlineData("year,x\n2O17,0\n2018,1\n2019,2\n", "line 2: '2O17' is not a period")]
    [InlineData("year,x\n2018,1\n2O19,2\n2020,3\n", "line 3: '2O19' is not a period")]
    [InlineData("year,x\n2017,about 1\n2018,1\n2019,2\n", "line 2: 'about 1' in column 'x' is not a number")]
    [InlineData("year,x\n2018,1\n,2\n2020,3\n", "line 3: this row has values but no period")]
    [InlineData("year,x\n2018,1\n2019,2\nyear,y\n2020,3\n", "line 4: this looks like the header of another table")]
    [InlineData("iso,year,x\nA,2018,1\nA,2019,2\n,2020,3\n", "line 4: this row has values but nothing in column 'iso'")]
    [InlineData("date,x\n2019-01-01,1\n", "set 'frequency'")]
    [InlineData("year,x\n", "no rows of data")]
    [InlineData("<!DOCTYPE html><html></html>", "a web page")]
    [InlineData("""[{"message":[{"value":"Invalid value"}]}]""", "a service's error message, not data: Invalid value")]
    [InlineData("""{"observations":[{"date":""", "malformed or cut off")]
    [InlineData("```json\n[\n{\"date\": \"2018\", \"x\": 1}\n]\n```", "malformed or cut off")]
    [InlineData(" \n", "the file is empty")]
    public void A_fault_is_named_with_its_place(string text, string message) => Assert.Contains(message, Reading.Refusal(text));

    [Theory]
    [InlineData("country,year,x\nNorway,2018,1\nnorway.,2019,2\n", "'Norway' and 'norway.' in column 'country' count as different")]
    [InlineData("year,x,mass\n2017,1,3 kg\n2018,1,4 kg\n2019,2,5 kg\n", "column 'mass' was left out, as cells like '3 kg' are not numbers")]
    [InlineData("year,x\n2017,1\n2018,1\nlast,2\nTotal,4\n", "line 4 was left out, as 'last' is not a period")]
    [InlineData(
        "region,year,x\nNorth,2011,1\nNorth,2012,1\nNorth,2013,1\nNorth,2014,1\nNorth,2015,1\nNorth,2016,1\nNorth,2017,1\nNorth,2018,1\nNroth,2018,2\n",
        "'Nroth' in column 'region' has only one row; if it means 'North'")]
    public void What_may_be_a_slip_is_remarked_on(string text, string remark) =>
        Assert.Contains(remark, Assert.Single(Data.Tables.TableReader.Read("a.csv", System.Text.Encoding.UTF8.GetBytes(text), new(), new(2026, 1, 1)).Remarks));

    [Fact]
    public void Series_keep_the_order_of_their_columns() =>
        Assert.Equal(["a", "b"], Data.Tables.TableReader.Read("a.csv", [.. "year,a,b\n2017,,1\n2018,2,3\n2019,4,5\n"u8], new(), default).Data.Single().Names);

    [Fact]
    public void The_keys_overrule_what_is_recognised()
    {
        const string Text = "a;b;c;d;e\nfirm;when;kind;amount;staff\n7;2018;x;1.234;-999\n7;2019;x;n.v.;2\n";
        var settings = new SourceSettings
        {
            Header = [2],
            DecimalMark = DecimalMark.Comma,
            Missing = ["n.v.", "-999"],
            Columns = new() { Period = ["WHEN"], Unit = "firm" }
        };

        Assert.Equal("amount/7 2018 1234; staff/7 2019 2", Reading.Of(Text, settings));
        Assert.Equal("x 2018 1234", Reading.Of(Text, settings with { Columns = new() { Period = ["2"], Series = ["kind"], Value = ["amount"] } }));
        Assert.Equal("staff 2019 2", Reading.Of(Text, settings with { Columns = new() { Ignore = ["amount", "firm"] } }));
        Assert.Contains("no column 'frim', which 'columns.unit' names; did you mean 'firm'?",
            Reading.Refusal(Text, settings with { Columns = new() { Unit = "frim" } }));
        Assert.Contains("'format' is fred_md, but the table is laid out as wide", Reading.Refusal(Text, settings with { Format = SourceFormat.FredMd }));
        Assert.Contains("'frequency' is monthly, but the periods, such as 2018, are annual",
            Reading.Refusal(Text, settings with { Frequency = Frequency.Monthly }));
        Assert.Equal("x 2018 2", Reading.Of("year,x\n2018,1\n2018,2\n", new() { Duplicates = Duplicates.Last }));
        Assert.Equal("x 2018Q1 2 3", Reading.Of("time,x\n2018,1\n2018Q1,2\n2018Q2,3\n", new() { Frequency = Frequency.Quarterly }));
        Assert.Equal("A19Q1 2018 1; A19Q2 2018 2", Reading.Of("year,A19Q1,A19Q2\n2018,1,2\n", new() { Format = SourceFormat.Wide }));
    }
}
