using Almanac.Models.Regression;
using Almanac.Models.Regression.Reporting;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Testing;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Regression;

/// <summary>Every kind of pooling against its textbook formula, on a panel with a late start and a gap.</summary>
public sealed class PoolingTests
{
    private static readonly Dictionary<string, Panel> Data = Simulate(1, spread: 0.4)
        .Change("y", "U1", series => new(series.Start + 9, series.Values[9..]))
        .Change("x", "U2", series => series.With(Start + 12, double.NaN));

    private static readonly List<DenseUnit> Units = Dense(Data);
    private static readonly DenseUnit Stacked = DenseUnit.Stack(Units);
    private static readonly PoolingSettings Complete = PoolingSettings.Of(PoolingMethod.Complete);

    [Fact]
    public void None_and_complete_are_least_squares_with_student_bands()
    {
        Close(Units.Select(unit => unit.Next * unit.Coefficients), Arx.On(Data).Means());
        Close(Units.Select(unit => unit.Sd(unit.Next)), Arx.On(Data).Sds());
        Close(Units.Select(unit => unit.Next * Stacked.Coefficients), Run(Complete).Means());
        Close(Units.Select(unit => Stacked.Sd(unit.Next)), Run(Complete).Sds());
    }

    [Fact]
    public void Eta_goes_on_top_of_gamma()
    {
        double[] gamma = [.. Units.Select(unit => unit.Next * (unit.Coefficients + (3 * Stacked.Coefficients)) / 4)];

        Close(gamma, Run(new() { Gamma = 3 }).Means());
        Close(gamma.Select(own => (0.6 * own) + (0.4 * gamma.Average())), Run(new() { Gamma = 3, Eta = 0.4 }).Means());
    }

    [Fact]
    public void Lindley_smith_and_ridge_penalise_the_distance_from_their_centre()
    {
        IEnumerable<double> Expected(Vector<double> centre, params double[] penalty) => Units.Select(unit =>
            unit.Next * (unit.Gram + Diagonal(penalty)).Solve(unit.X.TransposeThisAndMultiply(unit.Y) + (Diagonal(penalty) * centre)));

        Close(Expected(Stacked.Coefficients, 20, 20, 20), Run(new() { LindleySmith = 20 }).Means());
        Close(Expected(0 * Stacked.Coefficients, 20, 20, 20), Run(new() { Ridge = 20 }).Means());
        Close(Expected(0 * Stacked.Coefficients, 0, 20, 20), Run(new() { Ridge = 20, Only = ["y", "x[1]"] }).Means());
    }

    [Fact]
    public void Hierarchical_pooling_weighs_rows_by_their_scatter()
    {
        double Inflation(Vector<double> x) => 1 + (x * Diagonal(0.3, 0.05, 0.05) * x);
        var weighted = Stacked.Weighted(row => 1 / Inflation(Stacked.X.Row(row)));
        var result = Run(new() { Hierarchical = new() { Intercept = 0.3, Slopes = 0.05 } });

        Close(Units.Select(unit => unit.Next * weighted.Coefficients), result.Means());
        Close(Units.Select(unit => Math.Sqrt(Inflation(unit.Next)) * weighted.Sd(unit.Next / Math.Sqrt(Inflation(unit.Next)))), result.Sds());
    }

    [Fact]
    public void Pooling_some_coefficients_is_a_regression_with_unit_dummies()
    {
        var dummies = Restricted([2]);
        var result = Run(Complete with { Only = ["x"] });

        Close(dummies.Select(unit => unit.Next * DenseUnit.Stack(dummies).Coefficients), result.Means());
        Close(dummies.Select(unit => DenseUnit.Stack(dummies).Sd(unit.Next)), result.Sds());
    }

