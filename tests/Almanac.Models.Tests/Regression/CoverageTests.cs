using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;
using MathNet.Numerics.Distributions;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Regression;

/// <summary>90% bands must cover 88% to 92% of simulated outcomes. Each case has 3,000 or more, so chance moves a share by about half a point.</summary>
public sealed class CoverageTests
{
    private static readonly Dictionary<string, (RegressionSettings Settings, double Spread, double Drift)> Models = new()
    {
        ["none"] = (Arx, 0.3, 0),
        ["iterated"] = (Arx with { Regressors = Lags(("y", [1])) }, 0.3, 0),
        ["complete"] = (Pooled(new() { Method = PoolingMethod.Complete }), 0, 0),
        ["partial"] = (Pooled(new() { Method = PoolingMethod.Complete, Only = ["y"] }), 0.3, 0),
        ["eta"] = (Pooled(new() { Eta = 0.3 }), 0.2, 0),
        ["gamma"] = (Pooled(new() { Gamma = 2 }), 0.2, 0),
        ["tuned"] = (Pooled(new() { Gamma = Tunable.FromData(Auto.FromData) }), 0.2, 0),
        ["lindley_smith"] = (Pooled(new() { LindleySmith = 25 }), 0.2, 0),
        ["ridge"] = (Pooled(new() { Ridge = 2 }), 0.2, 0),
        ["hierarchical"] = (Pooled(new() { Hierarchical = new() { Intercept = 0.01, Slopes = 0.01 } }), 0.1, 0),
        ["sur"] = (Pooled(new() { Method = PoolingMethod.Sur }), 0.3, 0),
        ["gls"] = (Pooled(new() { Method = PoolingMethod.Gls }), 0, 0),
        ["drift"] = (Arx with { Coefficients = new() { Drift = 0.01, Only = ["intercept", "x"] } }, 0.3, 0.1),
        ["discount"] = (Arx with { Coefficients = new() { Discount = 0.9 } }, 0.3, 0.1),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Pooled_and_changing_coefficients(string name)
    {
        var (settings, spread, drift) = Models[name];
        Covers(Enumerable.Range(0, 700).Select(seed => Simulate(seed, 6, 52, spread, 0.5, drift))
            .Select(data => (settings.On(data.Through(Start + 49), 2), data["y"])));
    }

    [Fact]
    public void Bridge_and_midas_on_a_ragged_edge()
    {
        RegressionSettings bridge = new() { Target = "g", Bridge = Lags(("a", [0]), ("b", [0])), BridgeOrder = 1 },
            midas = new() { Target = "g", Midas = Lags(("a", [0, 1, 2]), ("b", [0, 1])) };
        List<Dictionary<string, Panel>> economies = [.. Enumerable.Range(0, 3000).Select(seed => MixedFrequencyTests.Economy(seed))];
        foreach (var settings in new[] { bridge, midas })
        {
            Covers(economies.Select(data => (settings.On(MixedFrequencyTests.Edge(data, 1, 0), 2), data["g"])));
        }
    }

    [Theory]
    [InlineData(RegressionMethod.TwoStage)]
    [InlineData(RegressionMethod.Melo)]
    public void An_endogenous_input(RegressionMethod method)
    {
        var input = new RegressionSettings { Target = "x", Regressors = Lags(("x", [1])) };
        var settings = Arx with
        {
            Regressors = Lags(("x", [0])),
            Method = method,
            Instruments = Lags(("x", [1])),
            Inputs = new Dictionary<Formula, ModelName> { ["x"] = "input" }
        };
        Covers(Enumerable.Range(0, 3000).Select(seed =>
        {
            var normal = new Normal(new Random(seed));
            double[] x = new double[81], y = new double[81];
            for (var t = 1; t < x.Length; t++)
            {
                var shock = normal.Sample();
                x[t] = (0.8 * x[t - 1]) + shock;
                y[t] = x[t] + shock + normal.Sample();
            }

            Dictionary<string, Panel> known = new() { ["x"] = new(new(Start, x.AsSpan(0, 80))), ["y"] = new(new(Start, y.AsSpan(0, 80))) };
            return (settings.Run(At(known).Given(("input", input.On(known)))), new Panel(new(Start, y)));
        }));
    }

    internal static void Covers(IEnumerable<(ModelResult Result, Panel Actual)> runs)
    {
        var steps = runs.SelectMany(run =>
            run.Result.Forecasts.SelectMany(path => path.Steps.Select((step, offset) => (offset, Pit: step.Cdf(run.Actual[path.Unit][path.First + offset])))))
            .ToLookup(step => step.offset, step => step.Pit is > 0.05 and < 0.95 ? 1.0 : 0);
        Assert.InRange(steps[0].Count(), 3000, int.MaxValue);
        Assert.All(steps.Select(step => step.Average()), share => Assert.InRange(share, 0.88, 0.92));
    }

    private static RegressionSettings Pooled(PoolingSettings pooling) => Arx with { Pooling = pooling };
}
