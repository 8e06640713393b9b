using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Models.Tests.Dynamics;
using Almanac.Models.VectorAutoregression;
using Almanac.Numerics.Polynomials;
using Almanac.Series;
using Almanac.Testing;
using MathNet.Numerics.LinearAlgebra;
using static Almanac.Models.Tests.Dynamics.Samples;

namespace Almanac.Models.Tests.VectorAutoregression;

/// <summary>Reference figures are statsmodels' VAR, VARMAX and VECM, from tests/reference/arima_var.py.</summary>
public sealed class VarTests
{
    private static readonly VarSettings Growth = new(
        )
    { Series = ["100 * dlog(realgdp, realcons, realinv)"], Order = VarOrder.Of(2), Checks = CheckSettings.Switch(false) };
    private static readonly VarSettings Levels = Growth with { Series = ["100 * log(realgdp, realcons, realinv)"], Order = VarOrder.Of(3) };
    private static readonly VarSettings Rates = Growth with { Series = ["unemp", "tbilrate", "infl"] };

    [Fact]
    public void Least_squares_matches_statsmodels()
    {
        var result = (Growth with { Impulses = ImpulseKind.Orthogonal }).Run(Macro());

        Assert.Equal(-800.531288, result.Fits[0].LogLikelihood!.Value, 1e-6);
        Assert.Equal(["realgdp.intercept", "realgdp.realgdp[1]", "realgdp.realcons[1]"], result.Parameters.Take(3).Select(row => row.Name));
        Near([0.152697235, -0.279434736, 0.675015752, 0.0332194508, 0.00822108491], result.Parameters.Take(5).Select(row => row.Estimate), 1e-8);
        Near([0.11190205, 0.169662667, 0.131285025, 0.0261938713, 0.173522335], result.Parameters.Take(5).Select(row => row.StdError!.Value), 1e-8);
        Near([0.502586949, 0.593683229, 0.662889133, 0.7315163], result.Forecasts[0].Means(), 1e-8);
        Near([0.755735722, 0.830210835, 0.871398279, 0.879272025], result.Forecasts[0].Sds(), 1e-8);
        Near([2.97243416, 0.92357549, 0.61025142, 0.319906488], result.Responses.Single(one => one is { Variable: "realinv", Impulse: "realgdp shock" })
            .Values[..4], 1e-8);
        Assert.Equal(0.614450017, result.Parameter("root.1.modulus").Estimate, 1e-8);
    }

    [Theory]
    [InlineData(InformationCriterion.Aic, "VAR(6)")]
    [InlineData(InformationCriterion.Bic, "VAR(2)")]
    public void Automatic_orders_match_statsmodels(InformationCriterion criterion, string expected) =>
        Assert.Equal(expected, (Rates with { Order = new() { Criterion = criterion } }).Run(Macro()).Fits[0].Message);

