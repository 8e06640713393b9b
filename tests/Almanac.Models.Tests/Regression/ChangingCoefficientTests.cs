using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Settings;
using Almanac.Testing;
using MathNet.Numerics.LinearAlgebra;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Regression;

public sealed class ChangingCoefficientTests
{
    private static readonly Dictionary<string, Panel> Data = Simulate(4, drift: 0.1).Change("x", "U1", series => series.With(Start + 20, double.NaN));
    private static readonly CoefficientSettings Estimated = new() { Drift = DriftRatio.FromData(DriftRatio.Choice.Ml) };

    // Kim and Nelson (1999), section 3.1.1: seen from the forecast period, earlier coefficients differ by the steps in between.
    [Theory]
    [InlineData(PoolingMethod.None, false)]
    [InlineData(PoolingMethod.None, true)]
    [InlineData(PoolingMethod.Complete, false)]
    public void Drift_is_gls_with_errors_that_grow_with_age(PoolingMethod method, bool interceptOnly)
    {
        var expected = Dense(Data).Select(unit =>
        {
            var all = method == PoolingMethod.None ? unit : DenseUnit.Stack(Dense(Data));
            var omega = Matrix<double>.Build.Dense(all.Y.Count, all.Y.Count, (a, b) =>
                (a == b ? 1 : 0) + (0.02 * (interceptOnly ? 1 : all.X.Row(a) * all.X.Row(b)) * (Start + 30 - new[] { all.Periods[a], all.Periods[b] }.Max())));
            var whiten = omega.Cholesky().Factor.Inverse();
            var gls = all with { X = whiten * all.X, Y = whiten * all.Y };
            return (Mean: unit.Next * gls.Coefficients, Sd: gls.Sd(unit.Next));
        }).ToList();
        var result = (Arx with { Pooling = PoolingSettings.Of(method), Coefficients = new() { Drift = 0.02, Only = interceptOnly ? ["intercept"] : [] } })
            .On(Data, detailed: true);

        Close(expected.Select(unit => unit.Mean), result.Means(), 1e-5);
        Close(expected.Select(unit => unit.Sd), result.Sds(), 1e-5);
        var path = result.Components.First(component => component.Name == "intercept");
        Assert.Equal(result.Estimate("intercept", "U0"), path.Smoothed[^1], 1e-5);
    }

    [Fact]
    public void A_discount_is_weighted_least_squares_and_composes_with_gamma()
    {
        List<DenseUnit> units = [.. Dense(Data).Select(unit => unit.Weighted(row => Math.Pow(0.9, Start + 29 - unit.Periods[row])))];
        var settings = Arx with { Coefficients = new() { Discount = 0.9 } };

        Close(units.Select(unit => unit.Next * unit.Coefficients), settings.On(Data).Means());
        Close(units.Select(unit => unit.Next * (unit.Coefficients + DenseUnit.Stack(units).Coefficients) / 2),
            (settings with { Pooling = new() { Gamma = 1 } }).On(Data).Means());
    }

    // From tests/reference/regression.py.
    [Fact]
    public void Drift_variances_by_maximum_likelihood_match_statsmodels()
    {
        var settings = new RegressionSettings { Target = "infl", Regressors = Lags(("infl", [1])), Coefficients = Estimated };
        var result = settings.Run(At(Snapshots.UsMacro()) with { Detailed = true, Sample = new(new DateOnly(1959, 7, 1), []) });
        Component Path(string name) => result.Components.Single(component => component.Name == name);

        Assert.Equal(-452.1198998, result.Fits[0].LogLikelihood!.Value, 1e-6);
        Close([2.024579956, 0.2094607487, 0.08467745403],
            [result.Estimate("sigma"), result.Estimate("drift_sd.intercept"), result.Estimate("drift_sd.infl[1]")], 1e-4);
        Close([3.59197761, -0.01931927489], [Path("intercept").Smoothed[100], Path("infl[1]").Smoothed[100]], 1e-4);
        Assert.Equal(4.795375018, Path("forecast_variance.coefficients").Filtered[100] + Path("forecast_variance.noise").Filtered[100], 1e-3);
        Assert.Equal(2.624840457, result.Means()[0], 1e-4);
        Assert.Equal(Math.Pow(result.Sds()[0], 2) * 197 / 199,
            result.Estimate("forecast_variance.coefficients") + result.Estimate("forecast_variance.noise"), 1e-9);
        Assert.All(result.Parameters.Where(parameter => parameter.Name.StartsWith("drift_sd", StringComparison.Ordinal)), sd =>
            Assert.InRange(sd.StdError!.Value, 0.01, sd.Estimate));
    }

