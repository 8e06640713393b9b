using Almanac.Models.Custom;
using Almanac.Models.Results;
using Almanac.Models.Tests.Components;
using Almanac.Models.Tests.StateSpaceForm;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using static Almanac.Models.Tests.Custom.Matrices;
using static Almanac.Models.Tests.StateSpaceForm.Shorthands;

namespace Almanac.Models.Tests.Custom;

public sealed class StateSpaceTests
{
    private static readonly ParameterSettings Positive = ParameterSettings.Constrained(ParameterConstraint.Positive);

    private static readonly StateSpaceSettings TrendAndCycle = new()
    {
        Series = ["y"],
        States = ["level", "drift", "cycle", "cycle_lag"],
        Design = Parse("1 0 1 0"),
        Transition = Parse("1 1 0 0; 0 1 0 0; 0 0 phi1 phi2; 0 0 1 0"),
        StateCovariance = Parse("level; 0; sd^2; 0"),
        Parameters = new Dictionary<string, ParameterSettings>
        {
            ["phi"] = new() { Constraint = ParameterConstraint.Stationary, Start = [1.2, -0.3] },
            ["level"] = Positive,
            ["sd"] = new() { Min = 0, Max = 5 },
        },
    };

    private static readonly StateSpaceSettings Autoregression = new()
    {
        Series = ["y"],
        States = ["state"],
        Design = Parse("1"),
        Transition = Parse("0.5"),
        StateIntercept = [MatrixEntry.Fixed(1)],
        StateCovariance = Parse("4"),
    };

    public static TheoryData<int> Mistakes => [.. Enumerable.Range(0, Faulty.Length)];

    private static (StateSpaceSettings Settings, string Key, string Message)[] Faulty =>
    [
        (TrendAndCycle with { Design = Parse("1 0 1") }, "design.0", "3 entries but needs 4"),
        (TrendAndCycle with { Design = Parse("1 0 1 0; 1 0 0 0") }, "design", "2 rows but needs 1"),
        (TrendAndCycle with { Design = Parse("1 0 pih1 0") }, "design.0.2", "did you mean 'phi1'"),
        (TrendAndCycle with { Design = Parse("1 0 diff(sd) 0") }, "design.0.2", "function of series"),
        (TrendAndCycle with { Design = Parse("1 0 log(-sd) 0") }, "design.0.2", "not a number"),
        (TrendAndCycle with { Design = Parse("1 0 (sd 0") }, "design.0.2", "')' is missing"),
        (TrendAndCycle with { StateCovariance = Parse("level; 0; 1; 0") }, "parameters", "no matrix uses 'sd'"),
        (TrendAndCycle with { StateCovariance = Parse("level; 0; -sd; 0") }, "state_covariance", "not a covariance"),
        (TrendAndCycle with { StateCovariance = Parse("level 0 2 0; 0 0 0 0; 2 0 sd 0; 0 0 0 0") }, "state_covariance", "not a covariance"),
        (TrendAndCycle with { StateCovariance = Parse("level 0 0.1 0; 0 0 0 0; 0 0 sd 0; 0 0 0 0") }, "state_covariance.0.2", "symmetric"),
        (TrendAndCycle with { Diffuse = ["level"] }, "diffuse", "not stationary: drift"),
        (TrendAndCycle with { Diffuse = ["level", "dirft"] }, "diffuse", "did you mean 'drift'"),
        (TrendAndCycle with { States = ["a", "b", "c", "a"] }, "states", "twice"),
        (TrendAndCycle with { States = [.. Enumerable.Range(0, 201).Select(state => $"s{state}")] }, "states", "from 1 to 200"),
        (TrendAndCycle with { Target = ["z"] }, "target", "not among the model's series"),
    ];

    [Fact]
    public void Named_parameters_reach_the_maximum_that_statsmodels_finds()
    {
        var result = TrendAndCycle.Run(ComponentsCases.All()["drift and cycle"].Context);

        // From tests/reference/unobserved_components.py.
        Assert.Empty(TrendAndCycle.Check());
        Assert.Equal(-251.762616, result.Fits[0].LogLikelihood!.Value, 2e-6);
        Assert.Equal(1.657444, result.Parameter("phi1").Estimate, 1e-4);
        Assert.Equal(0.409394, result.Parameter("level").Estimate, 1e-4);
        Assert.Equal(0.106930, result.Parameter("level").StdError!.Value, 1e-3);
    }

