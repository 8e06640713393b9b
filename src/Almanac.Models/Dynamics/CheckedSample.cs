using Almanac.Models.Arima;

namespace Almanac.Models.Dynamics;

/// <summary>Consecutive periods without a gap, and how a model is estimated on such data.</summary>
/// <param name="Endogenous">With the first periods that serve only as lags.</param>
/// <param name="Exogenous">In the same periods.</param>
/// <param name="Processes">The exogenous variables' ARIMA models, whose orders are kept.</param>
/// <param name="Estimate">From endogenous and then exogenous series.</param>
internal sealed record CheckedSample(double[][] Endogenous, double[][] Exogenous, IReadOnlyList<ArimaFit> Processes, Func<double[][], DynamicSystem> Estimate)
{
    /// <summary>The longest run of the given rows, each with complete data back to <paramref name="lags"/> before it.</summary>
    public static Range LongestRun(IReadOnlyList<double[]> columns, Func<int, bool> isEstimatedOn, int lags)
    {
        var (best, start) = (0..0, 0);
        for (var row = 0; row < columns[0].Length; row++)
        {
            start = columns.Any(column => double.IsNaN(column[row])) ? row + 1 : isEstimatedOn(row) ? start : Math.Max(start, row + 1 - lags);
            best = row + 1 - start > best.End.Value - best.Start.Value ? start..(row + 1) : best;
        }

        return best;
    }
}
