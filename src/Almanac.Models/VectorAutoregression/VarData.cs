using Almanac.Numerics.Polynomials;
using Almanac.Numerics.Regression;
using Almanac.Series;

namespace Almanac.Models.VectorAutoregression;

/// <summary>Series side by side, with NaN where missing, and whether each period may be estimated on. Lags may come from any period.</summary>
internal sealed record VarData(IReadOnlyList<string> Names, double[][] Columns, bool[] Included)
{
    public int Size => Names.Count;

    public VarData Differenced() =>
        this with { Columns = [.. Columns.Select(column => (double[])[double.NaN, .. LagPolynomial.Differences(1).Filter(column)])] };

    /// <summary>With each value missing that lies more than so many interquartile ranges from the median of its series' included periods.</summary>
    public VarData WithoutOutliers(double ranges) => this with
    {
        Columns = Array.ConvertAll(Columns, column =>
        {
            var usual = UsualRange.Of(column.Where((value, row) => Included[row] && !double.IsNaN(value)), ranges);
            return Array.ConvertAll(column, value => usual.Contains(value) ? value : double.NaN);
        }),
    };

    public bool IsComplete(int row) => Array.TrueForAll(Columns, column => !double.IsNaN(column[row]));

    /// <summary>The included periods that are complete, and whose lags are.</summary>
    public int[] Rows(int lags)
    {
        var (rows, run) = (new List<int>(), 0);
        for (var row = 0; row < Included.Length; row++)
        {
            run = IsComplete(row) ? run + 1 : 0;
            if (run > lags && Included[row])
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    /// <exception cref="MissingDataException">There are fewer such periods than needed.</exception>
    public int[] Rows(int lags, int needed) => Rows(lags) is var rows && rows.Length >= needed
        ? rows
        : throw new MissingDataException($"{rows.Length} complete observations are too few for {Size} series with {lags} lags, which need {needed}");

    /// <summary>All series at one lag.</summary>
    public Regressor[] Lag(int[] rows, int lag) =>
        [.. Columns.Select((column, series) => new Regressor($"{Names[series]}[{lag}]", Array.ConvertAll(rows, row => column[row - lag])))];

    public double[][] Targets(int[] rows) => [.. Lag(rows, 0).Select(series => series.Values)];

    /// <summary>All series at lag 1, then at lag 2 and so on.</summary>
    public Regressor[] Lags(int[] rows, int lags) => [.. Enumerable.Range(1, lags).SelectMany(lag => Lag(rows, lag))];
}
