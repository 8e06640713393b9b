using Almanac.Series;
using MathNet.Numerics.Distributions;

namespace Almanac.Pipelines.Tests.LookAhead;

/// <summary>Vintages of a small economy with one common factor, ragged edges, and revisions in every vintage.</summary>
internal sealed class SyntheticWorld(int seed)
{
    private const int Months = 300;
    private static readonly Period Start = Period.Month(2000, 1);
    private static readonly string[] Units = ["A", "B", "C", "D", "E"];

    private readonly double[] factor = Autoregression(new Random(seed), 0.7);

    /// <summary>The vintage of a day. Another <paramref name="history"/> rewrites every value, and adds a series and a unit.</summary>
    public IReadOnlyDictionary<string, Panel> Vintage(DateOnly day, int history = 0)
    {
        var revisions = new Random(seed + day.DayNumber + (7919 * history));
        var (shift, noise) = history == 0 ? (0, 0.05) : (1, 1.0);
        var month = Period.Containing(day, Frequency.Monthly) - Start;
        var truth = new Random(seed + 1);
        double[] Monthly(double loading) =>
            [.. Autoregression(truth, 0.2).Select((own, t) => 0.3 + shift + (loading * factor[t]) + (0.7 * own))];
        double[] Quarterly(double loading) => [.. Monthly(loading).Chunk(3).Select(three => three.Average())];
        TimeSeries Published(Period first, double[] values, int count) => new(first, [.. values.Take(count).Select(value => value + (noise * Normal.Sample(revisions, 0, 1)))]);
        TimeSeries ByMonth(double[] values, int lag) => Published(Start, values, month + 1 - lag);
        TimeSeries ByQuarter(double[] values) => Published(Start.FirstIn(Frequency.Quarterly), values, month / 3);
        Panel ByUnit(Func<double[]> values) => new(Frequency.Quarterly, Units.ToDictionary(unit => unit, _ => ByQuarter(values())));

        Dictionary<string, Panel> series = new()
        {
            ["y"] = ByUnit(() => Quarterly(1)),
            ["x"] = ByUnit(() => Quarterly(0.5)),
            ["level"] = ByUnit(() => Cumulated(Quarterly(0.5))),
            ["g"] = new(ByQuarter(Quarterly(1))),
            ["h"] = new(ByQuarter(Quarterly(0.6))),
            ["k"] = new(ByQuarter(Quarterly(-0.4))),
            ["v"] = new(ByQuarter(Cumulated(Quarterly(0.5)))),
        };
        for (var number = 1; number <= 6; number++)
        {
            series[$"m{number}"] = new(ByMonth(Monthly(1.2 - (0.1 * number)), number % 3));
        }

        for (var number = 1; number <= 3; number++)
        {
            series[$"w{number}"] = new(ByMonth(Cumulated(Monthly(0.3 * number)), number % 2));
        }

        if (history != 0)
        {
            series["newcomer"] = new(ByMonth(Monthly(1), 0));
            series["y"] = new(Frequency.Quarterly, Units.Select(unit => KeyValuePair.Create(unit, series["y"][unit])).Append(new("F", ByQuarter(Quarterly(1)))));
        }

        return series;
    }

    private static double[] Autoregression(Random random, double root)
    {
        var value = 0.0;
        return [.. Enumerable.Range(0, Months).Select(_ => value = (root * value) + Normal.Sample(random, 0, 1))];
    }

    private static double[] Cumulated(double[] steps)
    {
        var level = 100.0;
        return [.. steps.Select(step => level += step)];
    }
}
