using Almanac.Models.Factors;
using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Series;

namespace Almanac.Models.Tests.Factors;

/// <summary>A small model that draws on every feature at random, with random parameters and data full of gaps.</summary>
internal sealed record RandomModel(FactorStructure Structure, double[] Point, FactorPanel Panel)
{
    public static RandomModel Of(int seed)
    {
        var random = new Random(seed);
        BlockShape Stationary(string name) => new(name, random.Next(1, 3), random.Next(3), random.Next(4) == 0 ? random.Next(1, 3) : 0);
        BlockShape[] trends = random.Next(3) == 0 ? [new("trend", random.Next(1, 3), 1, IsTrend: true, HasDrift: random.Next(2) == 0)] : [];
        BlockShape[] common = [.. trends, Stationary("global")], all = random.Next(2) == 0 ? common : [.. common, Stationary("local")];
        var shapes = Enumerable.Range(0, random.Next(3, 6)).Select(series => new SeriesShape(
            $"s{series}", series < 2 ? all : series == 4 ? trends : common, random.Next(3) == 0 ? random.Next(3) : 0, random.Next(4), random.Next(4) == 0
                ? random.Next(3)
                : 0, 0.01));
        var structure = new FactorStructure(all, shapes);
        var indicators = structure.Series.Select((shape, series) => Draw(shape.Name, series < 2 ? 0 : random.Next(6), random)).ToList();
        var point = Enumerable.Range(0, structure.Size).Select(_ => (1.4 * random.NextDouble()) - 0.7).ToArray();
        foreach (var block in structure.Blocks)
        {
            var dynamics = BlockDynamics.Read(block, point);
            (dynamics with
            {
                Lags = dynamics.Lags / Math.Max(1, block.Count * block.Order),
                MovingAverage = dynamics.MovingAverage / Math.Max(1, block.Count * block.MaOrder)
            }).Write(point);
        }

        return new(structure, point, FactorPanel.Of(indicators, Frequency.Monthly, lead: 4));
    }

    public IEnumerable<Cell> Observed => Cells(Panel.Periods).Where(cell => !double.IsNaN(Panel[cell]));

    /// <summary>The cells, up to a period, in which a value could stand.</summary>
    public IEnumerable<Cell> Cells(int periods) =>
        from series in Enumerable.Range(0, Structure.Series.Length)
        from period in Enumerable.Range(0, periods)
        let cell = new Cell(series, period)
        where Panel.IndexOf(Panel.PeriodOf(cell)) == period && period + 1 - Panel.Weights(cell).Length >= 4
        select cell;

    private static Indicator Draw(string name, int kind, Random random)
    {
        var (start, count) = kind < 3 ? (Period.Month(2000, 1) + random.Next(5), random.Next(16, 22)) : kind < 5
            ? (Period.Quarter(2000, 1), 8)
            : (Period.Year(2000), 2);
        var gap = random.Next(3 * count);
        var values = Enumerable.Range(0, count)
            .Select(t => t > 0 && (random.Next(7) == 0 || (t >= gap && t < gap + 5)) ? double.NaN : (2 * random.NextDouble()) - 1);
        return new(name, new(start, [.. values]), (Aggregation)random.Next(4));
    }
}
