using System.Runtime.CompilerServices;
using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Factors.Estimation;

/// <summary>Parameters by least squares on principal components: the first of Doz, Giannone and Reichlin's (2011) two steps, and a search's start.</summary>
internal static class StartingValues
{
    // Components fit their own series too well, above all in a small block.
    private const double LeastOwnShare = 0.02;

    /// <param name="structure">The model.</param>
    /// <param name="panel">The values to estimate on.</param>
    /// <param name="attempt">0 weighs all series alike. Later attempts stress other series, and so may find another maximum.</param>
    public static double[] Of(FactorStructure structure, FactorPanel panel, int attempt)
    {
        var spread = PrincipalComponents.Spread(panel);
        var components = new PrincipalComponents(spread, attempt == 0 ? null : Emphasis(spread, attempt));
        var (point, paths) = (new double[structure.Size], new double[structure.FactorCount][]);
        int[] Members(BlockShape block) => [.. Enumerable.Range(0, spread.Length).Where(series => structure.Series[series].LoadsOn(block))];
        foreach (var block in structure.Blocks.OrderByDescending(block => Members(block).Length))
        {
            for (var factor = 0; factor < block.Count; factor++)
            {
                paths[block.First + factor] = components.Extract(Members(block), block.IsTrend);
            }

            Dynamics(block, paths[block.First..(block.First + block.Count)]).Write(point);
        }

        for (var series = 0; series < structure.Series.Length; series++)
        {
            FitSeries(structure.Series[series], panel, series, paths, point);
        }

        return point;
    }

    // Maxima differ in which group of series a factor follows. The second attempt favours the persistent ones; later ones are drawn by lot.
    private static double[] Emphasis(double[][] series, int attempt)
    {
        var lots = new Random(attempt);
        return Array.ConvertAll(series, values => attempt == 1 && Autocovariances(values, 1) is var found
            ? 1 / Math.Sqrt(1.05 - (found[1] / found[0]))
            : Math.Exp(2 * lots.NextDouble()));
    }

    private static BlockDynamics Dynamics(BlockShape block, double[][] paths)
    {
        var (size, rows) = (block.Count, paths[0].Length - block.Order);
        Span<double> Lagged(int column) => paths[column % size].AsSpan(block.Order - (column / size), rows);
        var all = size * (block.Order + 1);
        var moments = Matrix<double>.Build.Dense(all, all, (row, column) => (Kernel.Dot(Lagged(row), Lagged(column)) / rows) + (row == column ? 1e-10 : 0));
        var lags = block.IsTrend ? Matrix<double>.Build.DenseIdentity(size) : Matrix<double>.Build.Dense(size, all - size);
        for (var row = 0; row < size && !block.IsTrend && all > size; row++)
        {
            lags.SetRow(row, Information.Solve(moments.SubMatrix(size, all - size, size, all - size).ToRowMajorArray(), moments.Row(row).ToArray()[size..]));
        }

        var drift = Vector<double>.Build.Dense(size, factor => block.HasDrift ? (paths[factor][^1] - paths[factor][0]) / rows : 0);
        var errors = Matrix<double>.Build.Dense(size, all, (row, column) => column >= size ? -lags[row, column - size] : row == column ? 1 : 0);
        var shocks = (errors * moments).TransposeAndMultiply(errors) - drift.OuterProduct(drift) + (1e-6 * Matrix<double>.Build.DenseIdentity(size));
        var dynamics = new BlockDynamics(block, lags, Matrix<double>.Build.Dense(size, size * block.MaOrder), BlockDynamics.Root(shocks), drift);

        // Least squares may put a root on or outside the unit circle. Scaling lag l by c^l scales every root by c.
        BlockDynamics Damped(double c) => dynamics with { Lags = dynamics.Lags.MapIndexed((_, column, value) => value * Math.Pow(c, (column / size) + 1)) };
        for (var tries = 0; tries < 1000 && !block.IsTrend && !Damped(1.001).IsAdmissible; tries++)
        {
            dynamics = Damped(0.99);
        }

        return dynamics;
    }

    private static void FitSeries(SeriesShape shape, FactorPanel panel, int series, double[][] paths, double[] point)
    {
        var loadings = new Loadings(shape with { Blocks = [.. shape.Blocks.Select(block => block with { MaOrder = 0 })] });
        var regressors = Regressors(loadings, panel, series, paths);
        var (count, residuals) = (regressors.Length, Filled(panel.Values[series]));
        double[] moments = new double[count * count], crossMoments = new double[count];
        for (var cell = 0; cell < moments.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, count);
            moments[cell] = Kernel.Dot(regressors[row], regressors[column]) + (row == column ? 1e-6 : 0);
            crossMoments[row] += row == column ? Kernel.Dot(regressors[row], residuals) : 0;
        }

        Information.Solve(moments, crossMoments).CopyTo(point, shape.Offset);
        for (var loading = 0; loading < count; loading++)
        {
            Kernel.Add(residuals, -point[shape.Offset + loading], regressors[loading]);
        }

        // Yule-Walker, which is always stationary. An aggregate's residuals say little about its own term from month to month.
        var order = panel.IsAggregate(series) ? 0 : shape.Ar;
        var covariances = Autocovariances(residuals, order);
        var ar =
            Information.Solve([.. Enumerable.Range(0, order * order).Select(cell => covariances[Math.Abs((cell / order) - (cell % order))])], covariances[1..]);
        Constraints.FreeAutoregression(ar)?.CopyTo(point, shape.ArOffset);
        var weights = panel.UsualWeights(series);
        var variance = (covariances[0] - Kernel.Dot(ar, covariances.AsSpan(1))) / FactorPanel.Count(panel.Values[series]) / Kernel.Dot(weights, weights);
        point[shape.ShockOffset] = shape.FreeVariance(variance, LeastOwnShare);
    }

    // The factors as each observation sees them, and 0 in the gaps.
    [MethodImpl(Kernel.Hot)]
    private static double[][] Regressors(Loadings loadings, FactorPanel panel, int series, double[][] paths)
    {
        var (values, regressors) = (panel.Values[series], new double[loadings.Count][]);
        for (var loading = 0; loading < loadings.Count; loading++)
        {
            regressors[loading] = new double[values.Length];
        }

        for (var period = 0; period < values.Length; period++)
        {
            var weights = double.IsNaN(values[period]) ? [] : panel.Weights(new(series, period));
            for (var back = 0; back < weights.Length; back++)
            {
                for (var loading = 0; loading < regressors.Length; loading++)
                {
                    regressors[loading][period] += weights[back] * paths[loadings.Factors[loading]][period - back - loadings.Lags[loading]];
                }
            }
        }

        return regressors;
    }

    [MethodImpl(Kernel.Hot)]
    private static double[] Filled(double[] values)
    {
        var filled = new double[values.Length];
        for (var period = 0; period < values.Length; period++)
        {
            filled[period] = double.IsNaN(values[period]) ? 0 : values[period];
        }

        return filled;
    }

    // Sums of products about 0, at lags 0 and up.
    private static double[] Autocovariances(double[] values, int lags)
    {
        var filled = Filled(values);
        return [.. Enumerable.Range(0, lags + 1)
            .Select(lag => Kernel.Dot(filled.AsSpan(lag), filled.AsSpan(0, filled.Length - lag)) + (lag == 0 ? 1e-300 : 0))];
    }
}
