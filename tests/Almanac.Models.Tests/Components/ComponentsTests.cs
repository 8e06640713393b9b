using Almanac.Models.Components;
using Almanac.Models.Results;
using Almanac.Models.Tests.StateSpaceForm;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Models.Tests.Components;

public sealed class ComponentsTests
{
    private static readonly Dictionary<string, (ComponentsSettings Settings, ModelContext Context)> Cases = ComponentsCases.All();

    // From tests/reference/unobserved_components.py: the forecast 4 steps ahead, and the level in period 100.
    [Theory]
    [InlineData("local level", -457.631733, 1.799363, 2.758267, 4.417566, 3.956291, 0.878347)]
    [InlineData("drift and cycle", -251.762616, 950.527539, 2.222202, 880.035600, 877.708923, 2.581821)]
    [InlineData("local linear trend and cycle", -250.439564, 950.228843, 2.246442, 877.450518, 877.911294, 1.451540)]
    [InlineData("smooth trend", -267.905635, 947.528442, 3.319424, 877.183884, 877.130627, 0.259948)]
    [InlineData("quarterly seasons", -467.828462, 0.610634, 2.814750, 4.296280, 3.935535, 0.889705)]
    [InlineData("monthly seasons", -390.233685, 463.896153, 1.822321, 421.403181, 421.087609, 0.108177)]
    [InlineData("two harmonics", -376.512050, 462.943896, 1.804913, 421.290660, 421.085178, 0.235370)]
    public void It_agrees_with_statsmodels(string name, double likelihood, double mean, double sd, double filtered, double smoothed, double smoothedSd)
    {
        var result = Cases[name].Settings.Run(Cases[name].Context);
        var (forecast, level) = (result.Forecasts[0].Steps[3], result.Component("level"));

        Assert.Equal(FitStatus.Converged, result.Fits[0].Status);
        Assert.Equal(likelihood, result.Fits[0].LogLikelihood!.Value, 2e-6);
        double[] expected = [mean, sd, filtered, smoothed, smoothedSd],
            actual = [forecast.Mean, forecast.Sd, level.Filtered[100], level.Smoothed[100], level.Sd[100]];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }

    [Fact]
    public void Standard_errors_agree_with_statsmodels_by_the_delta_method()
    {
        var (settings, context) = Cases["local linear trend and cycle"];
        var result = settings.Run(context);

        Assert.Equal(0.120253, result.Parameter("ar1").StdError!.Value, 2e-4);
        Assert.Equal(0.090028 / (2 * Math.Sqrt(0.430206)), result.Parameter("sd_level").StdError!.Value, 2e-4);
    }

