using Almanac.Models.StateSpaceForm;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.CommonTrends;

/// <summary>Reads the estimates off a filled model, with the cointegrating vectors and the rotation that follow from them.</summary>
internal sealed class CommonTrendsReport(CommonTrendsSystem system, double[] scales)
{
    // A trend whose shocks are this small beside its series' steps cannot be scaled to unit shocks.
    private const double Deterministic = 1e-3;

    private readonly int trends = system.Trends;
    private readonly IReadOnlyList<string> names = system.Names;
    private readonly Matrix<double> loadings = system.Loadings;

    public List<Quantity> Quantities() =>
    [
        .. Range(trends).Select(trend => new Quantity($"sd_trend{trend + 1}", Sd(trend), trend)),
        .. system.FreeLoadings.Select(entry => new Quantity($"loading.{names[entry.Series]}.trend{entry.Trend + 1}", loadings[entry.Series, entry.Trend])),
        .. system.FreeSlopeLoadings.Select(entry => new Quantity(
            $"slope_loading.trend{entry.Trend + 1}.slope{entry.Slope + 1}",
            system.SlopeLoadings[entry.Trend, entry.Slope] * Math.CopySign(1, system.SlopeLoadings[entry.Slope, entry.Slope]))),
        .. Coefficients("trend_ar", system.Steps, [.. Range(trends).Select(trend => $"trend{trend + 1}")]),
        .. Coefficients("ar", system.Remainder, names),
        .. names.Select((name, series) => new Quantity($"sd_remainder.{name}", Sd(system.Remainder.First + series))),
        .. names.SelectMany((name, series) => Range(series).Select(other => new Quantity($"correlation.{name}.{names[other]}", Correlation(series, other)))),
        .. Later().SelectMany(series => Cointegrating(series).Take(trends)
            .Select((weight, other) => new Quantity($"cointegration.{names[series]}.{names[other]}", weight))),
    ];

    /// <summary>The loadings on the rotated trends: Θ Σ^½ H'.</summary>
    public IEnumerable<Quantity> RotatedLoadings() => Rotation() is { } rotation
        ? (loadings * Deviations()).TransposeAndMultiply(rotation).EnumerateIndexed().OrderBy(entry => entry.Item1)
            .Select(entry => new Quantity($"rotated_loading.{names[entry.Item1]}.trend{entry.Item2 + 1}", entry.Item3))
        : [];

    public List<NamedState> Components()
    {
        var remainder = system.Remainder.First;
        var rotated = Rotation() is { } rotation ? (rotation * Deviations().Inverse()).ToRowArrays() : [];
        return
        [
            .. Range(trends).Select(trend => new NamedState($"trend{trend + 1}", null, At(trend, [1]))),
            .. Range(system.Slopes > 0 ? trends : 0).Select(trend => new NamedState($"slope{trend + 1}", null, At(trends + trend, [1]))),
            .. rotated.Select((weights, trend) => new NamedState($"rotated_trend{trend + 1}", null, At(0, weights))),
            .. names.Select((name, series) => new NamedState("trend", name, At(0, system.Model.Design.Row(0, series)[..remainder].ToArray()))),
            .. names.Select((name, series) => new NamedState("remainder", name, At(remainder + series, [1]))),
            .. Later().Select(series => new NamedState("disequilibrium", names[series], At(remainder, Cointegrating(series)))),
        ];
    }

    public List<string> Findings() =>
    [
        .. Later().Select(series => $"In the long run {names[series]} moves with " + string.Join(" ", Cointegrating(series).Take(trends)
            .Select((weight, other) => $"{(other == 0 ? weight > 0 ? "−" : "" : weight > 0 ? "− " : "+ ")}{Math.Abs(weight):G3} × {names[other]}")) + "."),
        .. Range(trends).Where(IsDeterministic).Select(trend => $"The level of trend {trend + 1} has no shocks of its own, so the trends are not rotated."),
        .. trends < system.Settings.Trends ? [$"The number of trends is {trends}, since only as many series are left."] : Array.Empty<string>(),
    ];

    private static IEnumerable<int> Range(int count) => Enumerable.Range(0, count);

    private static IEnumerable<Quantity> Coefficients(string prefix, VarBlock block, IReadOnlyList<string> members) =>
        from lag in Enumerable.Range(1, block.Order)
        from member in Range(members.Count)
        from other in Range(members.Count)
        select new Quantity($"{prefix}{lag}.{members[member]}.{members[other]}", block.Coefficient(lag, member, other));

    private IEnumerable<int> Later() => Enumerable.Range(trends, names.Count - trends);

    private double Sd(int state) => Math.Sqrt(system.Model.Shocks[state, state]);

    private bool IsDeterministic(int trend) => Sd(trend) < Deterministic * scales[trend];

    private double Correlation(int series, int other)
    {
        var (row, column) = (system.Remainder.First + series, system.Remainder.First + other);
        return Sd(row) * Sd(column) is > 0 and var scale ? system.Model.Shocks[row, column] / scale : 0;
    }

    private Matrix<double> Deviations() => Matrix<double>.Build.DenseOfDiagonalArray([.. Range(trends).Select(Sd)]);

    private Matrix<double>? Rotation() => Range(trends).Any(IsDeterministic) ? null : system.Settings.Rotation.Find(loadings * Deviations());

    // The row of A, with A Θ = 0, that has 1 for this series and 0 for the other later ones.
    private double[] Cointegrating(int series) =>
        [.. -loadings.SubMatrix(0, trends, 0, trends).Transpose().Solve(loadings.Row(series)), .. Later().Select(other => other == series ? 1.0 : 0)];

    private double[] At(int first, double[] weights) => [.. new double[first], .. weights, .. new double[system.Model.States - first - weights.Length]];
}
