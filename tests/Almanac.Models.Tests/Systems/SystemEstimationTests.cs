using Almanac.Models.Results;
using Almanac.Models.Systems;
using Almanac.Models.Tests.Dynamics;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using static Almanac.Models.Tests.Dynamics.Samples;
using static Almanac.Models.Tests.Systems.Haavelmo;

namespace Almanac.Models.Tests.Systems;

public sealed class SystemEstimationTests
{
    private static readonly SystemSettings Klein = Of(
        ("consumption", Lags(("cprofits", [0, 1]), ("pwage + gwage", [0]))),
        ("invest", Lags(("cprofits", [0, 1]), ("stock", [1]))),
        ("pwage", Lags(("gnp", [0, 1]), ("time", [0])))) with
    {
        Identities = Identities(("gnp", "consumption + invest + gexpenditure"), ("cprofits", "gnp - taxes - pwage"), ("stock", "lag(stock) + invest")),
    };

    // The consumption equation of Klein's model I, as textbooks print it to three decimals.
    [Theory]
    [InlineData(SystemMethod.Ols, new[] { 16.237, 0.193, 0.090, 0.796 }, new[] { 1.303, 0.091, 0.091, 0.040 })]
    [InlineData(SystemMethod.TwoStage, new[] { 16.555, 0.017, 0.216, 0.810 }, new[] { 1.468, 0.131, 0.119, 0.045 })]
    [InlineData(SystemMethod.Liml, new[] { 17.148, -0.223, 0.396, 0.823 }, new[] { 2.045, 0.224, 0.193, 0.062 })]
    [InlineData(SystemMethod.Sur, new[] { 15.981, 0.230, 0.067, 0.796 }, new[] { 1.169, 0.077, 0.077, 0.035 })]
    [InlineData(SystemMethod.ThreeStage, new[] { 16.441, 0.125, 0.163, 0.790 }, new[] { 1.305, 0.108, 0.100, 0.038 })]
    public void Kleins_model_has_its_published_estimates(SystemMethod method, double[] estimates, double[] errors)
    {
        var result = (Klein with { Method = method }).Run(KleinData());

        Near(estimates, result.Parameters.Take(4).Select(row => row.Estimate), 6e-4);
        Near(errors, result.Parameters.Take(4).Select(row => row.StdError!.Value), 6e-4);
    }

    [Fact]
    public void Kleins_model_has_its_known_multiplier_and_cycle_and_forecasts_by_default()
    {
        var result = (Klein with { Checks = new() }).Run(KleinData());

        Assert.Equal(1.817, result.Parameter("reduced.gnp.gexpenditure[0]").Estimate, 1e-3);
        Assert.Equal(8.771, result.Diagnostics.Single(row => row is { Test: "overidentification", Subject: "consumption" }).Statistic!.Value, 1e-3);
        Assert.Contains("The exogenous time is deterministic.", result.Findings);
        Assert.Empty(result.Warnings);
        Assert.Equal(6, result.Forecasts.Count(path => path.Sds().All(sd => sd > 0)));
    }

    [Theory]
    [InlineData(SystemMethod.TwoStage, 0, 0)]
    [InlineData(SystemMethod.Melo, 0, 0)]
    [InlineData(SystemMethod.TwoStage, 0.6, 0)]
    [InlineData(SystemMethod.Liml, 0, -0.6)]
    [InlineData(SystemMethod.ThreeStage, 0.6, 0.4)]
    public void Estimates_scatter_round_the_truth_as_their_standard_errors_say(SystemMethod method, double ar, double ma)
    {
        var error = new ErrorProcess { Ar = ar == 0 ? 0 : 1, Ma = ma == 0 ? 0 : 1 };
        var settings = Model with { Method = method, Errors = new Dictionary<Formula, ErrorProcess> { ["c"] = error } };
        var layout = new SystemLayout(settings);
        var truth = new Dictionary<string,
        double>
        { ["c.y[0]"] = Alpha0, ["c.y[1]"] = Alpha1, ["r.c + x[0]"] = Mu, ["c.error.ar[1]"] = ar, ["c.error.ma[1]"] = ma };
        var scores = Enumerable.Range(0, 60).SelectMany(seed =>
        {
            var estimate = new SystemEstimator(settings, layout, [.. Simulate(seed, 500, ar, ma).Select(one => one.Values)], _ => true, 4).Estimate(default);
            Assert.True(estimate.HasConverged);
            return estimate.Rows("").Where(row => truth.ContainsKey(row.Name));
        }).GroupBy(row => row.Name, row => (row.Estimate - truth[row.Name]) / row.StdError!.Value).ToList();

        Assert.Equal(3 + error.Ar + error.Ma, scores.Count);
        Assert.All(scores, score => Assert.InRange(score.Average(), -0.5, 0.5));
        Assert.All(scores, score => Assert.InRange(Math.Sqrt(score.Average(value => value * value)), 0.7, 1.35));
    }

