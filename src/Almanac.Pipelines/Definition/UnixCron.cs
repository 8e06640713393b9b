using System.Globalization;
using System.Text.RegularExpressions;

namespace Almanac.Pipelines.Definition;

/// <summary>Reads a crontab line, and spells it for Quartz. It is read here so that checking a pipeline needs no scheduler.</summary>
internal static partial class UnixCron
{
    private static readonly Field Minute = new("minute", 0, 59);
    private static readonly Field Hour = new("hour", 0, 23);
    private static readonly Field Day = new("day of the month", 1, 31);
    private static readonly Field Month = new("month", 1, 12, "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".Split(' '));
    private static readonly Field Weekday = new("day of the week", 0, 7, "SUN MON TUE WED THU FRI SAT".Split(' '));

    public static string? MistakeIn(string text)
    {
        try
        {
            ToQuartz(text);
            return null;
        }
        catch (FormatException mistake)
        {
            return mistake.Message;
        }
    }

    /// <exception cref="FormatException">The text is no cron line, or one that never fires.</exception>
    public static string ToQuartz(string text)
    {
        var fields = Unabridged(text.Trim().ToUpperInvariant()).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (fields is not [var minute, var hour, var day, var month, var weekday])
        {
            throw new FormatException(
                $"'{text}' has {fields.Length} fields, but a cron has five: minute, hour, day of the month, month and day of the week, as in \"30 2 * * *\"");
        }

        var (anyDay, anyWeekday) = (day is "*" or "?", weekday is "*" or "?");
        if (!anyDay && !anyWeekday && (day[0] == '*' || weekday[0] == '*'))
        {
            // POSIX asks for either day field to match. Vixie's cron asks for both if one starts with a star.
            throw new FormatException($"Unix crons disagree on whether '{text}' needs both of its day fields to match; write the step as a range, like 1-31/2, to mean either");
        }

        var months = Month.Values(month);
        if (anyWeekday && !anyDay && day != "L" && Day.Values(day).Min > months.Max(number => DateTime.DaysInMonth(2000, number)))
        {
            throw new FormatException($"'{text}' never fires, as that month has no such day; L means a month's last day");
        }

        var days = anyDay ? (anyWeekday ? "*" : "?") : day == "L" ? day : Day.List(day);
        return $"0 {Minute.List(minute)} {Hour.List(hour)} {days} {Month.List(month)} {(anyWeekday ? "?" : Weekdays(weekday))}";
    }

    private static string Unabridged(string text) => text switch
    {
        "@HOURLY" => "0 * * * *",
        "@DAILY" or "@MIDNIGHT" => "0 0 * * *",
        "@WEEKLY" => "0 0 * * 0",
        "@MONTHLY" => "0 0 1 * *",
        "@YEARLY" or "@ANNUALLY" => "0 0 1 1 *",
        ['@', ..] => throw new FormatException($"no cron '{text.ToLowerInvariant()}'; choose from @hourly, @daily, @weekly, @monthly and @yearly, or write five fields"),
        _ => text,
    };

    // Quartz counts from Sunday = 1, so days are handed over by name.
    private static string Weekdays(string field) => NthWeekday().Match(field) is { Success: true } nth
        ? Weekday.Names![Weekday.Number(nth.Groups[1].Value) % 7] + nth.Groups[2].Value
        : string.Join(',', Weekday.Values(field).Select(number => Weekday.Names![number % 7]).Distinct());

    [GeneratedRegex(@"^(\d|[A-Z]{3})(#[1-5]|L)$")]
    private static partial Regex NthWeekday();

    private sealed record Field(string Name, int First, int Last, string[]? Names = null)
    {
        // A plain star stays one: Quartz then keeps to the interval through an hour that the clocks repeat.
        public string List(string text) => text == "*" ? text : string.Join(',', Values(text));

        public SortedSet<int> Values(string text) => [.. text.Split(',').SelectMany(Range)];

        public int Number(string text) =>
            Array.IndexOf(Names ?? [], text) is >= 0 and var position ? First + position
            : int.TryParse(text, NumberStyles.None, null, out var number) && number >= First && number <= Last ? number
            : throw new FormatException($"'{text}' is no {Name}; write {First} to {Last}{(Names is null ? "" : $" or {Names[0]} to {Names[^1]}")}, a range, a list or *");

        private IEnumerable<int> Range(string text)
        {
            var parts = text.Split('/', 2);
            var step = parts.Length == 1 ? 1
                : int.TryParse(parts[1], NumberStyles.None, null, out var given) && given >= 1 && given <= Last ? given
                : throw new FormatException($"the step in '{text}' must be from 1 to {Last}, as it counts within the {Name} field alone");
            var (from, to) = parts[0].Split('-', 2) switch
            {
                ["*"] => (First, Last),
                [var start, "SUN"] when this == Weekday && Number(start) > 0 => (Number(start), Last),
                [var start, var end] => (Number(start), Number(end)),
                _ => (Number(parts[0]), parts.Length == 1 ? Number(parts[0]) : Last),
            };
            return from <= to
                ? Enumerable.Range(0, ((to - from) / step) + 1).Select(count => from + (count * step))
                : throw new FormatException($"the range '{text}' runs backwards; write it as two, like {from}-{Last},{First}-{to}");
        }
    }
}
