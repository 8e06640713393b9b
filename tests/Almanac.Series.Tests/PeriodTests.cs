using Almanac.Testing;
using CsCheck;

namespace Almanac.Series.Tests;

public class PeriodTests
{
    private static readonly Gen<Period> Periods =
        Gen.Select(Gen.Int[500_000, 900_000], Gen.Enum<Frequency>(), (day, frequency) => Period.Containing(DateOnly.FromDayNumber(day), frequency));

    [Theory]
    [InlineData("2019", "2019-01-01", "2019-12-31")]
    [InlineData("2019Q4", "2019-10-01", "2019-12-31")]
    [InlineData("2020-02", "2020-02-01", "2020-02-29")]
    [InlineData("2020-W01", "2019-12-30", "2020-01-05")]
    [InlineData("2020-W53", "2020-12-28", "2021-01-03")]
    [InlineData("2019-12-31", "2019-12-31", "2019-12-31")]
    public void A_period_covers_its_calendar_days(string text, string start, string end) =>
        Assert.Equal((DateOnly.Parse(start), DateOnly.Parse(end)), (Period.Parse(text).Start, Period.Parse(text).End));

    [Theory]
    [InlineData("")]
    [InlineData("19")]
    [InlineData("2019Q5")]
    [InlineData("2019-13")]
    [InlineData("2019-02-29")]
    [InlineData("2019-W53")]
    [InlineData("0000")]
    public void Nonsense_is_not_a_period(string text) => Assert.False(Period.TryParse(text, out _));

    [Fact]
    public void Periods_read_back_and_tile_the_calendar() => Periods.ForAll(
        2000,
        period => Period.Parse(period.ToString()) == period && Period.Containing(period.End, period.Frequency) == period
            && Period.Containing(period.End.AddDays(1), period.Frequency) == period + 1);

    [Fact]
    public void A_month_does_not_compare_with_a_quarter() => Assert.Throws<ArgumentException>(() => Period.Month(2019, 1) < Period.Quarter(2019, 1));

    [Theory]
    [InlineData("2019-11-30", 1)]
    [InlineData("2019-12-01", 0)]
    [InlineData("2020-01-15", -1)]
    public void Months_ahead_count_to_the_last_month(string origin, int months) => Assert.Equal(months, Period.Quarter(2019, 4).MonthsAhead(DateOnly.Parse(origin)));

    [Theory]
    [InlineData("1m", "2019-06-30", "2019-07-31")]
    [InlineData("1q", "2019-11-15", "2020-02-15")]
    [InlineData("2y", "2018-02-28", "2020-02-29")]
    [InlineData("2w", "2019-06-30", "2019-07-14")]
    public void A_span_keeps_to_the_ends_of_months(string span, string day, string later) =>
        Assert.Equal(DateOnly.Parse(later), CalendarSpan.Parse(span).After(DateOnly.Parse(day)));
}