    [Fact]
    public void Least_squares_with_an_ar_error_minimises_the_quasi_differenced_squares()
    {
        var settings = Of(
            ("unemp", Lags(("infl", [0])))) with
        { Method = SystemMethod.Ols, Errors = new Dictionary<Formula, ErrorProcess> { ["unemp"] = new() { Ar = 1 } } };
        double[] best = [.. settings.Run(Macro()).Parameters.Take(3).Select(row => row.Estimate)], y = Us("unemp"), x = Us("infl");
        double Squares(double[] b) =>
            Enumerable.Range(1, y.Length - 1).Sum(t => Math.Pow(y[t] - b[0] - (b[1] * x[t]) - (b[2] * (y[t - 1] - b[0] - (b[1] * x[t - 1]))), 2));

        Assert.All(Enumerable.Range(0, 6), move =>
            Assert.True(Squares([.. best.Select((value, index) => index == move / 2 ? value + ((move % 2) - 0.5) / 1e3 : value)]) > Squares(best)));
    }

    [Fact]
    public void The_order_condition_names_the_equation()
    {
        var problem = Assert.Single(Of(("quantity", Lags(("price", [0]), ("income", [0]))), ("price", Lags(("quantity", [0])))).Check());

        Assert.Equal("equations.quantity", problem.Key);
        Assert.Contains("order condition", problem.Message);
    }

    // The first equation leaves out two terms, but both reach its two endogenous regressors only through the second of them.
    [Fact]
    public void The_rank_condition_names_the_equation()
    {
        var problem = Assert.Single(
            Of(("a", Lags(("b", [0]), ("c", [0]), ("w", [0]))), ("b", Lags(("c", [0]), ("w", [0]))), ("c", Lags(("x", [0]), ("z", [0])))).Check());

        Assert.Equal("equations.a", problem.Key);
        Assert.Contains("rank condition", problem.Message);
    }

    [Fact]
    public void Least_squares_may_estimate_a_recursive_system_with_a_warning()
    {
        var recursive = Of(("unemp", Lags(("infl", [0]))), ("tbilrate", Lags(("unemp", [0]), ("infl", [0])))) with { Method = SystemMethod.Ols };

        Assert.Empty(recursive.Check());
        Assert.Contains("'tbilrate' is not identified", Assert.Single(recursive.Run(Macro()).Warnings));
    }

    [Fact]
    public void Mistaken_systems_are_explained()
    {
        static string Problem(SystemSettings settings) => Assert.Single(settings.Check()).Message;

        Assert.Empty(Model.Check());
        Assert.Contains("'c * x' is not linear", Problem(Model with { Identities = Identities(("y", "c * x - r")) }));
        Assert.Contains("explained twice", Problem(Model with { Identities = Identities(("c", "y - x")) }));
        Assert.Contains("both sides", Problem(Of(("c", Lags(("diff(c)", [0]))))));
        Assert.Contains("do not determine", Problem(Model with { Identities = Identities(("y", "c + z"), ("z", "y - c")) }));
        Assert.Contains("not a variable of the system", Problem(Model with { Scenarios = Scenario("z", 1) }));
        Assert.Contains("not an exogenous", Problem(Model with { Paths = Path("y", 1) }));
        Assert.Contains("cannot be an instrument", Problem(Model with { Instruments = Lags(("y", [0, 1])) }));
    }

    [Fact]
    public void A_broken_identity_and_a_hidden_feedback_are_warned_of()
    {
        var series = Simulate(1, 80).ToDictionary(one => one.Name, one => new Panel(new TimeSeries(Start, one.Values)));
        var snapshot = Snapshots.Of(series, new Dictionary<string, VariableSettings> { ["before"] = new() { Formula = "lag(y)" } });
        var settings = Of(("c", Lags(("y", [0]), ("before", [0])))) with { Identities = Identities(("y", "c + x")) };

        Assert.Collection(
            settings.Run(new(snapshot) { Detailed = true }).Warnings,
            warning => Assert.Contains("the identity of y misses the data", warning),
            warning => Assert.Contains("before is treated as exogenous", warning));
    }

    [Fact]
    public void Too_few_or_collinear_data_give_a_reason()
    {
        Assert.Equal(FitStatus.Skipped, Model.Run(Quarterly(Simulate(1, 5))).Fits[0].Status);
        Assert.Contains(
            "in the equation of 'unemp': 'copy[0]' is collinear with 'infl[0]'",
            Of(("unemp", Lags(("infl", [0]), ("copy", [0])))).Run(Macro(("copy", Us("infl")))).Fits[0].Message);
    }

    private static ModelContext KleinData()
    {
        var rows = File.ReadLines(System.IO.Path.Combine(Folders.Reference, "textbook", "klein.csv")).Select(line => line.Split(',')).ToList();
        var series = rows[0].Index().ToDictionary(column => column.Item, column => rows.Skip(1).Select(row => double.Parse(row[column.Index])).ToArray());
        series["stock"] = [.. series["capital"].Zip(series["invest"], (capital, invest) => capital + invest)];
        return new(Snapshots.Of([.. series.Select(one => (one.Key, new TimeSeries(Period.Year(1920), one.Value)))])) { Horizon = 3, Detailed = true };
    }
}
