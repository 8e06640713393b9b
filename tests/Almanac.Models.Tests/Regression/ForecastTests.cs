using Almanac.Models.Distributions;
using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;
using Almanac.Testing;
using MathNet.Numerics.LinearAlgebra;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Regression;

public sealed class ForecastTests
{
    private const string Gdp = "400 * dlog(realgdp)";
    private static readonly Dictionary<string, Panel> Data = Simulate(8);

    // From tests/reference/regression.py.
    [Fact]
    public void Least_squares_matches_statsmodels()
    {
        var result = new RegressionSettings { Target = Gdp, Regressors = Lags((Gdp, [1, 2]), ("tbilrate", [1])) }.On(Snapshots.UsMacro(), detailed: true);

        Close([2.604609554, 0.263915766, 0.1589004133, -0.153820489], result.Parameters.Take(4).Select(parameter => parameter.Estimate));
        Close([0.5683438864, 0.06942720685, 0.06892159655, 0.08303234679], result.Parameters.Take(4).Select(parameter => parameter.StdError!.Value));
        Close([-2.281116915, 8.666919487], new[] { 0.05, 0.95 }.Select(result.Forecasts[0].Steps[0].Quantile), 1e-7);
        Assert.Equal(-518.4066705, result.Fits[0].LogLikelihood!.Value, 1e-6);
    }

    [Fact]
    public void Two_stage_least_squares_matches_statsmodels()
    {
        var income = new RegressionSettings { Target = Gdp, Regressors = Lags((Gdp, [1])) }.On(Snapshots.UsMacro());
        var settings = new RegressionSettings
        {
            Target = "400 * dlog(realcons)",
            Regressors = Lags((Gdp, [0])),
            Inputs = new Dictionary<Formula, ModelName> { [Gdp] = "income" },
            Method = RegressionMethod.TwoStage,
            Instruments = Lags((Gdp, [1]), ("400 * dlog(realinv)", [1]), ("tbilrate", [1])),
        };
        var result = settings.Run(At(Snapshots.UsMacro()).Given(("income", income)) with { Detailed = true });

        Close([1.118812119, 0.7215800535], result.Parameters.Take(2).Select(parameter => parameter.Estimate));
        Close([0.438662351, 0.1335483246], result.Parameters.Take(2).Select(parameter => parameter.StdError!.Value));
        Assert.Equal(1.118812119 + (0.7215800535 * income.Means()[0]), result.Means()[0], 1e-8);
    }

    [Fact]
    public void An_autoregression_is_iterated_with_the_textbook_variances()
    {
        var result = (Arx with { Regressors = Lags(("y", [1])) }).On(Simulate(9, units: 1, periods: 5000), 3, detailed: true);
        var (constant, phi, sigma) = (result.Estimate("intercept", "U0"), result.Estimate("y[1]", "U0"), result.Estimate("sigma", "U0"));

        Assert.Equal(constant + (phi * result.Means(1)[0]), result.Means(2)[0], 1e-12);
        Assert.InRange(result.Sds(2)[0] / (sigma * Math.Sqrt(1 + Math.Pow(phi, 2) + Math.Pow(phi, 4))), 1, 1.002);
        Assert.Equal(phi / Math.Sqrt(1 + (phi * phi)), result.Forecasts[0].Correlation![1], 0.002);
    }

    [Fact]
    public void A_regressor_without_a_forecast_makes_later_steps_direct()
    {
        var result = Arx.On(Data, 3);

        Close(Dense(Data, 2).Select(unit => unit.Next * unit.Coefficients), result.Means(2));
        Close(Dense(Data, 2).Select(unit => unit.Sd(unit.Next)), result.Sds(2));
        Assert.Equal(Arx.On(Data, 2).Means(1), result.Means(1));
        Assert.InRange(result.Forecasts.Average(path => path.Correlation![1]), 0.2, 0.7);
    }

    [Fact]
    public void A_direct_step_keeps_the_seasonal_lags_that_are_known()
    {
        RegressionSettings With(int[] own, int other) => new() { Target = Gdp, Regressors = Lags((Gdp, own), ("tbilrate", [other])) };

        Assert.Equal(With([2, 4, 5], 2).On(Snapshots.UsMacro(), 2).Means(1), With([1, 4, 5], 1).On(Snapshots.UsMacro(), 2).Means(1));
        Assert.Equal(With([4, 5, 6], 4).On(Snapshots.UsMacro(), 4).Means(3), With([1, 4, 5], 1).On(Snapshots.UsMacro(), 4).Means(3));
    }

    [Fact]
    public void An_input_brings_its_mean_and_its_variance()
    {
        var settings = Arx with { Regressors = Lags(("x", [0])), Inputs = new Dictionary<Formula, ModelName> { ["x"] = "input" } };
        ModelResult Run(Predictive x) =>
            settings.Run(At(Data).Given(("input", new() { Forecasts = [new("x", "U0", Start + 30, [x])] })) with { Detailed = true });
        ModelResult sure = Run(new PointPredictive(2)), unsure = Run(Predictive.Normal(2, 10));
        var slope = sure.Parameters.Single(parameter => parameter.Name == "x[0]");

        Assert.Equal(sure.Estimate("intercept", "U0") + (2 * slope.Estimate), unsure.Means()[0], 1e-12);
        Assert.Equal(100 * (Math.Pow(slope.Estimate, 2) + Math.Pow(slope.StdError!.Value, 2)),
            Math.Pow(unsure.Sds()[0], 2) - Math.Pow(sure.Sds()[0], 2), 1e-9);
        Assert.Equal("'x' has no value for 1980, and the model 'input' has no forecast of it", sure.Fits[1].Message);
    }

