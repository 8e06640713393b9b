using Almanac.Evaluation.Tables;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Numerics.Statistics;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Evaluation.Tests.Diagnostics;

/// <summary>The expected values are statsmodels', from tests/reference/evaluation.py.</summary>
public sealed class DiagnosticTests
{
    private static readonly double[] Level = Snapshots.Of(Snapshots.UsMacro()).Get("100 * log(realgdp)").Panel[Panel.NoUnit].Values.ToArray();

    [Theory]
    [InlineData("ljung_box", 12, 40.0452564, 1.6636607e-05)]
    [InlineData("jarque_bera", null, 10.7016275, 0.00474428867)]
    [InlineData("heteroskedasticity", null, 0.422706044, 0.000541977985)]
    [InlineData("arch", 4, 9.92904987, 0.0416399379)]
    [InlineData("adf", 2, -1.79535077, 0.38277234)]
    [InlineData("adf_trend", 2, -2.38287184, 0.388763544)]
    public void Checks_match_statsmodels(string test, int? lag, double statistic, double pValue)
    {
        var mean = Trial.Growth.Average();
        var row = Diagnose(Level, new() { Residuals = [new("y", "", [.. Trial.Growth.Select(value => value - mean)], 2)] })
            .Single(one => one.Test == test && one.Lag == lag);

        Assert.Equal(statistic, row.Statistic!.Value, 1e-7);
        Assert.Equal(pValue, row.PValue!.Value, 1e-8);
        Assert.Equal("y", row.Subject);
    }

    [Theory]
    [InlineData("adf", 1, -6.97287135)]
    [InlineData("adf_trend", 1, -7.1855089)]
    [InlineData("kpss", 6, 0.323594867)]
    [InlineData("kpss_trend", 6, 0.0515454954)]
    public void Unit_root_tests_use_the_data_since_the_last_gap(string test, int lag, double statistic)
    {
        var row = Diagnose([50, double.NaN, .. Trial.Growth], new()).Single(one => one.Test == test);

        Assert.Equal(lag, row.Lag);
        Assert.Equal(statistic, row.Statistic!.Value, 1e-7);
        Assert.Equal(test.StartsWith("adf", StringComparison.Ordinal), row.PValue < 0.05);
    }

    // Round a level, the Cramér-von Mises limit's quantiles; round a trend, the simulated critical values that statsmodels quotes.
    [Theory]
    [InlineData(false, 0.11888, 0.5, 1e-4)]
    [InlineData(false, 0.46136, 0.05, 1e-5)]
    [InlineData(false, 0.74346, 0.01, 1e-5)]
    [InlineData(false, 0.0051, 1, 1e-5)]
    [InlineData(true, 0.119, 0.1, 0.003)]
    [InlineData(true, 0.146, 0.05, 0.003)]
    [InlineData(true, 0.216, 0.01, 0.001)]
    [InlineData(true, 0.0051, 1, 1e-4)]
    public void KPSS_p_values_match_published_critical_values(bool trend, double statistic, double pValue, double tolerance) =>
        Assert.Equal(pValue, Kpss.PValue(statistic, trend), tolerance);

    [Fact]
    public void Information_criteria_come_from_the_fit_unless_the_family_gives_its_own()
    {
        var rows = Diagnose([1, 2], new()
        {
            Fits = [new("", FitStatus.Converged) { LogLikelihood = -100, ParameterCount = 3, Observations = 28 }],
            Diagnostics = [new("", "hqic", null, 1)],
        });

        Assert.Equal([("hqic", 1), ("aic", 206), ("aicc", 207), ("bic", 200 + (3 * Math.Log(28)))], rows.Select(row => (row.Test, row.Statistic!.Value)));
    }

    [Fact]
    public void A_model_without_residuals_is_checked_on_its_backtest_errors()
    {
        var rows = Trial.Of([0, .. Trial.Growth]).With("m", (_, _, _) => Predictive.Normal(1, 3)).WithCurrent("m", (_, _, _) => Predictive.Normal(1, 3))
            .Evaluate().Diagnostics;

        Assert.Equal(40.0452564, rows.Single(row => row is { Test: "ljung_box", Lag: 12 }).Statistic!.Value, 1e-7);
    }

    [Fact]
    public void Degenerate_series_are_not_tested()
    {
        double[] constant = [.. Enumerable.Repeat(0.1, 50)];

        Assert.Empty(Diagnose(constant, new() { Residuals = [new("y", "", new double[50]), new("x", "", [1, -1])] }));
        Assert.Equal(["kpss"], Diagnose([.. Enumerable.Range(0, 50).Select(t => 0.1 * t)], new()).Select(row => row.Test));
    }

    private static IReadOnlyList<DiagnosticRow> Diagnose(double[] target, ModelResult result)
    {
        var trial = Trial.Of(target).WithCurrent("m", (_, _, _) => new PointPredictive(0));
        return (trial with { Current = [trial.Current[0] with { Result = result with { Forecasts = trial.Current[0].Result.Forecasts } }] })
            .Evaluate().Diagnostics;
    }
}
