using Almanac.Models.Factors;
using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Models.Factors.Outputs;
using Almanac.Models.Results;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using MathNet.Numerics.Statistics;

namespace Almanac.Models.Tests.Factors;

/// <summary>Against the general engine, the literature, and statsmodels' figures from tests/reference/dynamic_factor.py.</summary>
public sealed class FactorReferenceTests
{
    private static readonly FactorSettings Coincident = new()
    {
        Series = ["100 * dlog(ip, gmyxpq, mtq, lpnag)"],
        Standardize = false,
        Order = 2,
        Specific = new() { Ar = 2 },
        LoadingLags = LoadingLags.For(new Dictionary<Formula, int> { ["lpnag"] = 3 }),
    };

    [Theory]
    [InlineData(0, FactorMethod.Ml, -1510.22478, 1.81876, 2.20653)]
    [InlineData(1, FactorMethod.Ml, -1437.03216, 1.39696, 2.04901)]
    [InlineData(1, FactorMethod.Em, -1437.03216, 1.39696, 2.04901)]
    public void The_maximum_and_the_nowcast_are_those_of_statsmodels_likelihood(int ar, FactorMethod method, double maximum, double mean, double sd)
    {
        var result = (FactorCases.Nowcast with { Specific = new() { Ar = ar }, Method = method }).Run(FactorCases.NewYorkFed("2016-06-29"));
        var third = result.Forecasts.Single().At(Period.Quarter(2016, 3))!;

        Assert.Equal(FitStatus.Converged, result.Fits[0].Status);
        Assert.Equal(maximum, result.Fits[0].LogLikelihood!.Value, 1e-3);
        Assert.Equal(mean, third.Mean, 1e-3);
        Assert.Equal(sd, third.Sd, 1e-3);
    }

    [Theory]
    [InlineData("loading.INDPRO.factor", 0.325107, 0.049654)]
    [InlineData("variance.INDPRO", 0.538224, 0.065343)]
    [InlineData("ar1.INDPRO", -0.198047, 0.082371)]
    [InlineData("ar1.factor.factor", 0.865181, 0.047561)]
    public void Estimates_and_standard_errors_are_statsmodels(string name, double estimate, double error)
    {
        var settings = new FactorSettings { Series = [FactorCases.Nowcast.Series[1]], Specific = new() { Ar = 1 }, Starts = 1 };

        var found = settings.Detailed(FactorCases.NewYorkFed("2016-06-29")).Parameter(name);

        Assert.Equal(estimate, found.Estimate, 2e-4);
        Assert.Equal(error, found.StdError!.Value, 1e-4);
    }

    [Fact]
    public void The_general_engine_gives_the_same_diffuse_likelihood_and_smoothed_trend()
    {
        const int Series = 5, Periods = 120;
        var data = FactorCases.Simulate(3, Series, Periods, [1, 0.6], 0.4);
        data = data.With("s1", data["s1"].Map((period, value) => period.Index % 7 == 0 ? double.NaN : value));
        var result =
            new FactorSettings { Series = ["data.*"], Trends = 1, Specific = new() { Ar = 1 }, Starts = 1, StandardErrors = false }.Detailed(data.Context());
        double Estimate(string name) => result.Parameter(name).Estimate;
        var model = new StateSpaceModel(Series, 2 + Series);
        (model.Starts[0], model.Transition[0, 0], model.Transition[1, 1], model.Shocks[0, 0], model.Shocks[1, 1]) =
            (StateStart.Diffuse, 1, Estimate("ar1.factor.factor"), 1, 1);
        for (var i = 0; i < Series; i++)
        {
            (model.Design[i, 0], model.Design[i, 1], model.Design[i, 2 + i]) = (Estimate($"loading.s{i}.trend"), Estimate($"loading.s{i}.factor"), 1);
            (model.Transition[2 + i, 2 + i], model.Shocks[2 + i, 2 + i]) = (Estimate($"ar1.s{i}"), Estimate($"variance.s{i}"));
        }

        var smoother = new Smoother(model, [.. Enumerable.Range(0, Periods).SelectMany(period =>
            data.Select(one => (one.Value[FactorCases.Start + period] - Estimate($"mean.{one.Key}")) / Estimate($"scale.{one.Key}")))]);

        Assert.Equal(smoother.LogLikelihood, result.Fits[0].LogLikelihood!.Value, 1e-7);
        Assert.All(Enumerable.Range(1, Periods - 1), period =>
        {
            Assert.Equal(smoother.State(period)[0], result.Components[0].Smoothed[period], 1e-7);
            Assert.Equal(smoother.Filter.State(period)[0], result.Components[0].Filtered[period], 1e-4);
            Assert.Equal(Math.Sqrt(smoother.Covariance(period)[0]), result.Components[0].Sd[period], 1e-7);
        });
    }

