using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Models.Results;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Statistics;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Factors.Estimation;

/// <summary>How many factors and trends a panel has, with the evidence. Only series of the model's own frequency count.</summary>
internal sealed class CountChoice
{
    private const int FewSeries = 20, MostFactors = 8;
    private const double Level = 0.01;

    // The 1% points of the unit-root statistic of a combination of 1, 2, … random walks, without and with a time trend (MacKinnon 2010).
    private static readonly double[] Critical = [-3.43, -3.90, -4.29, -4.64, -4.96, -5.25], CriticalWithDrift = [-3.96, -4.33, -4.66, -4.97, -5.25, -5.51];

    private readonly FactorSettings settings;
    private readonly double[][] series;
    private readonly Stretch sample;
    private readonly string unit;

    public CountChoice(FactorSettings settings, FactorPanel panel, string unit)
    {
        (this.settings, this.unit) = (settings, unit);
        var direct = panel.Values.Where((_, index) => !panel.IsAggregate(index)).ToList();
        sample = new(direct.Min(values => Array.FindIndex(values, double.IsFinite)), direct.Max(values => Array.FindLastIndex(values, double.IsFinite)) + 1);
        series = [.. direct.Select(values => values[sample.From..sample.To])];
    }

    public List<Diagnostic> Evidence { get; } = [];

    /// <summary>The counts that the settings give, with those that they leave open chosen.</summary>
    /// <param name="criterion">Fits a model and returns its BIC.</param>
    public Counts Choose(Func<Counts, double> criterion)
    {
        var (trends, factors) = (settings.Trends.Number, settings.StationaryFactors);
        var complete = CompletePairs();
        var few = series.Length <= FewSeries && complete.Count >= 5 * series.Length;
        var total = Math.Max(1, few ? ByCanonicalCorrelations(complete) : ByBaiNg());
        trends ??= Trends(factors is null || settings.Blocks.Count > 0 ? total : Math.Max(1, total - factors.Value));
        if (factors is not null)
        {
            return new(factors == 0 && settings.Blocks.Count == 0 ? Math.Max(1, trends.Value) : trends.Value, factors.Value);
        }

        var fewest = trends == 0 ? 1 : 0;
        var most = Math.Max(fewest, total - trends.Value);
        return new(trends.Value, few && settings.OwnTerms.Any(term => term.Ar + term.Ma > 0) ? ByCriterion(trends.Value, fewest, most, criterion) : most);
    }

    /// <summary>
    /// Peña and Poncela's (1996) table 2: the largest eigenvalues of A(k) = Σ y(t−k) y(t)' / T², made symmetric, and how closely each
    /// eigenvector agrees with that at lag 1. A trend has a large eigenvalue at every lag, and any factor a stable eigenvector.
    /// </summary>
    public IEnumerable<Diagnostic> Eigenvalues()
    {
        var data = Matrix<double>.Build.Dense(sample.Length, series.Length, (period, i) => double.IsNaN(series[i][period]) ? 0 : series[i][period]);
        if (series.Length > FewSeries)
        {
            // The leading eigenvectors lie, all but exactly, in the space of the leading components.
            data *= data.TransposeThisAndMultiply(
                Matrix<double>.Build.DenseOfColumnArrays(Components(Math.Min(FewSeries, sample.Length), isTrend: false))).QR().Q;
        }

        Matrix<double>? first = null;
        for (var lag = 1; lag <= Math.Min(5, sample.Length - 1); lag++)
        {
            var rows = sample.Length - lag;
            var moments = data.SubMatrix(0, rows, 0, data.ColumnCount).TransposeThisAndMultiply(data.SubMatrix(lag, rows, 0, data.ColumnCount));
            var spectrum = ((moments + moments.Transpose()) / (2.0 * sample.Length * sample.Length)).Evd(Symmetricity.Symmetric);
            first ??= spectrum.EigenVectors;
            for (var (rank, index) = (1, data.ColumnCount - 1); rank <= Math.Min(5, data.ColumnCount); rank++, index--)
            {
                yield return new(unit, "eigenvalue", $"{rank}", spectrum.EigenValues[index].Real) { Lag = lag };
                yield return new(unit, "eigenvector_stability", $"{rank}", Math.Abs(spectrum.EigenVectors.Column(index) * first.Column(index))) { Lag = lag };
            }
        }
    }