    [Fact]
    public void Maximum_likelihood_finds_which_coefficients_drift()
    {
        var result = (Arx with { Coefficients = Estimated }).On(Simulate(5, units: 1, periods: 1200, common: 0, drift: 0.15), detailed: true);
        double Found(string name) => result.Estimate(name, "U0");

        Close([1, 0.15, 0, 0.15], [Found("sigma"), Found("drift_sd.intercept"), Found("drift_sd.y[1]"), Found("drift_sd.x[1]")], 0.06);
    }

    [Theory]
    [InlineData(ErrorScope.All, TuningCriterion.SquaredError)]
    [InlineData(ErrorScope.Unit, TuningCriterion.SquaredError)]
    [InlineData(ErrorScope.Unit, TuningCriterion.Likelihood)]
    public void Tuning_picks_the_values_whose_earlier_forecasts_were_best(ErrorScope scope, TuningCriterion criterion)
    {
        var data = Simulate(6, spread: 0.5, drift: 0.15);
        double[] gammas = [0, 1, 10], discounts = [0.8, 1];
        RegressionSettings Model(Tunable gamma, Tunable discount) =>
            Arx with { Pooling = new() { Gamma = gamma }, Coefficients = new() { Discount = discount } };
        var losses = discounts.SelectMany(discount => gammas.Select(gamma => (gamma, discount))).ToDictionary(pair => pair, pair => Enumerable.Range(21, 8)
            .SelectMany(last => Model(pair.gamma, pair.discount).On(data.Through(Start + last)).Forecasts)
            .ToLookup(path => path.Unit, path => criterion == TuningCriterion.Likelihood
                ? -path.Steps[0].LogDensity(data["y"][path.Unit][path.First])
                : Math.Pow(data["y"][path.Unit][path.First] - path.Steps[0].Mean, 2)));
        var tuned = (Model(Tunable.Among(gammas), Tunable.Among(discounts)) with { Tuning = new() { Per = scope, By = criterion, Periods = 8 } })
            .On(data, detailed: true);

        foreach (var (index, unit) in data["y"].Units.Index())
        {
            var best = losses.MinBy(pair => scope == ErrorScope.Unit ? pair.Value[unit].Sum() : pair.Value.Sum(one => one.Sum())).Key;
            var owner = scope == ErrorScope.Unit ? unit : Panel.NoUnit;
            Assert.Equal(best, (tuned.Estimate("gamma", owner), tuned.Estimate("discount", owner)));
            Assert.Equal(Model(best.gamma, best.discount).On(data).Means()[index], tuned.Means()[index]);
        }
    }

    [Fact]
    public void Auto_pools_alike_units_and_lets_moving_coefficients_drift()
    {
        var auto = Tunable.FromData(Auto.FromData);
        double Chosen(RegressionSettings settings, string key, double spread, double drift) =>
            settings.On(Simulate(7, 20, 40, spread, 0, drift), detailed: true).Estimate(key);
        RegressionSettings gamma = Arx with { Pooling = new() { Gamma = auto } },
            drifting = Arx with { Coefficients = new() { Drift = DriftRatio.FromData(DriftRatio.Choice.Auto) } };

        Assert.InRange(Chosen(gamma, "gamma", 0, 0), 5, 100);
        Assert.InRange(Chosen(gamma, "gamma", 2, 0), 0, 0.25);
        Assert.InRange(Chosen(drifting, "drift", 0, 0), 0, 1e-4);
        Assert.InRange(Chosen(drifting, "drift", 0, 0.3), 1e-3, 0.1);
    }
}