    [Fact]
    public void A_variance_at_zero_is_named_and_has_no_standard_error()
    {
        var (settings, context) = Cases["monthly seasons"];
        var result = settings.Run(context);

        Assert.Null(result.Parameter("sd_noise").StdError);
        Assert.Contains("edge of its range, so without a standard error: sd_seasonal, sd_noise", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Without_noise_the_components_add_up_to_the_series()
    {
        var (settings, context) = Cases["drift and cycle"];
        var result = (settings with { Seasonal = new() }).Run(context);

        var sum = result.Component("level").Smoothed.Plus(result.Component("cycle").Smoothed).Plus(result.Component("seasonal").Smoothed);
        Assert.All(sum.Zip(result.Component("fitted").Smoothed), pair => Assert.Equal(pair.Second, pair.First, 1e-8));
        Assert.Equal(203 - 5, result.Residuals[0].Values.Length);
    }

    [Fact]
    public void A_random_walk_with_drift_has_its_closed_form()
    {
        double[] values = [1, 3, 4, 8, 9, 9, 13, 15, 16];
        var settings = new ComponentsSettings { Target = "y", Trend = TrendKind.Drift, Noise = false };

        var result = settings.Run(new(Snapshots.Of(("y", new(Period.Year(2000), values)))) { Detailed = true, Horizon = 2 });

        var variance = values.Zip(values.Skip(1), (before, now) => Math.Pow(now - before - 1.875, 2)).Sum() / 7;
        Assert.Equal(1.875, result.Parameter("drift").Estimate, 1e-9);
        Assert.Equal(16 + (2 * 1.875), result.Forecasts[0].Steps[1].Mean, 1e-9);
        Assert.Equal(Math.Sqrt(variance * (2 + (4 / 8.0))), result.Forecasts[0].Steps[1].Sd, 1e-4);
    }

    // Both forms of a fixed pattern span the same space, but reach the end of a long diffuse phase through different rounding.
    [Theory]
    [InlineData(52, 7)]
    [InlineData(12, 2)]
    public void A_fixed_pattern_gives_the_same_forecast_in_both_forms_whatever_the_gaps(int seasons, int gapEvery)
    {
        var values = Shorthands.Simulate(new(1), 200, 1, 1, drift: 0.3)
            .Select((value, period) => period % gapEvery == gapEvery - 1 ? double.NaN : value + (period % seasons % 5));
        var context = new ModelContext(Snapshots.Of(("y", new(Period.Parse("2001-W01"), [.. values])))) { Horizon = 2 };
        var settings = new ComponentsSettings { Target = "y", Trend = TrendKind.Drift, Noise = false, Starts = 1 };

        var dummies = (settings with { Seasonal = new() { Period = seasons, Fixed = true } }).Run(context);
        var waves = (settings with { Seasonal = new() { Period = seasons, Fixed = true, Harmonics = seasons / 2 } }).Run(context);

        Assert.Equal(dummies.Fits[0].ParameterCount, waves.Fits[0].ParameterCount);
        Assert.Equal(dummies.Fits[0].Status, waves.Fits[0].Status);
        if (gapEvery == 2)
        {
            // Every other season is never seen, so nothing can be said of the next one.
            Assert.Equal(FitStatus.Skipped, waves.Fits[0].Status);
            return;
        }

        Assert.Equal(1 + 2 + 51, waves.Fits[0].ParameterCount);
        Assert.Equal(dummies.Forecasts[0].Steps[1].Mean, waves.Forecasts[0].Steps[1].Mean, 1e-6);
        Assert.Equal(dummies.Forecasts[0].Steps[1].Sd, waves.Forecasts[0].Steps[1].Sd, 1e-4);
    }

    [Fact]
    public void Results_follow_the_units_of_the_data()
    {
        var (settings, context) = Cases["local linear trend and cycle"];

        var (plain, scaled) = (settings.Run(context), (settings with { Target = "y * 1e9" }).Run(context));

        Assert.Equal(plain.Forecasts[0].Steps[3].Sd, scaled.Forecasts[0].Steps[3].Sd / 1e9, 1e-3);
        Assert.Equal(plain.Parameter("ar1").StdError!.Value, scaled.Parameter("ar1").StdError!.Value, 1e-3);
    }

    [Fact]
    public void A_search_that_is_cut_short_is_not_called_converged()
    {
        var (settings, context) = Cases["drift and cycle"];

        var fit = (settings with { MaxIterations = 2 }).Run(context).Fits[0];

        Assert.Equal(FitStatus.IterationLimit, fit.Status);
        Assert.Contains("max_iterations", fit.Message);
    }

    [Fact]
    public void Too_many_states_are_refused()
    {
        var (settings, context) = Cases["local level"];

        var refusal = Assert.Throws<InputException>(() => (settings with { Seasonal = new() { Period = 365 } }).Run(context));

        Assert.Contains("365 states and the limit is 200", refusal.Message);
    }

    [Fact]
    public void Unemployment_needs_a_cycle() =>
        Assert.Equal("unemployment", Assert.Single(new ComponentsSettings { Target = "y", Unemployment = new() { Series = "u" } }.Check()).Key);
}
