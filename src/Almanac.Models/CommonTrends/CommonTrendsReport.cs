using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.StateSpace;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.CommonTrends;

/// <summary>
/// Reads the estimates off a filled model in the paper's form, with a unit lower triangular Θ and uncorrelated trend shocks, and
/// derives the cointegrating vectors and the rotation.
/// </summary>
internal sealed class CommonTrendsReport
{
    // A shock this small beside its series' steps counts as none.
    private const double Negligible = 1e-3;

    private readonly CommonTrendsSystem system;
    private readonly double[] scales;
    private readonly int trends;
    private readonly IReadOnlyList<string> names;
    private readonly Matrix<double> root;
    private readonly Matrix<double> toTrends;
    private readonly Matrix<double> loadings;

    public CommonTrendsReport(CommonTrendsSystem system, double[] scales)
    {
        (this.system, this.scales, trends, names) = (system, scales, system.Trends, system.Names);
        root = Root(Block(system.Model.Shocks, 0, 0, trends), 1);
        var mixing = root.MapIndexed((row, column, entry) => row == column ? 1 : entry == 0 ? 0 : entry / root[column, column], Zeros.Include);
        toTrends = mixing.Inverse();
        loadings = Matrix<double>.Build.Dense(names.Count, trends, (series, trend) => system.Model.Design[series, trend]) * mixing;
    }

    public List<Quantity> Quantities() =>
    [
        .. Range(trends).Select(trend => new Quantity($"sd_{Trend(trend)}", root[trend, trend]) { OnBound = root[trend, trend] == 0 }),
        .. CommonTrendsSystem.Lower(names.Count, trends).Where(entry => entry.Row != entry.Column)
            .Select(entry => new Quantity($"loading.{names[entry.Row]}.{Trend(entry.Column)}", loadings[entry.Row, entry.Column])),
        .. SlopeLoadings(),
        .. Coefficients("trend_ar", system.Steps, [.. Range(trends).Select(Trend)], toTrends),
        .. Coefficients("ar", system.Remainder, names, Matrix<double>.Build.DenseIdentity(names.Count)),
        .. RemainderShocks(),
        .. Later().SelectMany(series => Range(trends)
            .Select(other => new Quantity($"cointegration.{names[series]}.{names[other]}", Cointegrating(series)[other]))),
    ];

    public List<NamedState> Constants() =>
    [
        .. Range(system.Settings.Drift && system.Slopes == 0 ? trends : 0).Select(trend => State($"drift{trend + 1}", null, trends, toTrends.Row(trend))),
        .. Later().Select(series => State($"constant.{names[series]}", null, system.FirstConstant + series - trends, [1])),
    ];

    /// <summary>The loadings on the rotated trends: Θ Σ^½ H'.</summary>
    public IEnumerable<Quantity> RotatedLoadings() => Rotation() is { } rotation
        ? (loadings * Deviations()).TransposeAndMultiply(rotation).EnumerateIndexed().OrderBy(entry => entry.Item1)
            .Select(entry => new Quantity($"rotated_loading.{names[entry.Item1]}.{Trend(entry.Item2)}", entry.Item3))
        : [];

    public List<NamedState> Components()
    {
        var remainder = system.Remainder.First;
        var rotated = Rotation() is { } rotation ? (rotation * root.Inverse()).ToRowArrays() : [];
        return
        [
            .. Range(trends).Select(trend => State(Trend(trend), null, 0, toTrends.Row(trend))),
            .. Range(system.Slopes > 0 ? trends : 0).Select(trend => State($"slope{trend + 1}", null, trends, toTrends.Row(trend))),
            .. rotated.Select((weights, trend) => State($"rotated_{Trend(trend)}", null, 0, weights)),
            .. names.Select((name, series) => State("trend", name, 0, system.Model.Design.Row(0, series)[..remainder].ToArray())),
            .. names.Select((name, series) => State("remainder", name, remainder + series, [1])),
            .. Later().Select(series => State("disequilibrium", names[series], remainder, Cointegrating(series))),
        ];
    }

    public List<string> Findings() =>
    [
        .. Later().Select(series => $"In the long run {names[series]} moves with "
            + string.Join(" + ", Range(trends).Select(other => $"{-Cointegrating(series)[other]:G3} × {names[other]}")).Replace("+ -", "− ") + "."),
        .. Range(trends).Where(trend => root[trend, trend] == 0).Select(trend => $"The level of trend {trend + 1} has no shocks of its own."),
        .. If(trends < system.Settings.Trends, $"The number of trends is {trends}, since only as many series are left."),
        .. If(
            system.Remainder.LargestRoot > 0.99,
            $"The remainder has a root of {system.Remainder.LargestRoot:0.000}, so it acts like one more trend; try more trends or a slope."),
    ];

