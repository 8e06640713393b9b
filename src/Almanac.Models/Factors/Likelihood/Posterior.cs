using Almanac.Models.Factors.Data;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>A weighted sum of the system's unknowns.</summary>
internal readonly record struct Combination((int Unknown, double Weight)[] Terms)
{
    public double Of(double[] unknowns)
    {
        var sum = 0.0;
        foreach (var (unknown, weight) in Terms)
        {
            sum += weight * unknowns[unknown];
        }

        return sum;
    }
}

/// <summary>The distribution, given a panel and fixed parameters, of the factors and of some values that the panel lacks. All is in scaled units.</summary>
internal sealed class Posterior
{
    private readonly FactorSystem system;
    private readonly double[] point;

    private Posterior(FactorStructure structure, double[] point, FactorPanel panel, Dictionary<int, Stretch> wanted, bool reported)
    {
        Panel = panel.Through(wanted.Values.Select(stretch => stretch.To).DefaultIfEmpty().Max());
        (this.point, system) = (point, new(structure, Panel, wanted, reported));
        if (!system.Solve(point))
        {
            throw new ArithmeticException("the data do not determine the factors; use fewer trends or factors");
        }

        if (reported)
        {
            system.Space.Matrix.Invert();
        }
    }

    /// <summary>The panel, extended to the last period that was asked for.</summary>
    public FactorPanel Panel { get; }

    /// <summary>Ready for <see cref="Value"/> of these cells, which must be empty and may lie beyond the panel's end.</summary>
    public static Posterior OfCells(FactorStructure structure, double[] point, FactorPanel panel, IEnumerable<Cell> cells) => new(
        structure,
        point,
        panel,
        cells.GroupBy(cell => cell.Series).ToDictionary(
            series => series.Key, series => new Stretch(series.Min(cell => cell.Period + 1 - panel.Weights(cell).Length), series.Max(cell => cell.Period) + 1)),
        reported: false);

    /// <summary>Ready for <see cref="LocalVariance"/> of the factors, and of these series' paths in every reported period.</summary>
    public static Posterior OfPaths(FactorStructure structure, double[] point, FactorPanel panel, IEnumerable<int> series) =>
        new(structure, point, panel, series.ToDictionary(one => one, _ => new Stretch(panel.FirstReported, panel.Periods)), reported: true);

    /// <summary>What would be published for a cell.</summary>
    public Combination Value(Cell cell) => new([.. Panel.Weights(cell).SelectMany((share, back) =>
        system.Series[cell.Series].Path(cell.Period - back).Select(term => (term.Unknown, share * term.Weight)))]);

    /// <summary>A series' path at the model's frequency; null where it is observed outright.</summary>
    public Combination? Path(Cell cell) => system.Series[cell.Series].IsKnown(cell.Period) ? null : new([.. system.Series[cell.Series].Path(cell.Period)]);

    /// <summary>A factor as the series see it, after its moving average.</summary>
    public Combination Factor(BlockShape block, int factor, int period) => new(
    [
        (((block.First + factor) * Panel.Periods) + period, 1),
        .. Enumerable.Range(0, block.Count * block.MaOrder).Select(column => (
            ((block.First + (column % block.Count)) * Panel.Periods) + period - 1 - (column / block.Count),
            point[block.MaOffset + (factor * block.Count * block.MaOrder) + column])),
    ]);

    public double Mean(Combination combination) => combination.Of(system.Space.Solution);

    /// <summary>The covariance of a combination with every unknown. <see cref="Combination.Of"/> turns it into that with another.</summary>
    public double[] Covariances(Combination combination)
    {
        var solution = new double[system.Space.Matrix.Size];
        foreach (var (unknown, weight) in combination.Terms)
        {
            solution[unknown] += weight;
        }

        system.Space.Matrix.Solve(solution);
        return solution;
    }

    /// <summary>The variance of one period's factor or path, without a solve.</summary>
    public double LocalVariance(Combination combination)
    {
        var matrix = system.Space.Matrix;
        return Math.Max(0,
            combination.Terms.Sum(one => one.Weight * combination.Terms.Sum(other => other.Weight * matrix.Inverse[matrix.Slot(one.Unknown, other.Unknown)])));
    }

    /// <summary>By series and period, how far the combination's mean moves with each observation.</summary>
    public double[][] Weights(Combination combination)
    {
        var solution = Covariances(combination);
        return [.. system.Series.Select(series => series.Weights(system.Space, solution))];
    }
}
