using Almanac.Models.Arima;
using Almanac.Models.Results;
using Almanac.Models.Systems;
using Almanac.Models.Tests.Dynamics;
using Almanac.Models.VectorAutoregression;
using Almanac.Series;
using Almanac.Series.Formulas;
using static Almanac.Models.Tests.Dynamics.Samples;
using static Almanac.Models.Tests.Systems.Haavelmo;

namespace Almanac.Models.Tests.Systems;

public sealed class SystemForecastTests
{
    private static readonly (string Name, double[] Values)[] Data = Simulate(7, 200);
    private static readonly SystemSettings OnPath = Model with { Paths = Path("x", 25, 26, 27, 28) };

    [Fact]
    public void Forecasts_and_multipliers_equal_the_solution_by_hand()
    {
        var result = OnPath.Run(Quarterly(Data));
        var b = result.Parameters.Take(5).Select(row => row.Estimate).ToArray();
        var feedback = 1 - (b[1] * (1 - b[4]));
        var (impact, root, constant) = ((1 - b[4]) / feedback, (1 - b[4]) * b[2] / feedback, (((1 - b[4]) * b[0]) - b[3]) / feedback);
        var first = constant + (impact * 25) + (root * Data[2].Values[^1]);

        Near([first, constant + (impact * 26) + (root * first)], result.Find("y", "").Means()[..2], 1e-9);
        Near([impact, impact * root, impact * root * root], result.Responses.Single(one => one is { Variable: "y", Impulse: "x" }).Values[..3], 1e-12);
        string[] names = ["reduced.y.intercept", "reduced.y.y[1]", "root.1.modulus", "long_run.y.x", "transfer.y.ar[1]", "transfer.y.x[0]", "transfer.c.x[1]"];
        Near([constant, root, root, impact / (1 - root), root, impact, b[2] * impact], names.Select(name => result.Parameter(name).Estimate), 1e-9);
    }

    [Fact]
    public void The_bands_cover_as_often_as_they_say()
    {
        var scores = Enumerable.Range(0, 150).Select(seed =>
        {
            var data = Simulate(seed, 84);
            var step = Model.Run(Quarterly([.. data.Select(one => (one.Name, one.Values[..80]))]) with { Detailed = false }).Find("y", "")!.Steps[2];
            return (data[2].Values[82] - step.Mean) / step.Sd;
        }).ToList();

        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.85, 1.2);
    }

    [Fact]
    public void The_first_step_of_a_lone_regression_has_the_textbook_variance()
    {
        var result = (Of(("unemp", Lags(("infl", [0])))) with { Method = SystemMethod.Ols, Paths = Path("infl", 15) }).Run(Macro() with { Horizon = 1 });
        var (x, mean) = (Us("infl"), Us("infl").Average());
        var leverage = (1.0 / x.Length) + (Math.Pow(15 - mean, 2) / x.Sum(value => Math.Pow(value - mean, 2)));

        Assert.Equal(Math.Sqrt(result.Parameter("unemp.variance").Estimate * (1 + leverage)), result.Forecasts[0].Sds()[0], 1e-7);
    }

    [Fact]
    public void A_var_written_as_a_system_has_the_same_scenario_as_the_smoother_gives()
    {
        var terms = Lags(("c", [1, 2]), ("x", [1, 2]));
        var scenario = new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>>
        {
            ["assumed"] = new Dictionary<Formula, ScenarioPath> { ["x"] = ScenarioPath.Dated(new Dictionary<Period, double> { [Start + 3005] = 30 }) },
        };
        // The sample is so long that the coefficients' uncertainty, which only the system counts, adds little.
        var data = Simulate(3, 3001);
        var context = Quarterly(data[0], ("x", data[3].Values[..^1]));
        var system = (Of(("c", terms), ("x", terms)) with { Scenarios = scenario }).Run(context);
        var vector = new VarSettings { Series = ["c", "x"], Order = VarOrder.Of(2), Scenarios = scenario, Checks = Model.Checks }.Run(context);

        Near(vector.Forecasts.SelectMany(path => path.Means()), system.Forecasts.SelectMany(path => path.Means()), 1e-8);
        Near(vector.Assumed("c").Means(), system.Assumed("c").Means(), 1e-8);
        Assert.All(system.Assumed("c").Sds().Zip(vector.Assumed("c").Sds()), sds => Assert.InRange(sds.First / sds.Second, 1, 1.005));
    }

    [Fact]
    public void Exogenous_values_come_from_their_own_model_unless_another_is_named()
    {
        var context = Quarterly(Data);
        ModelResult With(ModelResult input) => (Model with { Inputs = new Dictionary<Formula, ModelName> { ["x"] = "other" } })
            .Run(context with { Inputs = new Dictionary<ModelName, ModelResult> { ["other"] = input } });
        var (own, walk) = (Model.Run(context), new ArimaSettings { Target = "x", Order = ArimaOrder.Of([0, 1, 0]) });
        var last = Data[3].Values[^1];

        Near(own.Forecasts[0].Sds(), With(new ArimaSettings { Target = "x" }.Run(context)).Forecasts[0].Sds(), 1e-6);
        Near((Model with { Paths = Path("x", last, last, last, last) }).Run(context).Forecasts[0].Means(), With(walk.Run(context)).Forecasts[0].Means(), 1e-9);
        Assert.Contains("horizon: 4", Assert.Throws<InputException>(() => With(walk.Run(context with { Horizon = 2 }))).Message);
        Assert.Equal(FitStatus.Skipped, With(new()).Fits[0].Status);
    }

    [Fact]
    public void A_scenario_for_an_exogenous_variable_equals_a_path_and_overrules_one()
    {
        var expected = OnPath.Run(Quarterly(Data)).Find("y", "");
        var scenario = Model with { Scenarios = Scenario("x", 25, 26, 27, 28) };

        Assert.All(new[] { scenario, scenario with { Paths = Path("x", 0, 0, 0, 0) } }.Select(settings => settings.Run(Quarterly(Data)).Assumed("y")), path =>
        {
            Near(expected.Means(), path.Means(), 1e-8);
            Near(expected.Sds(), path.Sds(), 1e-6);
        });
    }

    [Fact]
    public void A_scenario_keeps_the_identities_or_is_refused()
    {
        var result = (OnPath with { Scenarios = Scenario("y", 90) }).Run(Quarterly(Data));
        Dictionary<Formula, ScenarioPath> everything = new([.. Path("c", 1), .. Path("r", 1), .. Path("y", 1)]);
        var impossible = (OnPath with { Scenarios = new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> { ["all"] = everything } })
            .Run(Quarterly(Data));

        Assert.Equal((90, 0), (result.Assumed("y").Means()[0], result.Assumed("y").Sds()[0]));
        Assert.Equal(90, result.Assumed("c").Means()[0] + 25 - result.Assumed("r").Means()[0], 1e-9);
        Assert.Contains("'all' is impossible", Assert.Single(impossible.Warnings));
    }

    [Fact]
    public void A_moving_average_error_carries_the_last_shock_one_step()
    {
        var settings = Of(("realint", Lags())) with { Errors = new Dictionary<Formula, ErrorProcess> { ["realint"] = new() { Ma = 1 } } };
        var result = settings.Run(Macro());
        var (mean, weight) = (result.Parameters[0].Estimate, result.Parameter("realint.error.ma[1]").Estimate);

        Near([mean + (weight * result.Residuals[0].Values[^1]), mean], result.Forecasts[0].Means()[..2], 1e-9);
    }
}
