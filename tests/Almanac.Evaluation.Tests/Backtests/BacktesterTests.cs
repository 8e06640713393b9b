using System.Collections.Concurrent;
using Almanac.Evaluation.Backtests;
using Almanac.Models;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Tests.Backtests;

public class BacktesterTests
{
    private static readonly Period First = Period.Month(2018, 1);

    // Vintage n appears at the end of month n + 1 and holds the values 0 to n.
    private static BacktestPlan Plan(int vintages, params (string Name, ModelSettings Settings)[] models)
    {
        var history = new MemoryHistory(Enumerable.Range(0, vintages).ToDictionary(
            last => (First + last + 1).End,
            IReadOnlyDictionary<string, Panel> (last) => new Dictionary<string, Panel> { ["x"] = new(new TimeSeries(First, [.. Enumerable.Range(0, last + 1).Select(value => (double)value)])) }));
        return new BacktestPlan
        {
            Timeline = new Timeline([new Source("s", history)]),
            Models = new OrderedDictionary<string, ModelSettings>(models.Select(model => KeyValuePair.Create(model.Name, model.Settings))),
            Origins = history.Vintages,
            Origin = history.Vintages[^1],
            AsOf = history.Vintages[^1],
            Since = history.Vintages[^2],
        };
    }

    private static BacktestResult Run(BacktestPlan plan) => new Backtester(plan, null, 2, TestContext.Current.CancellationToken).Run();

    private static double[] Means(BacktestResult results, string model) => [.. results.Past.Where(run => run.Model == model).Select(run => run.Result.Forecasts[0].Steps[0].Mean)];

    [Fact]
    public void A_failing_model_costs_only_its_own_results()
    {
        var results = Run(Plan(3, ("throws", new Probe(Probed.Throw)), ("nan", new Probe(Probed.NaN)), ("sound", new Probe(Probed.ChainLength))));
        Assert.Equal([FitStatus.Failed, FitStatus.Failed, FitStatus.Converged], results.Current.Select(run => run.Result.Fits.Single().Status));
        Assert.Equal([0, 0, 1], results.Current.Select(run => run.Result.Forecasts.Count));
        Assert.Contains("singular", results.Current[0].Result.Fits[0].Message);
    }

    [Fact]
    public void Warm_starts_follow_the_calendar_year() =>
        Assert.Equal([1.0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 1, 2], Means(Run(Plan(13, ("m", new Probe(Probed.ChainLength)))), "m"));

    [Fact]
    public void Refits_happen_at_the_first_origin_of_each_interval() =>
        Assert.Equal([1.0, 0, 1, 0, 0, 1], Means(Run(Plan(6, ("m", new Probe(Probed.Reestimates)))), "m"));

    [Fact]
    public void The_record_holds_only_forecasts_whose_outturn_was_out()
    {
        // Of the two steps forecast at each origin, the first is published one origin later and the second two.
        var plan = Plan(4, ("reader", new Probe(Probed.RecordLength) { Of = "m" }), ("m", new Probe(Probed.ChainLength))) with { Horizon = 2 };
        Assert.Equal([0.0, 1, 3, 5], Means(Run(plan), "reader"));
    }

    [Fact]
    public void A_new_vintage_costs_one_fit_a_model_and_a_new_setting_only_that_models_fits()
    {
        var cache = new MemoryCache();
        int Estimated(int vintages, int horizon)
        {
            var plan = Plan(vintages, ("m", new Probe(Probed.ChainLength)), ("reader", new Probe(Probed.RecordLength) { Of = "m", Horizon = horizon }));
            var backtester = new Backtester(plan, cache, 2, TestContext.Current.CancellationToken);
            Assert.Equal(Means(Run(plan), "reader"), Means(backtester.Run(), "reader"));
            return backtester.Estimated;
        }

        Assert.Equal([40, 0, 2, 21], [Estimated(20, 1), Estimated(20, 1), Estimated(21, 1), Estimated(21, 2)]);
    }

    [Fact]
    public void One_name_for_two_quantities_is_refused()
    {
        var plan = Plan(2, ("a", new Probe(Probed.NaN) { Target = "diff(x)" }), ("b", new Probe(Probed.NaN) { Target = "pct(x)" }));
        Assert.Contains("both would be called 'x'", Assert.Throws<InputException>(() => Run(plan)).Message);
    }

    [Theory]
    [InlineData("Year", "2018-12-31")]
    [InlineData("Quarter", "2018-09-30 2018-12-31")]
    [InlineData("Vintage", "2018-10-05")]
    public void Origins_are_the_ends_of_periods_inside_the_range(string step, string expected)
    {
        var settings = new BacktestSettings { From = Period.Parse("2018-07-01"), To = Period.Year(2030), Every = Enum.Parse<OriginStep>(step) };
        var origins = settings.Origins([new(2018, 1, 1), new(2018, 10, 5)], new DateOnly(2019, 3, 30), () => Frequency.Daily);
        Assert.Equal(expected, string.Join(' ', origins.Select(origin => $"{origin:O}")));
    }

    private enum Probed
    {
        Throw,
        NaN,
        ChainLength,
        Reestimates,
        RecordLength,
    }

    /// <summary>Forecasts a fact about the context that it was given.</summary>
    private sealed record Probe(Probed Fact) : ModelSettings
    {
        public Formula Target { get; init; } = "x";

        public ModelName? Of { get; init; }

        internal override IEnumerable<Formula> Targets => [Target];

        internal override bool ReadsRecord => Of is not null;

        internal override RefitInterval? WarmStarts => Of is null ? RefitInterval.Quarter : null;

        internal override ModelResult Run(ModelContext context)
        {
            var length = 1 + (context.WarmStart?["length"][0] ?? 0);
            var value = Fact switch
            {
                Probed.Throw => throw new InvalidOperationException("singular"),
                Probed.NaN => double.NaN,
                Probed.ChainLength => length,
                Probed.Reestimates => context.Reestimate ? 1 : 0,
                _ => context.Record[Of!.Value].Count,
            };
            var next = context.Snapshot.Get(Target).Panel[Panel.NoUnit].End + 1;
            return new ModelResult
            {
                Forecasts = [new ForecastPath("x", Panel.NoUnit, next, [.. Enumerable.Repeat(Predictive.Normal(value, 1), context.Horizon)])],
                Fits = [new Fit(Panel.NoUnit, FitStatus.Converged)],
                State = new Dictionary<string, double[]> { ["length"] = [length] },
            };
        }
    }

    private sealed class MemoryCache : IFitCache
    {
        private readonly ConcurrentDictionary<string, object> values = new();

        public bool Has(string key) => values.ContainsKey(key);

        public T? Load<T>(string key)
            where T : class => values.GetValueOrDefault(key) as T;

        public void Store<T>(string key, T value)
            where T : class => values[key] = value;
    }
}
