using Almanac.Numerics.Regression;
using Almanac.Testing;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Numerics.Tests.Regression;

public sealed class EstimatorTests
{
    private const int Rows = 40;

    [Fact]
    public void Least_squares_and_evidence_agree_with_the_normal_equations() => Gen.Int.Select(Gen.Int[1, 7]).ForAll(30, (seed, width) =>
    {
        var (x, y) = (Draw(seed, width), Draw(seed + 1, 1).Column(0));
        var inverse = x.TransposeThisAndMultiply(x).Inverse();
        var expected = inverse * x.TransposeThisAndMultiply(y);
        var (fit, evidence) = (LeastSquares.Fit([.. y], Columns(x, "x")), Read(x, y));

        Close(expected, fit.Coefficients);
        Close(expected, evidence.Solve());
        Close(inverse.ToRowMajorArray(), fit.Unscaled.ToRowMajorArray());
        Close(inverse.ToRowMajorArray(), evidence.Unscaled());
        Assert.Equal(Math.Pow((y - (x * expected)).L2Norm(), 2), evidence.SumOfSquares, 1e-9);
        Assert.Equal(y * y, evidence.SumOfSquaresAt(new double[width]), 1e-9);
        Assert.Equal(inverse.Evd().EigenValues.Max(root => root.Real), evidence.LargestVariance(), 1e-6);
    });

    [Fact]
    public void Drift_adds_its_variances_to_the_covariance_and_leaves_the_estimate()
    {
        var evidence = Read(Draw(1, 3), Draw(2, 1).Column(0));
        var (coefficients, covariance) = (evidence.Solve(), evidence.Unscaled());
        evidence.Drift([0.1, 0, 30], steps: 2);
        (covariance[0], covariance[8]) = (covariance[0] + 0.2, covariance[8] + 60);

        Close(covariance, evidence.Unscaled());
        Close(coefficients, evidence.Copy().Solve());
    }

    [Fact]
    public void Nearly_collinear_levels_keep_their_accuracy()
    {
        var x = Matrix<double>.Build.Dense(Rows, 3, (row, column) => Math.Pow(1950 + row, column));
        var y = x * Vector<double>.Build.Dense([5, -2, 0.001]);

        Assert.Equal(5, LeastSquares.Fit([.. y], Columns(x, "x")).Coefficients[0], 1e-6);
        Assert.Equal(5, Read(x, y).Solve()[0], 1e-6);
    }

    [Fact]
    public void Collinear_columns_are_named()
    {
        var x = Draw(3, 4);
        x.SetColumn(0, 1e6 * x.Column(0));
        x.SetColumn(2, 1e6 * x.Column(2));
        x.SetColumn(3, x.Column(0) - (2 * x.Column(2)));
        const string Expected = "'x3' is collinear with 'x0', 'x2' over the sample; drop one of them";

        Assert.Equal(Expected, Assert.Throws<CollinearityException>(() => LeastSquares.Fit(new double[Rows], Columns(x, "x"))).Message);
        Assert.Equal(Expected, Read(x, x.Column(1)).Dependence(["x0", "x1", "x2", "x3"]));
    }

    [Fact]
    public void Melo_follows_equation_3_9_and_liml_minimises_the_variance_ratio()
    {
        Matrix<double> w = Draw(4, 5), shocks = Draw(5, 2);
        var z = w.SubMatrix(0, Rows, 0, 1).Append((w.RowSums() + shocks.RowSums()).ToColumnMatrix());
        var y = z.RowSums() + shocks.Column(0);
        var equation = new KClass([.. y], [new("w0", [.. z.Column(0)]), new("price", [.. z.Column(1)])], Columns(w, "w"));
        var v = z - (w * w.QR().Solve(z));
        double share = 5.0 / (Rows - 5 - 1 - 2), k1 = 1 - share, k2 = k1 + (0.75 * share);
        Close((z.TransposeThisAndMultiply(z) - (k1 * v.TransposeThisAndMultiply(v)))
            .Solve((z - (k2 * v)).TransposeThisAndMultiply(y)), equation.Melo(0.75).Coefficients);

        double Ratio(double slope) => LeastSquares.Fit([.. y - (slope * z.Column(1))], [new("w0", [.. z.Column(0)])]).SumOfSquares
            / LeastSquares.Fit([.. y - (slope * z.Column(1))], Columns(w, "w")).SumOfSquares;
        var liml = equation.Liml().Coefficients[1];
        Assert.True(Ratio(liml) < Math.Min(Ratio(liml - 1e-4), Ratio(liml + 1e-4)));
    }

    [Fact]
    public void An_equation_without_enough_instruments_is_refused()
    {
        var x = Columns(Draw(6, 3), "x");
        Assert.Contains("identify only 2 of the 3", Assert.Throws<CollinearityException>(() => new KClass(new double[Rows], x, x[..2])).Message);
    }

    [Fact]
    public void Sur_is_gls_on_the_stacked_system()
    {
        Matrix<double> first = Draw(7, 2), second = Draw(8, 3), y = Draw(9, 2);
        y.SetColumn(1, y.RowSums());
        var fit = SystemLeastSquares.Sur([new("a", [.. y.Column(0)], Columns(first, "a")), new("b", [.. y.Column(1)], Columns(second, "b"))]);
        var e = y - Matrix<double>.Build.DenseOfColumnVectors(first * first.QR().Solve(y.Column(0)), second * second.QR().Solve(y.Column(1)));
        var x = first.DiagonalStack(second);
        var weighted = x.Transpose() * (e.TransposeThisAndMultiply(e) / Rows).Inverse().KroneckerProduct(Matrix<double>.Build.DenseIdentity(Rows));

        Close((weighted * x).Solve(weighted * Vector<double>.Build.Dense(y.ToColumnMajorArray())), fit.Coefficients.SelectMany(one => one));
        Close((weighted * x).Inverse().ToRowMajorArray(), fit.Covariance.ToRowMajorArray());
    }

    private static Matrix<double> Draw(int seed, int width) => Matrix<double>.Build.Random(Rows, width, new Normal(new Random(seed)));

    private static Regressor[] Columns(Matrix<double> x, string prefix) =>
        [.. x.ToColumnArrays().Select((values, column) => new Regressor($"{prefix}{column}", values))];

    private static Evidence Read(Matrix<double> x, Vector<double> y)
    {
        var evidence = new Evidence(x.ColumnCount);
        foreach (var (row, values) in x.ToRowArrays().Index())
        {
            evidence.Add(values, y[row]);
        }

        return evidence;
    }

    private static void Close(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (left, right) => Math.Abs(left - right) < 1e-9);
}