    // Peña and Poncela (1996). Equation 34 is general; 35 and 36 have loadings of 1; 37 has equal variances too.
    [Theory]
    [InlineData(0.7, new[] { 0.5, -1.2, 0.9 }, new[] { 0.3, 1.0, 2.0 })]
    [InlineData(1.0, new[] { 0.5, -1.2, 0.9 }, new[] { 0.3, 1.0, 2.0 })]
    [InlineData(0.7, new[] { 1.0, 1.0, 1.0 }, new[] { 0.3, 1.0, 2.0 })]
    [InlineData(1.0, new[] { 1.0, 1.0, 1.0 }, new[] { 0.3, 1.0, 2.0 })]
    [InlineData(0.7, new[] { 1.0, 1.0, 1.0 }, new[] { 0.8, 0.8, 0.8 })]
    public void Pooling_weights_are_equations_34_to_37(double root, double[] loadings, double[] variances)
    {
        var settings = new FactorSettings { Series = ["data.*"], Trends = root == 1 ? 1 : 0, Factors = root == 1 ? 0 : 1 };
        var plan = new FactorPlan(settings, FactorCases.Simulate(1, 3, 80, [root]).Context() with { Horizon = 5 });
        var (panel, counts) = (plan.Panel([.. plan.Indicators(Panel.NoUnit)]), new Counts(settings.Trends.Number!.Value, settings.StationaryFactors!.Value));
        double[] point = [.. root == 1 ? [] : new[] { root }, 0, .. loadings.Zip(variances).SelectMany(pair => new[] { pair.First, Math.Sqrt(pair.Second) })];
        var fitted = new FittedFactors(plan.Structure([("s0", 0), ("s1", 0), ("s2", 0)], counts), point, panel, counts, FitStatus.Converged);
        var precision = loadings.Zip(variances, (loading, variance) => loading * loading / variance).Sum();
        var predicted = Enumerable.Range(0, 200).Aggregate(1.0, (variance, _) => (root * root / ((1 / variance) + precision)) + 1);
        var c = precision / (precision + (1 / predicted));

        var weights = new FactorForecasts(plan, fitted, Panel.NoUnit).PoolingWeights().ToList();

        Assert.Equal(3 * 5 * 3, weights.Count);
        Assert.All(weights, weight =>
        {
            var (j, i, h) = (weight.Variable[1] - '0', weight.On[1] - '0', weight.Period - (FactorCases.Start + 79));
            Assert.Equal(Math.Pow(root, h) * predicted * (1 - c) * loadings[i] * loadings[j] / variances[i], weight.Value, 1e-10);
        });
    }

    [Fact]
    public void Table_3_3_has_its_printed_likelihood_and_the_steady_state_drift()
    {
        static double[] Own(double variance, double first, double second) => [Math.Sqrt(variance), .. Constraints.FreeAutoregression([first, second])!];
        var plan = new FactorPlan(Coincident, Indicators());
        var panel = plan.Panel(Screening.Usable(plan, Panel.NoUnit, []));
        var structure = plan.Structure([.. panel.Indicators.Select(one => (one.Name, 0.0))], new(0, 1));
        double[] printed =
        [
            0.5505, 0.0079, 0,
            0.6412, .. Own(0.2439, -0.0903, -0.0020),
            0.2420, .. Own(0.3079, -0.3156, -0.0249),
            0.5071, .. Own(0.6412, -0.3703, -0.0343),
            0.1402, 0.0081, 0.0105, 0.0438, .. Own(0.0191, -0.0261, 0.3435),
        ];

        var found = new FactorSystem(structure, panel).Evaluate(printed, new double[printed.Length]);

        Assert.Equal(-1282.73, found, 0.005);
        Assert.Equal(305.19, found + (panel.Observations * Math.Log(2 * Math.PI) / 2), 0.01);
        Assert.Equal(0.55529556, CoincidentIndex.Drift(new(structure, printed, panel, new(0, 1), FitStatus.Converged)), 1e-7);
    }

    [Fact]
    public void The_coincident_index_is_at_the_unrestricted_maximum_and_follows_the_official_one()
    {
        var (context, january) = (Indicators(), Period.Month(1970, 1));
        var official = context.Snapshot.Get("dcoinc").Panel[Panel.NoUnit];

        var result = (Coincident with { Index = new() { Like = "dcoinc", Base = january } }).Detailed(context);
        var index = result.Components.Single(component => component.Name == "index");
        var theirs = official.Slice(index.Start, official.End);

        Assert.Equal(-1275.17, result.Fits[0].LogLikelihood!.Value, 0.005);
        Assert.Equal(official[january], index.Filtered[january - index.Start], 1e-9);
        Assert.Equal(Changes(theirs).StandardDeviation(), Changes(index.Filtered).StandardDeviation(), 1e-3);
        Assert.InRange(Correlation.Pearson(Changes(Array.ConvertAll(theirs, Math.Log)), Changes(index.Filtered)), 0.85, 1);
        Assert.InRange(index.Filtered[^1] / theirs[^1], 0.9, 1.1);
    }

    [Fact]
    public void An_index_adds_up_its_factor_and_drift_from_the_base()
    {
        var settings = new FactorSettings { Series = [FactorCases.Nowcast.Series[1]], Index = new() { Base = Period.Year(2010) }, Starts = 1 };

        var result = settings.Detailed(FactorCases.NewYorkFed("2016-06-29"));
        var (factor, index, drift) = (result.Components[0], result.Components[^1], result.Parameter("index_drift").Estimate);

        Assert.Equal((0, 0), (index.Smoothed[120], index.Sd[120]));
        Assert.Equal(factor.Sd[121], index.Sd[121], 1e-9);
        Assert.Equal(factor.Filtered.Skip(1).Select(change => change + drift), Changes(index.Filtered), (one, other) => Math.Abs(one - other) < 1e-9);
        var outside =
            Assert.Throws<InputException>(() => (settings with { Index = new() { Base = Period.Year(1990) } }).Detailed(FactorCases.NewYorkFed("2016-06-29")));
        Assert.Contains("from 2000-01 to 2016-05", outside.Message);
    }

    private static double[] Changes(double[] levels) => [.. levels.Skip(1).Zip(levels, (now, before) => now - before)];

    private static ModelContext Indicators()
    {
        var rows = File.ReadLines(Path.Combine(Folders.Reference, "textbook", "coincident.csv")).Select(line => line.Split(',')).ToList();
        return new(Snapshots.Of([.. rows[0].Index().Skip(1).Select(one =>
            (one.Item, new TimeSeries(Period.Month(1959, 1), [.. rows.Skip(1).Select(row => double.Parse(row[one.Index]))])))]));
    }
}
