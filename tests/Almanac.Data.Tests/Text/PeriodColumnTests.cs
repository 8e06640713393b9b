using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Series;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Data.Tests.Text;

public sealed class PeriodColumnTests
{
    private static readonly PeriodHints Now = new(2026);

    [Theory]
    [InlineData("2019", "2019|2019.0|2019*|2019 (p)|2019e|FY2019|X2019|2019 [YR2019]|2019/20|2019-2020|2019-A1")]
    [InlineData("2019Q4",
        "2019Q4|2019-Q4|2019 q4|2019:Q4|Q4-2019|Q4 2019|Q4'19|4Q19|4Q2019|19Q4|2019T4|2019K4|2019 IV|2019:IV|IV/2019|4th quarter 2019|Oct-Dec 2019|2019.75")]
    [InlineData("2019-12",
        "2019-12|2019/12|2019:12|2019M12|2019m12|201912|12/2019|12.2019|Dec-19|Dec 2019|December 2019|2019 DEC|Dez 2019|déc. 2019|2019年12月|2019.917|2019.12")]
    [InlineData("2019-W52", "2019-W52|2019W52|2019w52|week 52 2019")]
    [InlineData("2019-12-31",
        "2019-12-31|2019/12/31|20191231|31.12.2019|12/31/19|31-Dec-19|31dec2019|Dec 31, 2019|Tuesday, December 31, 2019|43830|2019M12D31")]
    [InlineData("2019-12-31", "2019-12-31T23:00:00-05:00|2019-12-31 00:00:00|12/31/2019 12:00:00 AM|31/12/2019 0:00")]
    public void Usual_spellings_give_the_period(string expected, string spellings) =>
        Assert.All(spellings.Split('|'), text => Assert.Equal(expected, Read(text)));

    [Theory]
    [InlineData("2019:03|2019:04|2020:01", "2019Q3 2019Q4 2020Q1")]
    [InlineData("2019:03|2019:04|2019:05", "2019-03 2019-04 2019-05")]
    [InlineData("2019-01|2019-04|2019-07", "2019-01 2019-04 2019-07")]
    [InlineData("2019.3|2019.4|2020.1", "2019Q3 2019Q4 2020Q1")]
    [InlineData("2019.5|2019.75|2020", "2019Q3 2019Q4 2020Q1")]
    [InlineData("1871.09|1871.1|1871.11", "1871-09 1871-10 1871-11")]
    [InlineData("19593|19594|19601|19602", "1959Q3 1959Q4 1960Q1 1960Q2")]
    [InlineData("2010-11|2011-12", "2010 2011")]
    [InlineData("11/1/59|12/1/59|1/1/60", "1959-11-01 1959-12-01 1960-01-01")]
    [InlineData("1/11/59|1/12/59|1/1/60", "1959-11-01 1959-12-01 1960-01-01")]
    [InlineData("1/4/2019|1/7/2019|1/10/2019", "2019-04-01 2019-07-01 2019-10-01")]
    [InlineData("11/2/2019|12/2/2019|13/2/2019", "2019-02-11 2019-02-12 2019-02-13")]
    [InlineData("Dec-47|Dec-75|Dec-99|Dec-25", "1947-12 1975-12 1999-12 2025-12")]
    [InlineData("Dec-35|Dec-36|Dec-37|Dec-38", "1935-12 1936-12 1937-12 1938-12")]
    public void The_whole_column_settles_what_one_cell_cannot(string column, string expected) => Assert.Equal(expected, Read(column));

    [Theory]
    [InlineData("1/2/2019|1/3/2019|1/4/2019", "0: '1/2/2019' could have the day or the month first, and no other date settles it; set 'dates'")]
    [InlineData("13/1/2019|1/14/2019", "1: '13/1/2019' has the day first but '1/14/2019' the month")]
    [InlineData("2019:1|2019:2", "set 'frequency' to monthly or quarterly")]
    [InlineData("2019-02-28|2019-02-30", "1: '2019-02-30' is not in the calendar")]
    [InlineData("2019|20200|2021", "1: '20200' is not a period")]
    [InlineData("2019-S1", "is not a period")]
    public void What_cannot_be_settled_names_the_cell_and_the_key(string column, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(column)).Message);

    [Fact]
    public void The_keys_settle_it()
    {
        Assert.Equal("2019-02-01 2019-03-01", Read("1/2/2019|1/3/2019", Now with { Order = DateOrder.DayFirst }));
        Assert.Equal("2019Q1 2019Q2", Read("2019:1|2019:2", Now with { Frequency = Frequency.Quarterly }));
    }

    [Theory]
    [InlineData("2016-06-29.xls", "2016-06-29")]
    [InlineData("pwt-2013-07.csv", "2013-07-31")]
    [InlineData("2026-04-md.csv", "2026-04-30")]
    [InlineData("FRED-QD_2019m1.csv", "2019-01-31")]
    [InlineData("gdp_20160629.csv.gz", "2016-06-29")]
    [InlineData("gdp_201606.csv", "2016-06-30")]
    [InlineData("gdp 2019Q4.xlsx", "2019-11-30")]
    [InlineData("gdp_2016_06_29.csv", "2016-06-29")]
    [InlineData("m2-2016-06-29.csv", "2016-06-29")]
    [InlineData("bip 29.06.2016.csv", "2016-06-29")]
    [InlineData("WEOOct2019all.xls", "2019-10-31")]
    [InlineData("release-3-March-2020.csv", "2020-03-03")]
    [InlineData("2019-12/data.csv", "2019-12-31")]
    [InlineData("current.csv", "")]
    [InlineData("pwt2019.csv", "")]
    [InlineData("gdp_1990-2020.csv", "")]
    [InlineData("sales_2000-01_to_2019-12.csv", "")]
    [InlineData("API_NY.GDP_DS2_en_csv_v2_5358346.csv", "")]
    public void A_name_gives_its_vintage(string name, string expected) => Assert.Equal(expected, $"{VintageDates.InName(name, Now)?.Date:O}");

    [Fact]
    public void Fuzzed_columns_give_periods_or_a_message()
    {
        string[] pieces = ["2019", "1999", "2400", "1000", "19", "0", "00", "1", "04", "12", "13", "31", "53", "43830", "Q", "M", "W", "D", "Dec", "IV", "-",
            "/", ".", ":", " ", "T", "(", "999999999999"];
        var (read, refused) = (0, 0);
        Gen.Int[0, pieces.Length - 1].Select(at => pieces[at]).Array[1, 5].Select(parts => string.Concat(parts)).Array[1, 2].ForAll(10_000, column =>
        {
            try
            {
                Assert.All(PeriodColumn.Read(column, Now, (_, message) => new(message)), period => Assert.InRange(period.End.Year, 1000, 2401));
                read++;
                VintageDates.InName(column[0], Now);
            }
            catch (InputException)
            {
                refused++;
            }
        });

        Assert.True(read > 150 && refused > 150, $"{read} read, {refused} refused");
    }

    private static string Read(string column, PeriodHints? hints = null) =>
        string.Join(' ', PeriodColumn.Read(column.Split('|'), hints ?? Now, (at, message) => new($"{at}: {message}")));
}