    [Theory]
    [InlineData(PoolingMethod.Sur, new int[0], CovarianceForm.Full, false)]
    [InlineData(PoolingMethod.Sur, new int[0], CovarianceForm.Full, true)]
    [InlineData(PoolingMethod.Sur, new int[0], CovarianceForm.Shrunk, false)]
    [InlineData(PoolingMethod.Gls, new[] { 0, 1, 2 }, CovarianceForm.Full, false)]
    [InlineData(PoolingMethod.Gls, new[] { 0, 1, 2 }, CovarianceForm.Diagonal, false)]
    [InlineData(PoolingMethod.Gls, new[] { 1 }, CovarianceForm.Full, true)]
    public void Sur_and_gls_match_the_stacked_formula(PoolingMethod method, int[] shared, CovarianceForm form, bool blocks)
    {
        var errors = Units.Select(unit => unit.Periods.Zip(unit.Residuals / Math.Sqrt(unit.Y.Count)).ToDictionary()).ToList();
        double Kept(int i, int j) =>
            i == j ? 1 : form == CovarianceForm.Diagonal || (blocks && (i == 3 || j == 3)) ? 0 : form == CovarianceForm.Shrunk ? 0.7 : 1;
        double Sigma(int i, int j) => Kept(i, j) * errors[i].Sum(error => error.Value * errors[j].GetValueOrDefault(error.Key));
        var cells = Units.SelectMany((unit, index) => unit.Periods.Select(period => (Unit: index, Period: period))).ToList();
        var omega = Matrix<double>.Build.Dense(cells.Count, cells.Count, (a, b) =>
            cells[a].Period == cells[b].Period ? Sigma(cells[a].Unit, cells[b].Unit) : 0);
        var all = DenseUnit.Stack(Restricted(shared));
        var weighted = omega.Solve(all.X).Transpose();
        var coefficients = (weighted * all.X).Solve(weighted * all.Y);

        var pooling = new PoolingSettings
        {
            Method = method,
            Covariance = form,
            Shrinkage = form == CovarianceForm.Shrunk ? 0.3 : null,
            Only = shared is [1] ? ["y"] : []
        };
        var result = Run(blocks ? pooling with { Blocks = new Dictionary<string, IReadOnlyList<string>> { ["north"] = ["U0", "U1", "U2"] } } : pooling);
        Close(Restricted(shared).Select(unit => unit.Next * coefficients), result.Means());
    }

    [Fact]
    public void More_units_than_periods_need_a_shrunk_covariance()
    {
        var wide = Simulate(2, units: 25, periods: 20);
        var problem = Assert.Throws<InputException>(() => (Arx with { Pooling = PoolingSettings.Of(PoolingMethod.Sur) }).On(wide));
        var shrunk = Arx with { Pooling = new() { Method = PoolingMethod.Sur, Covariance = CovarianceForm.Shrunk } };
        double Shrinkage(double common) => shrunk.On(Simulate(2, units: 25, periods: 20, common: common), detailed: true).Estimate("shrinkage");

        Assert.Contains("25 units' errors cannot be estimated from 19 periods", problem.Message);
        Assert.Contains("covariance: shrunk", problem.Message);
        Assert.Equal(25, shrunk.On(wide).Forecasts.Count);

        // Correlations that are only noise are shrunk away, and strong ones are kept.
        Assert.InRange(Shrinkage(0), 0.85, 1);
        Assert.InRange(Shrinkage(3), 0.01, 0.25);
    }

    [Fact]
    public void A_short_unit_is_skipped_alone_but_forecast_when_pooled()
    {
        var data = Data.Change("y", "U3", series => new(series.End - 3, series.Values[^4..]));

        Assert.Equal(Fit.Skipped("U3", "3 complete observations, and 3 coefficients need 6"), Arx.On(data).Fits[3]);
        Assert.Equal(4, (Arx with { Pooling = Complete }).On(data, detailed: true).Forecasts.Count);
        Assert.Equal(4, (Arx with { Pooling = new() { LindleySmith = 10 } }).On(data, detailed: true).Forecasts.Count);
    }

    [Fact]
    public void The_limits_of_shrinkage_drift_and_discount_are_the_plain_models() =>
        Gen.Int.Select(Gen.Int[2, 6], Gen.Int[12, 40]).ForAll(25, (seed, units, periods) =>
    {
        var data = Simulate(seed, units, periods, spread: 0.5);
        ModelResult Model(PoolingSettings pooling, CoefficientSettings? coefficients = null) =>
            (Arx with { Pooling = pooling, Coefficients = coefficients ?? new() }).On(data, 2);
        void Same(ModelResult expected, ModelResult actual, double tolerance) =>
            Close([.. expected.Means(), .. expected.Means(1), .. expected.Sds(), .. expected.Sds(1)],
                [.. actual.Means(), .. actual.Means(1), .. actual.Sds(), .. actual.Sds(1)], tolerance);

        foreach (var pooling in new PoolingSettings[] { new() { Gamma = 0 }, new() { Eta = 0 }, new() { LindleySmith = 0 }, new() { Ridge = 0 } })
        {
            Same(Model(new()), Model(pooling), 0);
        }

        Same(Model(new()), Model(new() { Gamma = 1e-9, Eta = 1e-9 }), 1e-6);
        Same(Model(Complete), Model(new() { Hierarchical = new() { Intercept = 0, Slopes = 0 } }), 0);
        Close(Model(Complete).Means(1), Model(new() { Gamma = 1e12 }).Means(1));
        Close(Model(Complete).Means(1), Model(new() { LindleySmith = 1e13 }).Means(1), 1e-7);
        foreach (var pooling in new[] { new(), Complete, new() { Gamma = 2 } })
        {
            Same(Model(pooling), Model(pooling, new() { Drift = 0 }), 0);
            Same(Model(pooling), Model(pooling, new() { Discount = 1 }), 0);
            Same(Model(pooling), Model(pooling, new() { Drift = 1e-12 }), 1e-4);
            Same(Model(pooling), Model(pooling, new() { Discount = 1 - 1e-10 }), 1e-6);
        }
    });