    [Fact]
    public void A_stochastic_cycle_and_a_moving_average_are_recovered()
    {
        var (random, cycle) = (new Random(3), System.Numerics.Complex.Zero);
        var shocks = Simulate(random, 800, 0, 1);
        var waves = Simulate(random, 800, 0, 1).Zip(Simulate(random, 800, 0, 1), (real, imaginary) =>
            (cycle = (cycle * System.Numerics.Complex.FromPolarCoordinates(0.9, 0.4)) + new System.Numerics.Complex(real, imaginary)).Real);
        var settings = new StateSpaceSettings
        {
            Series = ["waves", "average"],
            States = ["cycle", "twin", "shock", "shock_lag"],
            Design = Parse("1 0 0 0; 0 0 1 theta"),
            Transition = Parse("rho*cos(lambda) rho*sin(lambda) 0 0; -rho*sin(lambda) rho*cos(lambda) 0 0; 0 0 0 0; 0 0 1 0"),
            StateCovariance = Parse("1; 1; 1; 0"),
            Parameters = new Dictionary<string, ParameterSettings>
            {
                ["rho"] = new() { Min = 0, Max = 1 },
                ["lambda"] = new() { Min = 0, Max = 3.14 },
                ["theta"] = ParameterSettings.Constrained(ParameterConstraint.Invertible),
            },
        };

        var result = settings.Run(On(("waves", [.. waves]), ("average", shocks.Plus([0, .. shocks], -0.7))));

        result.Recovers("rho", 0.9, 0.02);
        result.Recovers("lambda", 0.4, 0.03);
        result.Recovers("theta", -0.7, 0.04);
    }

    [Fact]
    public void A_fixed_model_has_the_closed_form_path_of_its_autoregression()
    {
        var result = Autoregression.Run(On(("y", [1, 6])));
        var path = Assert.Single(result.Forecasts);

        Assert.Equal((FitStatus.Converged, null), (result.Fits[0].Status, result.Fits[0].Iterations));
        Assert.Equal([4, 3], path.Steps.Select(step => Math.Round(step.Mean, 10)));
        Assert.Equal([4, 5], path.Steps.Select(step => Math.Round(step.Sd * step.Sd, 10)));
        Assert.Equal(2 / Math.Sqrt(20), path.Correlation![1], 1e-12);
    }

    [Fact]
    public void A_scenario_beyond_the_horizon_pulls_the_periods_before_it()
    {
        var assumed = new Dictionary<Formula, ScenarioPath> { ["y"] = ScenarioPath.Dated(new Dictionary<Period, double> { [Period.Year(1203)] = 8 }) };
        var settings = Autoregression with { Scenarios = new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> { ["boom"] = assumed } };

        var result = settings.Run(On(("y", [1, 6])) with { Horizon = 1 });

        Assert.Equal(4, result.Forecasts[0].Steps[0].Mean, 1e-12);
        Assert.Equal(4 + (2.0 / 5 * (8 - 3)), Assert.Single(result.Scenarios).Path.Steps[0].Mean, 1e-12);
    }

    [Fact]
    public void Data_that_the_model_rules_out_fail_with_a_reason()
    {
        var fit = (Autoregression with { StateCovariance = Parse("0") }).Run(On(("y", [1, 6]))).Fits[0];

        Assert.Equal(FitStatus.Failed, fit.Status);
        Assert.Contains("add noise or a shock", fit.Message);
    }

    [Fact]
    public void A_trend_that_one_value_cannot_determine_gives_no_forecast()
    {
        var result = (Autoregression with
        {
            States = ["level", "slope"],
            Design = Parse("1 0"),
            Transition = Parse("1 1; 0 1"),
            StateIntercept = null,
            StateCovariance = Parse("1; 1"),
        }).Run(On(("y", [1])));

        Assert.Empty(result.Forecasts);
        Assert.Equal(FitStatus.Skipped, result.Fits[0].Status);
        Assert.Contains("diffuse states", result.Fits[0].Message);
    }

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void A_mistake_is_named_with_its_place(int mistake)
    {
        var problem = Assert.Single(Faulty[mistake].Settings.Check());

        Assert.Equal(Faulty[mistake].Key, problem.Key);
        Assert.Contains(Faulty[mistake].Message, problem.Message);
    }

    private static ModelContext On(params (string Name, double[] Values)[] series) =>
        new(Snapshots.Of([.. series.Select(one => (one.Name, new TimeSeries(Period.Year(1200), one.Values)))])) { Horizon = 2, Detailed = true };
}