    [Fact]
    public void Moving_averages_match_statsmodels()
    {
        var result = (Growth with { Series = ["100 * dlog(realgdp, realcons)"], Order = VarOrder.Of(0), Ma = 2 }).Run(Macro());
        Parameter[] rows = [result.Parameter("realgdp.intercept"), result.Parameter("realgdp.ma.realgdp[1]"), result.Parameter("realgdp.ma.realcons[1]")];

        Assert.Equal(FitStatus.Converged, result.Fits[0].Status);
        Assert.Equal(-386.358645, result.Fits[0].LogLikelihood!.Value, 1e-5);
        Near([0.777856147, -0.107359403, 0.574904965], rows.Select(row => row.Estimate), 2e-4);
        Near([0.0799545854, 0.0920187102, 0.106101363], rows.Select(row => row.StdError!.Value), 2e-4);
        Near([0.518930173, 0.785483578, 0.777856147, 0.777856147], result.Forecasts[0].Means(), 2e-4);
        Near([0.762270987, 0.832633662, 0.86020242, 0.86020242], result.Forecasts[0].Sds(), 2e-4);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    public void A_model_in_differences_cumulates_the_forecasts_of_the_changes(int lags, int ma)
    {
        var changes = Growth with { Series = ["100 * dlog(realgdp, realcons)"], Order = VarOrder.Of(lags), Ma = ma };
        var steps = changes.Run(Macro()).Forecasts[0];
        var levels = (changes with { Series = ["100 * log(realgdp, realcons)"], Differences = 1 }).Run(Macro()).Forecasts[0];

        Assert.Equal((100 * Math.Log(Us("realgdp")[^1])) + steps.Means().Sum(), levels.Means()[3], 1e-3);
        Assert.Equal(steps.Correlation!.Select((value, cell) => value * steps.Sds()[cell / 4] * steps.Sds()[cell % 4])
            .Sum(), Math.Pow(levels.Sds()[3], 2), 1e-3);
    }

    [Fact]
    public void A_moving_average_is_made_invertible_with_the_same_autocovariances()
    {
        var (lag, covariance) =
            (Matrix<double>.Build.DenseOfRowMajor(2, 2, [1.6, 0.3, -0.2, 0.4]), Matrix<double>.Build.DenseOfRowMajor(2, 2, [1, 0.3, 0.3, 2]));
        var (lags, shocks) = VectorMovingAverage.Invertible([lag], covariance);

        Assert.True(LagPolynomial.InverseRoots(lags)[0].Magnitude < 1);
        Near((lag * covariance).Enumerate(), (lags[0] * shocks).Enumerate(), 1e-9);
        Near((covariance + (lag * covariance * lag.Transpose())).Enumerate(), (shocks + (lags[0] * shocks * lags[0].Transpose())).Enumerate(), 1e-9);
    }

    // statsmodels divides the errors' covariance by T, and we by the degrees of freedom.
    [Theory]
    [InlineData(ConstantTerm.Unrestricted, 8, -790.48615, -1.70707302, 0.191146672, -0.0245008011, 952.286273)]
    [InlineData(ConstantTerm.Restricted, 7, -795.05424, -6.44779805, 1.64727105, 0.000326505515, 948.169616)]
    [InlineData(ConstantTerm.None, 7, -795.921945, -1.2007687, 0.0330809244, 0.00320229296, 948.298362)]
    public void Error_correction_matches_statsmodels(
        ConstantTerm constant, int terms, double logLikelihood, double weight, double error, double adjustment, double mean)
    {
        var result = (Levels with { ErrorCorrection = new() { Rank = 1, Constant = constant } }).Run(Macro());
        var relation = result.Parameter("cointegration.1.realcons");

        Near(
            [logLikelihood, weight, error, adjustment, mean],
            [
                result.Fits[0].LogLikelihood!.Value, relation.Estimate, relation.StdError!.Value * Math.Sqrt((200.0 - terms) / 200),
                result.Parameter("realgdp.adjustment[1]").Estimate, result.Forecasts[0].Means()[3],
            ],
            1e-5);
        Assert.Equal(3, result.Parameters.Count(row => row.Name.EndsWith(".unit_roots[1]", StringComparison.Ordinal)));
        Assert.Contains(result.Findings, finding => finding.Contains("2 unit roots"));
    }

    [Fact]
    public void The_rank_test_matches_statsmodels()
    {
        var result = (Levels with { ErrorCorrection = new() }).Run(Macro());

        Near([30.6410663, 20.0902754, 10.5507909, 7.59296221, 2.9578287, 2.9578287], result.Diagnostics.Take(6).Select(row => row.Statistic!.Value), 1e-6);
        Assert.Equal("VAR(3) with cointegration rank 1", result.Fits[0].Message);
    }

    // MacKinnon, Haug and Michelis's (1999) 5% points, as statsmodels holds them. It lacks the usual ones for a restricted constant.
    [Theory]
    [InlineData(ConstantTerm.None, new[] { 4.1296, 12.3212, 24.2761, 83.9383, 219.4051 }, new[] { 4.1296, 11.2246, 17.7961, 36.6301, 61.0404 })]
    [InlineData(ConstantTerm.Unrestricted, new[] { 3.8415, 15.4943, 29.7961, 95.7542, 239.2468 }, new[] { 3.8415, 14.2639, 21.1314, 40.0763, 64.504 })]
    [InlineData(ConstantTerm.Restricted, new[] { 9.16, 20.26, 35.19, 103.85 }, new[] { 9.16, 15.89, 22.30, 40.96 })]
    public void Rank_p_values_are_within_half_a_point_of_published_tables(ConstantTerm constant, double[] trace, double[] largest)
    {
        int[] trends = [1, 2, 3, 6, 10];

        Assert.All(trace.Zip(trends), point => Assert.Equal(0.05, RankTest.Trace(point.First, point.Second, constant), 0.005));
        Assert.All(largest.Zip(trends), point => Assert.Equal(0.05, RankTest.Largest(point.First, point.Second, constant), 0.005));
    }

    [Fact]
    public void The_prior_runs_from_a_random_walk_to_least_squares()
    {
        double[] Forecast(double tightness) =>
            (Rates with { Prior = new() { Tightness = tightness, OwnLag = 1 }, Intercept = false }).Run(Macro()).Forecasts[0].Means();

        Near([9.6, 9.6, 9.6, 9.6], Forecast(1e-6), 1e-6);
        Near((Rates with { Intercept = false }).Run(Macro()).Forecasts[0].Means(), Forecast(1e6), 1e-6);
    }

    [Fact]
    public void The_posterior_and_the_chosen_tightness_equal_the_dense_formulas()
    {
        var result = (Rates with { Series = ["unemp", "infl"], Prior = new() { OwnLag = 1, Cross = 0.4, Decay = 2 } }).Run(Macro());
        double[][] series = [Us("unemp"), Us("infl")];
        var lags = Matrix<double>.Build.Dense(201, 5, (row, column) => column == 4 ? 1 : series[column % 2][row + 1 - (column / 2)]);
        var targets = Array.ConvertAll(series, values => Vector<double>.Build.Dense(values[2..]));
        var own = Array.ConvertAll([0, 1], one => Matrix<double>.Build.DenseOfColumnVectors(lags.Column(one), lags.Column(one + 2), lags.Column(4)));
        var scales = Array.ConvertAll([0, 1], one => (targets[one] - (own[one] * own[one].Solve(targets[one]))).L2Norm() / Math.Sqrt(198));
        (Vector<double> Shift, double Evidence) Dense(int one, double tightness)
        {
            var precision = Matrix<double>.Build.DenseDiagonal(5, 5, column =>
                column == 4 ? 0 : Math.Pow(tightness * (column % 2 == one ? 1 : 0.4) / scales[column % 2] / Math.Pow((column / 2) + 1, 2), -2));
            var (surprise, total) = (targets[one] - lags.Column(one), lags.TransposeThisAndMultiply(lags) + precision);
            var shift = total.Solve(lags.TransposeThisAndMultiply(surprise));
            return (shift, (-4 * Math.Log(tightness)) - (Math.Log(total.Determinant()) / 2) - (100 * Math.Log(surprise * (surprise - (lags * shift)))));
        }

        var chosen = result.Parameter("tightness").Estimate;
        Assert.Equal(Dense(1, chosen).Shift[2], result.Parameter("infl.unemp[2]").Estimate, 1e-9);
        Assert.Equal(Dense(0, chosen).Shift[4], result.Parameter("unemp.intercept").Estimate, 1e-9);
        Assert.Equal(chosen, new[] { chosen / 1.1, chosen, chosen * 1.1 }.MaxBy(tightness => Dense(0, tightness).Evidence + Dense(1, tightness).Evidence));
    }

    [Fact]
    public void A_scenario_moves_the_others_by_the_regression_of_their_errors()
    {
        var result = (Rates with { Scenarios = Scenario("tbilrate", 3) }).Run(Macro());
        var slope = result.Parameter("covariance.unemp.tbilrate").Estimate / result.Parameter("tbilrate.variance").Estimate;

        Assert.Equal(result.Forecasts[0].Means()[0] + (slope * (3 - result.Forecasts[1].Means()[0])), result.Assumed("unemp").Means()[0], 1e-9);
        Assert.Equal((3, 0), (result.Assumed("tbilrate").Means()[0], result.Assumed("tbilrate").Sds()[0]));
        Assert.Equal(Rates.Run(Macro()).Forecasts[0].Means(), result.Forecasts[0].Means());
    }

    [Fact]
    public void A_ragged_edge_is_a_scenario_that_has_come_true()
    {
        var ragged = Rates.Run(Macro(("tbilrate", [.. Us("tbilrate"), 3])));

        Near((Rates with { Scenarios = Scenario("tbilrate", 3) }).Run(Macro()).Assumed("unemp").Means(), ragged.Forecasts[0].Means(), 1e-9);
        Assert.Equal(["2009Q4", "2010Q1", "2009Q4"], ragged.Forecasts.Select(path => $"{path.First}"));
    }

    [Fact]
    public void Gaps_and_useless_series_do_not_stop_the_fit()
    {
        var context = Macro(("infl", [.. Us("infl").Select((value, row) => row is 100 or 201 ? double.NaN : value)]), ("flat", [1, 1, 1]));
        var result = (Rates with { Series = [.. Rates.Series, "flat"], Target = ["unemp"], Checks = new() { Draws = 19 } }).Run(context);

        Assert.Equal(196, result.Fits[0].Observations);
        Assert.Equal("flat is constant in the sample, and is left out", Assert.Single(result.Warnings));
        Assert.Equal(9.49559036, Assert.Single(result.Forecasts).Means()[0], 1e-7);
        Assert.Contains(result.Diagnostics, row => row.Test == "encompassing");
    }

    [Fact]
    public void Mistakes_are_explained()
    {
        var mixed = Snapshots.Of(("q", new TimeSeries(Start, Us("unemp"))), ("m", new TimeSeries(Period.Month(1990, 1), Us("infl"))));

        Assert.Contains("'m' is monthly", Assert.Throws<InputException>(() => (Rates with { Series = ["q", "m"] }).Run(new(mixed))).Message);
        Assert.Contains("collinear", (Rates with { Series = ["unemp", "copy"] }).Run(Macro(("copy", Us("unemp")))).Fits[0].Message);
        Assert.Equal(FitStatus.Skipped, Rates.Run(Macro() with { Sample = new(new(2008, 1, 1), []) }).Fits[0].Status);
        Assert.Equal("prior", Assert.Single((Rates with { Ma = 1, Prior = new() }).Check()).Key);
        Assert.Equal("scenarios.assumed", Assert.Single((Rates with { Scenarios = Scenario("realgdp", 1) }).Check()).Key);
    }
}