    [Fact]
    public void A_late_regressor_skips_the_unit_unless_steps_are_direct()
    {
        var data = Data.Change("x", "U2", series => series.Through(series.End - 1));
        var direct = (Arx with { Steps = StepMethod.Direct }).On(data, detailed: true);

        Assert.Contains("'x' has no value for 1979; name a model for it under 'inputs', or set 'steps: direct'", Arx.On(data).Fits[2].Message);
        Assert.Equal(["intercept", "y[1]", "x[2]", "sigma"], direct.Parameters.Where(parameter => parameter.Unit == "U2").Select(parameter => parameter.Name));
    }

    [Fact]
    public void A_trend_and_excluded_periods_enter_as_written()
    {
        var line = new TimeSeries(Start, [.. Enumerable.Range(0, 20).Select(t => 3 + (2.0 * t))]).With(Start + 12, 500);
        var sample = new EstimationSample((Start + 5).Start, [PeriodRange.Only(Start + 12)]);
        var result = new RegressionSettings { Target = "y", Trend = true }.Run(At(new() { ["y"] = new(line) }, 2) with { Sample = sample, Detailed = true });

        Close([11, 2, 45], [result.Estimate("intercept"), result.Estimate("trend"), result.Means(1)[0]]);
        Assert.Equal(14, result.Fits[0].Observations);
    }

    [Fact]
    public void Clipping_bounds_what_an_outlying_regressor_can_do()
    {
        double Forecast(double outlier, double? clip) =>
            (Arx with { Clip = clip }).On(Data.Change("x", "U0", series => series.With(series.End, outlier))).Means()[0];

        Assert.InRange(Forecast(1000, null), 300, 2000);
        Assert.InRange(Forecast(1000, 2), 0, 7);
        Assert.Equal(Forecast(1000, 2), Forecast(50, 2));
        Assert.Equal(Forecast(0.1, null), Forecast(0.1, 20));
    }

    [Fact]
    public void Roots_give_the_cycle()
    {
        var cycle = new TimeSeries(Start, [.. Enumerable.Range(0, 40).Select(t => Math.Pow(0.9, t) * Math.Cos(2 * Math.PI * t / 7))]);
        var roots = (Arx with { Regressors = Lags(("y", [1, 2])) }).On(new() { ["y"] = new(cycle) }, detailed: true).Diagnostics;

        Assert.Equal(["ar_root_modulus", "ar_root_period"], roots.Select(root => root.Test));
        Close([0.9, 7], roots.Select(root => root.Statistic!.Value));
    }

    [Fact]
    public void Collinear_regressors_fail_by_name()
    {
        var fit = (Arx with { Regressors = Lags(("x", [1]), ("2 * x + 1", [1])) }).On(Data).Fits[0];

        Assert.Equal(Fit.Failed("U0", "'2 * x + 1[1]' is collinear with 'intercept', 'x[1]' over the sample; drop one of them"), fit);
    }

    [Fact]
    public void Settings_that_would_be_ignored_or_make_no_sense_are_refused()
    {
        static string Key(RegressionSettings settings) =>
            Assert.Single(new IChecked[] { settings, settings.Pooling, settings.Coefficients }.SelectMany(part => part.Check())).Key;

        Assert.Equal("regressors.y", Key(Arx with { Regressors = Lags(("y", [0])) }));
        Assert.Equal("regressors.x", Key(Arx with { Regressors = Lags(("x", [1, 1])) }));
        Assert.Equal("inputs.z", Key(Arx with { Inputs = new Dictionary<Formula, ModelName> { ["z"] = "other" } }));
        Assert.Equal("eta", Key(Arx with { Pooling = new() { Eta = Tunable.Among([0.5, 2]) } }));
        Assert.Equal("", Key(Arx with { Pooling = new() { Gamma = 1, Ridge = 1 } }));
        Assert.Equal("pooling.only", Key(Arx with { Pooling = new() { Gamma = 1, Only = ["x[2]"] } }));
        Assert.Equal("covariance", Key(Arx with { Pooling = new() { Covariance = CovarianceForm.Diagonal } }));
        Assert.Equal("discount", Key(Arx with { Coefficients = new() { Discount = 0 } }));
        Assert.Equal("coefficients", Key(Arx with { Coefficients = new() { Drift = 0.1 }, Pooling = PoolingSettings.Of(PoolingMethod.Sur) }));
        Assert.Equal("tuning", Key(Arx with { Tuning = new() }));
        Assert.Equal("instruments", Key(Arx with { Regressors = Lags(("x", [0])), Method = RegressionMethod.Melo }));
    }

    [Fact]
    public void Variables_of_the_wrong_shape_are_refused_with_the_cure()
    {
        var data = new Dictionary<string, Panel>(Data) { ["m"] = new(new TimeSeries(Period.Month(1950, 1), Vector<double>.Build.Random(360, 1).ToArray())) };
        string Problem(RegressionSettings settings) => Assert.Throws<InputException>(() => settings.On(data)).Message;

        Assert.EndsWith("list it under 'bridge' or 'midas'", Problem(Arx with { Regressors = Lags(("m", [1])) }));
        Assert.EndsWith("list it under 'regressors'", Problem(Arx with { Bridge = Lags(("x", [0])) }));
        Assert.Contains("use median(x)", Problem(Arx with { Target = "mean(y)", Regressors = Lags(("x", [1])) }));
    }
}