    private List<int> CompletePairs() =>
        [.. Enumerable.Range(1, sample.Length - 1).Where(period => Array.TrueForAll(series, values => double.IsFinite(values[period] + values[period - 1])))];

    // Peña and Poncela (2006): with r factors and white own terms, all but r canonical correlations of y(t) with y(t−1) are 0.
    private int ByCanonicalCorrelations(List<int> periods)
    {
        Matrix<double> Basis(int lag)
        {
            var means = Array.ConvertAll(series, values => periods.Average(period => values[period - lag]));
            return Matrix<double>.Build.Dense(periods.Count, series.Length, (row, i) => series[i][periods[row] - lag] - means[i]).QR().Q;
        }

        var correlations = Basis(0).TransposeThisAndMultiply(Basis(1)).Svd(computeVectors: false).S;
        int? chosen = null;
        for (var count = 0; count < series.Length; count++)
        {
            var rest = series.Length - count;
            var test =
                TestResult.ChiSquared(-periods.Count * correlations.Skip(count).Sum(value => Math.Log(Math.Max(1e-300, 1 - (value * value)))), rest * rest);
            Evidence.Add(new(unit, "factors_chi_square", $"{count}", test.Statistic) { Lag = 1, Df = test.Freedom, PValue = test.PValue });
            chosen ??= test.PValue > Level ? count : null;
        }

        return chosen ?? series.Length - 1;
    }

    // Bai and Ng (2002), IC_p2; on changes if there may be trends, as in Bai and Ng (2004).
    private int ByBaiNg()
    {
        var data = settings.Trends.Number == 0 ? series : Array.ConvertAll(series, Changes);
        var components = new PrincipalComponents(data);
        var (n, t, cells) = (series.Length, sample.Length, data.Sum(FactorPanel.Count));
        var criteria = new double[Math.Clamp(Math.Min(n, t) / 3, 1, MostFactors) + 1];
        for (var count = 0; count < criteria.Length; count++)
        {
            criteria[count] = Math.Log((components.Unexplained / cells) + 1e-300) + (count * (n + t) * Math.Log(Math.Min(n, t)) / ((double)n * t));
            Evidence.Add(new(unit, "factors_bai_ng", $"{count}", criteria[count]));
            components.Extract([.. Enumerable.Range(0, n)]);
        }

        return Array.IndexOf(criteria, criteria.Min());
    }

    // Own terms with a memory pass the chi-square test for factors, so its count is only an upper bound.
    private int ByCriterion(int trends, int fewest, int most, Func<Counts, double> criterion)
    {
        var (best, lowest) = (fewest, double.PositiveInfinity);
        for (var count = fewest; count <= Math.Min(most, best + 1) && most > fewest; count++)
        {
            var value = criterion(new(trends, count));
            Evidence.Add(new(unit, "factors_bic", $"{trends + count}", Finite(value)));
            (best, lowest) = value < lowest ? (count, value) : (best, lowest);
        }

        return best;
    }

    // Among K random walks, the K-th component is the calmest combination, like the residual of a cointegrating regression.
    private int Trends(int most)
    {
        var (components, critical) = (Components(most, isTrend: true), settings.Drift ? CriticalWithDrift : Critical);
        for (var count = most; count > 0; count--)
        {
            var test = DickeyFuller.Test(components[count - 1], settings.Drift);
            Evidence.Add(new(unit, "trends_unit_root", $"{count}", test?.Statistic) { Lag = test?.Lag });
            if (test?.Statistic > critical[Math.Min(count, critical.Length) - 1] - (0.25 * Math.Max(0, count - critical.Length)))
            {
                return count;
            }
        }

        return 0;
    }

    private double[][] Components(int count, bool isTrend)
    {
        var components = new PrincipalComponents(series);
        return [.. Enumerable.Range(0, count).Select(_ => components.Extract([.. Enumerable.Range(0, series.Length)], isTrend))];
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static double[] Changes(double[] values)
    {
        var changes = values[1..];
        Kernel.Add(changes, -1, values.AsSpan(..^1));
        var mean = changes.Where(double.IsFinite).DefaultIfEmpty().Average();
        return Array.ConvertAll(changes, change => change - mean);
    }
}
