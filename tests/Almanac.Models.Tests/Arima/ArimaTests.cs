using Almanac.Models.Arima;
using Almanac.Models.Results;
using Almanac.Models.Tests.Dynamics;
using Almanac.Numerics.Polynomials;
using Almanac.Numerics.StateSpace;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using static Almanac.Models.Tests.Dynamics.Samples;

namespace Almanac.Models.Tests.Arima;

/// <summary>Reference figures are statsmodels' SARIMAX, from tests/reference/arima_var.py.</summary>
public sealed class ArimaTests
{
    private static readonly ArimaSettings Okun = new()
    {
        Target = "unemp",
        Order = ArimaOrder.Of([1, 1, 0]),
        Constant = true,
        Regressors = Lags(("100 * log(realgdp)", [0, 1])),
    };

    [Fact]
    public void An_integrated_autoregression_matches_statsmodels()
    {
        var result = Model("unemp", 2, 1, 0).Run(Macro());

        Matches(result, -12.8793458, [9.75930683, 9.8275533, 9.85830834, 9.87261462], [0.257513607, 0.517865352, 0.762521048, 0.981346795]);
        Assert.Equal(["ar[1]", "ar[2]", "variance"], result.Parameters.Select(parameter => parameter.Name));
        Near([0.744765523, -0.125999433, 0.0663132577], result.Parameters.Select(parameter => parameter.Estimate), 1e-5);
        Near([0.071798469, 0.0736459244, 0.00659852749], result.Parameters.Select(parameter => parameter.StdError!.Value), 1e-5);
    }

    // From different starts statsmodels ends near -10.355, with an MA coefficient of -1, or near -9.968, with one of 1.
    [Fact]
    public void A_barely_higher_maximum_on_the_unit_circle_is_passed_over_with_a_warning()
    {
        var result = Model("unemp", 2, 1, 1).Run(Macro());

        Assert.InRange(result.Fits[0].LogLikelihood!.Value, -10.355, -10.35);
        Assert.Null(result.Parameter("ma[1]").StdError);
        Assert.Contains(result.Warnings, warning => warning.Contains("another maximum"));
    }

    [Fact]
    public void Seasonal_terms_match_statsmodels()
    {
        var result = (Model("100 * log(m1)", 1, 1, 1) with { Seasonal = SeasonalOrder.Of([1, 0, 1]) }).Run(Macro());

        Matches(result, -296.896674, [743.149407, 745.847952, 747.415202, 748.996455], [1.04708958, 1.82789358, 2.66725837, 3.57454122]);
        Assert.Equal(-0.618674308, result.Parameter("seasonal_ma[1]").Estimate, 1e-3);
        Assert.Equal(0.126026367, result.Parameter("seasonal_ma[1]").StdError!.Value, 1e-3);
    }

    [Fact]
    public void Seasonal_differences_match_statsmodels() => Matches(
        (Model("100 * log(pop)", 0, 1, 1) with { Seasonal = SeasonalOrder.Of([0, 1, 1, 4]) }).Run(Macro()),
        504.815493,
        [573.238077, 573.432823, 573.654468, 573.910571],
        [0.0188496127, 0.0386589657, 0.0513198144, 0.0614241897]);

    [Fact]
    public void Gaps_match_statsmodels() => Matches(
        Model("unemp", 1, 1, 1).Run(Macro(("unemp", [.. Us("unemp").Select((value, row) => row is 50 or 51 or 120 or 200 ? double.NaN : value)]))),
        -16.99974,
        [9.78146322, 9.88273126, 9.93924526, 9.97078368],
        [0.26022995, 0.520542419, 0.76240856, 0.980357754]);

    [Fact]
    public void Regressors_on_a_given_path_match_statsmodels()
    {
        var result = (Okun with { Paths = Path("100 * log(realgdp)", 948, 949, 950, 951) }).Run(Macro());

        Matches(result, 34.7323096, [9.71003772, 9.71211727, 9.67106863, 9.62362473], [0.203508272, 0.340861796, 0.452414333, 0.546033417]);
        Near([0.273551701, -0.199337805, -0.125006148], result.Parameters.Take(3).Select(parameter => parameter.Estimate), 1e-5);
        Assert.Equal(0.0189590131, result.Parameter("100 * log(realgdp)[1]").StdError!.Value, 1e-5);
    }

    [Fact]
    public void A_forecast_regressor_brings_its_mean_and_its_uncertainty()
    {
        var output = Model("100 * log(realgdp)", 1, 1, 0).Run(Macro());
        var (means, sds) = (output.Forecasts[0].Means(), output.Forecasts[0].Sds());
        var certain = (Okun with { Paths = Path("100 * log(realgdp)", means) }).Run(Macro());
        var borrowed = (Okun with { Inputs = new Dictionary<Formula, ModelName> { ["100*log(realgdp)"] = "output" } })
            .Run(Macro() with { Inputs = new Dictionary<ModelName, ModelResult> { ["output"] = output } });

        var (now, before) = (certain.Parameters[1].Estimate * sds[1], certain.Parameters[2].Estimate * sds[0]);
        var added = (now * now) + (before * before) + (2 * now * before * output.Forecasts[0].Correlation![1]);
        Near(certain.Forecasts[0].Means(), borrowed.Forecasts[0].Means(), 1e-9);
        Assert.Equal(Math.Pow(certain.Forecasts[0].Sds()[1], 2) + added, Math.Pow(borrowed.Forecasts[0].Sds()[1], 2), 1e-9);
        Assert.True(Okun.Run(Macro()).Forecasts[0].Sds()[0] > 1.1 * certain.Forecasts[0].Sds()[0]);
    }

