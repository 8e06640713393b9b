using System.Text;
using Almanac.Data.Cells;
using Almanac.Series;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Data.Tests.Tables;

/// <summary>One set of numbers, saved in random combinations of layout, spelling, separator, encoding and decoration.</summary>
public sealed class ResavedTableTests
{
    private static readonly string[] Names = ["output", "prices", "jobs"];

    // Values that look like years, year-months and serials are the likeliest to be taken for periods.
    private static readonly (int From, int To)[] Ranges = [(-5, 5), (0, 400), (1000, 2400), (1990, 2030), (30_000, 50_000), (199_001, 202_012)];

    [Fact]
    public void A_table_is_read_as_it_was_written_or_refused_as_ambiguous()
    {
        var refused = 0;
        Gen.Int.ForAll(1500, seed =>
        {
            var (bytes, text, expected) = Resave(new Random(seed));
            try
            {
                Assert.True(Reading.Of(bytes) is var read && read == expected, $"{text}\nwas read as\n{Reading.Of(bytes)}");
            }
            catch (InputException problem)
            {
                Assert.True(problem.Message.Contains("set 'dates'") || problem.Message.Contains("set 'decimal'")
                    || problem.Message.Contains("set 'frequency'"), $"{text}\n{problem.Message}");
                refused++;
            }
        });

        Assert.InRange(refused, 0, 30);
    }

    private static (byte[] Bytes, string Text, string Expected) Resave(Random random)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var frequency = Any(Frequency.Annual, Frequency.Quarterly, Frequency.Monthly);
        var start = Period.Containing(new DateOnly(1985, 1, 1).AddDays(random.Next(9000)), frequency);
        List<Period> periods = [.. Enumerable.Range(0, random.Next(6, 20)).Select(step => start + step)];
        var series = Names.Take(random.Next(1, 4)).Select(name => (Name: name, Range: Any(Ranges), Scale: Any(1, 10, 100)))
            .ToDictionary(one => one.Name, one =>
                periods.ConvertAll(_ => random.Next(one.Range.From * one.Scale, one.Range.To * one.Scale) / (double)one.Scale));

        var separator = Any(",", ";", "\t");
        var (comma, format) = (separator != "," && Any(true, false), Any("0.##", "0.00", "#,0.00"));
        string Number(double value) => string.Concat(value.ToString(format).Select(mark => comma && mark is '.' or ',' ? (char)('.' + ',' - mark) : mark));
        var pattern = Any("", "", "yyyy-MM-dd", "dd.MM.yyyy", "M/d/yyyy", "d/M/yy", "d MMM yyyy", "MMM-yy", "yyyy/MM", "yyyyMMdd");
        var atEnd = Any(true, false);
        string When(Period period) => pattern.Length == 0 ? $"{period}" : (atEnd ? period.End : period.Start).ToString(pattern);
        var order = Any(true, false) ? Enumerable.Range(0, periods.Count).ToList() : [.. Enumerable.Range(0, periods.Count).Reverse()];
        var corner = Any("date", "Period", "", "obs");
        List<string[]> rows = random.Next(4) switch
        {
            0 => [["name", .. order.Select(at => When(periods[at]))],
                .. series.Select(one => (string[])[one.Key, .. order.Select(at => Number(one.Value[at]))])],
            1 => [["series", corner, "value"], .. series.SelectMany(one => order.Select(at => new[] { one.Key, When(periods[at]), Number(one.Value[at]) }))],
            2 => [[.. series.Keys, "date"], .. order.Select(at => (string[])[.. series.Values.Select(values => Number(values[at])), When(periods[at])])],
            _ => [[corner, .. series.Keys], .. order.Select(at => (string[])[When(periods[at]), .. series.Values.Select(values => Number(values[at]))])],
        };

        var end = Any("\n", "\r\n");
        var text = Any("", $"Économie, 2019 edition{end}{end}", $"# note{end}")
            + string.Concat(rows.Select(row => string.Join(separator, row.Select(cell => cell.Contains(separator) ? $"\"{cell}\"" : cell)) + end))
            + Any("", $"{end}Source: the office, 2020{end}");
        var encoding = Any(Encoding.UTF8, Encoding.Unicode, TextDecoder.Western);
        return ([.. encoding.GetPreamble(), .. encoding.GetBytes(text)], text,
            Reading.Line(series.Select(one => KeyValuePair.Create(new SeriesKey(one.Key, ""), new TimeSeries(start, [.. one.Value])))));
    }
}
