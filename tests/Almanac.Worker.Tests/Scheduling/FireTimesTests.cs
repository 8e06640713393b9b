using Almanac.Pipelines.Definition;
using Almanac.Worker.Scheduling;

namespace Almanac.Worker.Tests.Scheduling;

public class FireTimesTests
{
    // 1 January 2030 is a Tuesday.
    [Theory]
    [InlineData("0 9 * * 2", "Tue 01-01, Tue 01-08, Tue 01-15")]
    [InlineData("0 9 * * 0", "Sun 01-06, Sun 01-13, Sun 01-20")]
    [InlineData("0 9 * * 7", "Sun 01-06, Sun 01-13, Sun 01-20")]
    [InlineData("0 9 * * fri-sun", "Fri 01-04, Sat 01-05, Sun 01-06")]
    [InlineData("0 9 10 * 5", "Fri 01-04, Thu 01-10, Fri 01-11")]
    [InlineData("0 9 L * *", "Thu 01-31, Thu 02-28, Sun 03-31")]
    [InlineData("0 9 * * 5#1", "Fri 01-04, Fri 02-01, Fri 03-01")]
    [InlineData("0 9 * * 5L", "Fri 01-25, Fri 02-22, Fri 03-29")]
    [InlineData("0 9 15 feb,may,aug *", "Fri 02-15, Wed 05-15, Thu 08-15")]
    [InlineData("@monthly", "Fri 02-01, Fri 03-01, Mon 04-01")]
    public void A_cron_has_its_Unix_meaning(string cron, string days) =>
        Assert.Equal(days, string.Join(", ", Times(cron, "UTC", "2030-01-01T00:00Z").Take(3).Select(time => $"{time:ddd MM-dd}")));

    [Fact]
    public void Random_crons_fire_when_a_search_day_by_day_says_so()
    {
        var random = new Random(11);
        (string Text, int[] Values) Field(int first, int last)
        {
            var (from, step) = (random.Next(first, last + 1), random.Next(1, 5));
            var to = random.Next(from, last + 1);
            return random.Next(4) switch
            {
                0 => ("*", [.. Enumerable.Range(first, last - first + 1)]),
                1 => ($"{from}", [from]),
                2 => ($"{to},{from}", [from, to]),
                _ => ($"{from}-{to}/{step}", [.. Enumerable.Range(from, to - from + 1).Where(value => (value - from) % step == 0)]),
            };
        }

        for (var trial = 0; trial < 300; trial++)
        {
            var (minute, hour, day, month, weekday) = (Field(0, 59), Field(0, 23), Field(1, 28), Field(1, 12), Field(0, 7));
            var start = new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero).AddMinutes(random.Next(500_000));
            var expected =
                from date in Enumerable.Range(0, 10_000).Select(offset => new DateTimeOffset(start.Date.AddDays(offset), TimeSpan.Zero))
                let byDay = day.Text == "*" || day.Values.Contains(date.Day)
                let byWeekday = weekday.Values.Any(value => value % 7 == (int)date.DayOfWeek)
                where month.Values.Contains(date.Month) && (day.Text == "*" || weekday.Text == "*" ? byDay && byWeekday : byDay || byWeekday)
                from h in hour.Values.Distinct()
                from m in minute.Values.Distinct()
                where date.AddHours(h).AddMinutes(m) > start
                select date.AddHours(h).AddMinutes(m);
            Assert.Equal(expected.Take(12), Times($"{minute.Text} {hour.Text} {day.Text} {month.Text} {weekday.Text}", "UTC", $"{start:O}").Take(12));
        }
    }

    [Theory]
    [InlineData("30 1 * * *", "2030-03-30T00:00Z", "03-30 01:30, 03-31 01:00, 04-01 00:30")]
    [InlineData("30 1 * * *", "2030-10-26T00:00Z", "10-26 00:30, 10-27 00:30, 10-28 01:30")]
    [InlineData("15,45 1 * * *", "2030-03-31T00:00Z", "03-31 01:00, 04-01 00:15, 04-01 00:45")]
    [InlineData("30 * * * *", "2030-10-27T00:00Z", "10-27 00:30, 10-27 01:30, 10-27 02:30")]
    public void A_skipped_or_repeated_time_in_London_fires_once(string cron, string from, string utc) =>
        Assert.Equal(utc, string.Join(", ", Times(cron, "Europe/London", from).Take(3).Select(time => $"{time.UtcDateTime:MM-dd HH:mm}")));

    [Theory]
    [InlineData("0 30 2 * * ?", "has 6 fields")]
    [InlineData("61 2 * * *", "'61' is no minute")]
    [InlineData("0 2 * * 8", "'8' is no day of the week")]
    [InlineData("0 2 * foo *", "JAN to DEC")]
    [InlineData("*/90 * * * *", "must be from 1 to 59")]
    [InlineData("0 22-2 * * *", "22-23,0-2")]
    [InlineData("0 0 30 2 *", "never fires")]
    [InlineData("0 0 */2 * 1", "crons disagree")]
    [InlineData("@reboot", "@hourly")]
    public void A_bad_cron_is_a_problem_on_its_line(string cron, string advice)
    {
        var text = $"name: a\nschedule:\n  timezone: UTC\n  cron: \"{cron}\"\nsources: {{ data: {{ path: a.csv }} }}\n{Testing.Site.Models}";
        var problem = Assert.Single(PipelineReader.Parse(text, "a.yaml", _ => null).Problems);
        Assert.Equal(4, problem.Line);
        Assert.Contains(advice, problem.Message);
    }

    private static IEnumerable<DateTimeOffset> Times(string cron, string zone, string from) =>
        FireTimes.After(new ScheduleSettings { Cron = cron, Timezone = zone }, DateTimeOffset.Parse(from));
}