    [Fact]
    public void The_fast_filter_equals_the_general_one()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 50; trial++)
        {
            var form = new ArmaForm(random.Next(4), random.Next(4), random.Next(2), random.Next(2), 4);
            var (ar, ma) = form.Polynomials(form.Constrain([.. Noise(random, form.Count).Select(Math.Tanh)]));
            var values = Noise(random, 80);
            var general = new KalmanFilter(ArimaStates.Build(ar, ma, LagPolynomial.One, 1));
            general.LogLikelihood(values);
            var (errors, logDeterminant) = ArmaFilter.Whiten(ar, ma, [values])!.Value;

            Assert.Equal(general.LogDeterminant, logDeterminant, 1e-6);
            Assert.Equal(1, errors[0].Sum(error => error * error) / general.SumOfSquares, 1e-6);
        }
    }

    [Theory]
    [InlineData(0, 0, "ARIMA(2,0,0) with a constant")]
    [InlineData(1, 0, "ARIMA(2,1,0)")]
    [InlineData(0, 1, "ARIMA(2,0,0)(0,1,0)[4]")]
    public void Automatic_orders_mostly_find_the_process(int differences, int seasonal, string expected)
    {
        var ar = LagPolynomial.Autoregressive([0.7, -0.5]) * new Differencing(differences, seasonal, 4).Polynomial;
        var settings = new ArimaSettings { Target = "y", Criterion = InformationCriterion.Bic };
        var found = Enumerable.Range(0, 10).Select(seed =>
            settings.Run(Quarterly(("y", new LagPolynomial(Noise(new(seed), 400)).Over(ar, 400))) with { Detailed = false }).Fits[0].Message).ToList();

        Assert.True(found.Count(name => name == expected) >= 7, string.Join("; ", found));
    }

    [Fact]
    public void A_straight_line_and_a_constant_are_continued_exactly()
    {
        var context = Quarterly(("line", [.. Enumerable.Range(0, 20).Select(step => 0.1 * step)]), ("flat", [.. Enumerable.Repeat(3.0, 20)]));
        var line = new ArimaSettings { Target = "line" }.Run(context);

        Near([2, 2.1, 2.2, 2.3], line.Forecasts[0].Means(), 1e-9);
        Assert.Equal([0, 0, 0, 0], line.Forecasts[0].Sds());
        Assert.Contains("fitted exactly", Assert.Single(line.Warnings));
        Near([3, 3, 3, 3], Model("flat", 1, 0, 1).Run(context).Forecasts[0].Means(), 1e-9);
    }

    [Fact]
    public void Excluded_periods_leave_the_estimates_alone_but_still_inform_the_forecast()
    {
        var sample = new EstimationSample(null, [PeriodRange.Only(Period.Year(2009))]);
        var model = Model("unemp", 1, 1, 0);
        var (plain, shocked) = (model.Run(Macro() with { Sample = sample }), model.Run(Macro(("unemp", [.. Us("unemp")[..^1], 30])) with { Sample = sample }));

        Assert.Equal(plain.Parameters, shocked.Parameters);
        Assert.True(shocked.Forecasts[0].Means()[0] > 30);
    }

    [Fact]
    public void Differences_reach_back_before_the_sample() =>
        Assert.Equal(39, Model("unemp", 1, 1, 0).Run(Macro() with { Sample = new(new(2000, 1, 1), []) }).Fits[0].Observations);

    [Fact]
    public void A_short_unit_is_skipped_and_the_rest_run()
    {
        var panel = new Panel(Frequency.Quarterly, [new("A", new(Start, Us("unemp"))), new("B", new(Start, [1, 2, 4]))]);
        var result = Model("y", 1, 1, 1).Run(new(Snapshots.Of(new Dictionary<string, Panel> { ["y"] = panel })));

        Assert.Equal([FitStatus.Converged, FitStatus.Skipped], result.Fits.Select(fit => fit.Status));
        Assert.Equal("A", Assert.Single(result.Forecasts).Unit);
    }

    [Fact]
    public void Identical_regressors_are_named()
    {
        var fit = (Okun with { Regressors = Lags(("infl", [0]), ("copy", [0])) }).Run(Macro(("copy", Us("infl")))).Fits[0];

        Assert.Equal(FitStatus.Failed, fit.Status);
        Assert.Contains("'copy[0]' is collinear with 'infl[0]'", fit.Message);
    }

    [Fact]
    public void Mistaken_settings_are_explained()
    {
        Assert.Contains("its own regressor", Assert.Single((Okun with { Regressors = Lags(("diff(unemp)", [1])) }).Check()).Message);
        Assert.Equal("paths.realgdp", Assert.Single((Okun with { Paths = Path("realgdp", 1) }).Check()).Key);
        Assert.Equal("criterion", Assert.Single((Okun with { Criterion = InformationCriterion.Bic }).Check()).Key);
        Assert.Throws<FormatException>(() => ArimaOrder.Of([1, 1]));
        var annual = new ModelContext(Snapshots.Of(("y", new TimeSeries(Period.Year(1900), Us("unemp")))));
        Assert.Contains("no seasons", Assert.Throws<InputException>(() => (Model("y", 0, 1, 1) with { Seasonal = SeasonalOrder.Of([0, 1, 1]) }).Run(annual))
            .Message);
    }

    private static ArimaSettings Model(string target, params int[] order) => new() { Target = target, Order = ArimaOrder.Of(order) };

    private static void Matches(ModelResult result, double logLikelihood, double[] means, double[] sds)
    {
        Assert.Equal(FitStatus.Converged, result.Fits[0].Status);
        Assert.Equal(logLikelihood, result.Fits[0].LogLikelihood!.Value, 1e-4);
        Near(means, result.Forecasts[0].Means(), 5e-4);
        Near(sds, result.Forecasts[0].Sds(), 5e-4);
    }
}