    [Fact]
    public void The_pooling_tests_match_their_definitions()
    {
        var tests = Arx.On(Data, detailed: true).Diagnostics.Where(test => test.Unit == Panel.NoUnit).ToDictionary(test => test.Test);
        double free = Units.Sum(unit => unit.Residuals * unit.Residuals), freedom = Stacked.Y.Count - 12;
        var f = ((Stacked.Residuals * Stacked.Residuals) - free) / 9 / (free / freedom);
        var v = Units.Select(unit => unit.Gram.Inverse()).Aggregate((left, right) => left.DiagonalStack(right));
        var r = Matrix<double>.Build.Dense(9, 12, (row, column) => column == row % 3 ? 1 : column == row + 3 ? -1 : 0);
        var theta = (v * r.Transpose() * (r * v * r.Transpose()).Inverse() * r * v).Trace() / v.Evd().EigenValues.Max(root => root.Real) / 2;

        Assert.Equal(f, tests["pooling_f"].Statistic!.Value, 1e-9);
        Assert.Equal(1 - MathNet.Numerics.Distributions.FisherSnedecor.CDF(9, freedom, f), tests["pooling_f"].PValue!.Value, 1e-10);
        foreach (var (name, bound) in new[] { ("mcelroy_strong", 0.5), ("mcelroy_first_weak", theta), ("mcelroy_second_weak", 4.5) })
        {
            Assert.Equal(Poolability.NoncentralTail(f, 9, freedom, bound), tests[name].PValue!.Value, 1e-8);
        }

        var balanced = Simulate(3);
        var errors = Dense(balanced).Select(unit => unit.Residuals.Normalize(2)).ToList();
        var lagrange = Arx.On(balanced, detailed: true).Diagnostics.Single(test => test.Test == "breusch_pagan");
        Assert.Equal(29 * errors.SelectMany((left, i) => errors.Take(i).Select(right => Math.Pow(left * right, 2))).Sum(), lagrange.Statistic!.Value, 1e-9);
        Assert.Equal(6, lagrange.Df);
    }

    // From tests/reference/regression.py.
    [Theory]
    [InlineData(1.11, 136, 216, 68, 0.9999717352)]
    [InlineData(2.5, 8, 90, 0.5, 0.0321459929)]
    [InlineData(2.1, 1432, 7000, 716, 0.0885236019)]
    public void The_noncentral_f_distribution_matches_scipy(double f, double numerator, double denominator, double noncentrality, double tail) =>
        Assert.Equal(tail, Poolability.NoncentralTail(f, numerator, denominator, noncentrality), 1e-8);

    private static ModelResult Run(PoolingSettings pooling) => (Arx with { Pooling = pooling }).On(Data);

    private static Matrix<double> Diagonal(params double[] values) => Matrix<double>.Build.DenseOfDiagonalArray(values);

    // Each unit's matrices in the columns of one big regression in which only some coefficients are shared.
    private static List<DenseUnit> Restricted(int[] shared)
    {
        var columns = Enumerable.Range(0, 3).SelectMany(column => shared.Contains(column) ? [(column, -1)] : Units.Select((_, unit) => (column, unit)))
            .ToList();
        return [.. Units.Select((unit, index) =>
        {
            var map = Matrix<double>.Build.Dense(3, columns.Count, (from, to) => columns[to] == (from, index) || columns[to] == (from, -1) ? 1 : 0);
            return unit with { X = unit.X * map, Next = unit.Next * map };
        })];
    }
}