    private static string[] If(bool holds, string finding) => holds ? [finding] : [];

    private static IEnumerable<int> Range(int count) => Enumerable.Range(0, count);

    private static string Trend(int trend) => $"trend{trend + 1}";

    private static Matrix<double> Block(SystemMatrix matrix, int top, int left, int size) =>
        Matrix<double>.Build.Dense(size, size, (row, column) => matrix[top + row, left + column]);

    // A Cholesky factor in which a negligible pivot gives a column of zeros, so that rounding does not decide a loading.
    private Matrix<double> Root(Matrix<double> covariance, double scale)
    {
        var factor = Matrix<double>.Build.Dense(covariance.RowCount, covariance.RowCount);
        for (var column = 0; column < factor.ColumnCount; column++)
        {
            var rest = covariance.Column(column) - (factor * factor.Row(column));
            if (rest[column] > Math.Pow(Negligible * scale * scales[column], 2))
            {
                factor.SetColumn(column, column, factor.RowCount - column, rest.SubVector(column, factor.RowCount - column) / Math.Sqrt(rest[column]));
            }
        }

        return factor;
    }

    private IEnumerable<Quantity> SlopeLoadings()
    {
        var slopes = system.Slopes > 0 ? toTrends * Root(Block(system.Model.Shocks, trends, trends, trends), 0.01) : root;
        return CommonTrendsSystem.Lower(trends, system.Slopes).Select(entry =>
            new Quantity($"slope_loading.{Trend(entry.Row)}.slope{entry.Column + 1}", slopes[entry.Row, entry.Column])
            {
                OnBound = slopes[entry.Column, entry.Column] == 0,
            });
    }

    private IEnumerable<Quantity> Coefficients(string prefix, VarBlock block, IReadOnlyList<string> members, Matrix<double> basis) =>
        from lag in Range(block.Order)
        let coefficients = basis * Block(system.Model.Transition, block.First, block.First + (lag * members.Count), members.Count) * basis.Inverse()
        from member in Range(members.Count)
        from other in Range(members.Count)
        select new Quantity($"{prefix}{lag + 1}.{members[member]}.{members[other]}", coefficients[member, other]);

    private IEnumerable<Quantity> RemainderShocks()
    {
        var shocks = Block(system.Model.Shocks, system.Remainder.First, system.Remainder.First, names.Count);
        var sds = shocks.Diagonal().PointwiseSqrt();
        bool Vanishes(int series) => sds[series] < Negligible * scales[series];
        Quantity Correlation(int series, int other) => Vanishes(series) || Vanishes(other)
            ? new($"correlation.{names[series]}.{names[other]}", 0) { OnBound = true }
            : new($"correlation.{names[series]}.{names[other]}", Math.Clamp(shocks[series, other] / (sds[series] * sds[other]), -1, 1))
            {
                OnBound = Math.Abs(shocks[series, other]) > (1 - 1e-6) * sds[series] * sds[other],
            };
        return names.Select((name, series) => new Quantity($"sd_remainder.{name}", sds[series]) { OnBound = Vanishes(series) })
            .Concat(Range(names.Count).SelectMany(series => Range(series).Select(other => Correlation(series, other))));
    }

    private IEnumerable<int> Later() => Enumerable.Range(trends, names.Count - trends);

    private Matrix<double> Deviations() => Matrix<double>.Build.DenseOfDiagonalVector(root.Diagonal());

    // A trend without shocks cannot be scaled to unit shocks.
    private Matrix<double>? Rotation() => root.Diagonal().Minimum() == 0 ? null : system.Settings.Rotation.Find(loadings * Deviations());

    // The row of A, with A Θ = 0, that has 1 for this series and 0 for the other later ones.
    private double[] Cointegrating(int series) =>
        [.. Range(trends).Select(trend => -system.Model.Design[series, trend]), .. Later().Select(other => other == series ? 1.0 : 0)];

    private NamedState State(string name, string? variable, int first, IEnumerable<double> weights) =>
        new(name, variable, [.. new double[first].Concat(weights).Concat(new double[system.Model.States]).Take(system.Model.States)]);
}
