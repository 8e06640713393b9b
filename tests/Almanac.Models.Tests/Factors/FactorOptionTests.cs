using Almanac.Models.Factors;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using MathNet.Numerics.Statistics;

namespace Almanac.Models.Tests.Factors;

public sealed class FactorOptionTests
{
    private static readonly Period Last = FactorCases.Start + 149;
    private static readonly Dictionary<string, TimeSeries> Data = FactorCases.Simulate(5, 6, 150, [0.7], 0.3).WithQuarterly();

    [Theory]
    [InlineData(Aggregation.Growth, Frequency.Quarterly, new[] { 1.0, 2, 3, 2, 1 })]
    [InlineData(Aggregation.Sum, Frequency.Quarterly, new[] { 1.0, 1, 1 })]
    [InlineData(Aggregation.Average, Frequency.Quarterly, new[] { 1 / 3.0, 1 / 3.0, 1 / 3.0 })]
    [InlineData(Aggregation.Last, Frequency.Quarterly, new[] { 1.0 })]
    [InlineData(Aggregation.Sum, Frequency.Annual, new[] { 1.0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 })]
    [InlineData(Aggregation.Growth, Frequency.Annual, new[] { 1.0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1 })]
    public void Fitted_months_aggregate_to_what_was_published_and_follow_the_true_months(Aggregation aggregation, Frequency frequency, double[] weights)
    {
        var data = FactorCases.Simulate(7, 6, 240, [0.8]);
        data.Remove("s0", out var truth);
        double Aggregate(TimeSeries months, Period period) => weights.Select((weight, back) => weight * months[period.LastIn(Frequency.Monthly) - back]).Sum();
        var first = FactorCases.Start.FirstIn(frequency) + 1;
        var published = new TimeSeries(first, [.. Enumerable.Range(0, 18 * frequency.PeriodsPerYear()).Select(step => Aggregate(truth!, first + step))]);
        var variables = new Dictionary<string, VariableSettings> { ["gdp"] = new() { Formula = "slow", Aggregation = aggregation } };
        var settings = FactorCases.Plain with { Series = ["gdp", "s1", "s2", "s3", "s4", "s5"], Specific = new() };

        var fitted = settings.Detailed(data.With("slow", published).Context(variables)).Components.Single(component => component.Name == "fitted");

        Assert.All(published.Observations(), one => Assert.Equal(one.Value, Aggregate(new(fitted.Start, fitted.Smoothed), one.Period), 1e-8));
        Assert.InRange(Correlation.Pearson(fitted.Smoothed, truth!.Values.ToArray()), 0.85, 1);
    }

    [Fact]
    public void Weeks_count_for_the_month_in_which_they_end()
    {
        var weekly = FactorCases.Simulate(8, 4, 260, [0.8]).ToDictionary(one => one.Key, one => new TimeSeries(Period.Parse("2001-W01"), one.Value.Values));
        double[] Totals(TimeSeries weeks) =>
            [.. weeks.Observations().GroupBy(one => one.Period.LastIn(Frequency.Monthly)).Take(55).Select(month => month.Average(one => one.Value) * 52 / 12)];
        var variables = new Dictionary<string, VariableSettings> { ["gdp"] = new() { Formula = "s0", Aggregation = Aggregation.Sum } };
        var totals = Totals(weekly["s0"].Map((_, value) => value + 10));

        var fitted = (FactorCases.Plain with { Series = ["gdp", "s1", "s2", "s3"] })
            .Detailed(weekly.With("s0", new(Period.Month(2001, 1), totals)).Context(variables)).Components[^1];

        Assert.Equal(totals, Totals(new(fitted.Start, fitted.Smoothed)), (one, other) => Math.Abs(one - other) < 1e-8);
    }

    [Fact]
    public void An_outlier_counts_as_missing()
    {
        Dictionary<string, TimeSeries> With(double odd) => Data.With("s1", Data["s1"].Map((period, value) => period == Last - 3 ? odd : value));

        var result = (FactorCases.Plain with { Outliers = 10 }).Detailed(With(80).Context());

        Assert.Equal(FactorCases.Plain.Run(With(double.NaN).Context()).Forecast(), result.Forecast(), 1e-12);
        Assert.Equal(("s1", 1), result.Diagnostics.Where(row => row.Test == "outliers").Select(row => (row.Subject, row.Statistic)).Single());
    }

    [Fact]
    public void Excluded_periods_leave_the_estimates_alone_but_inform_the_forecast()
    {
        var range = new PeriodRange { From = Period.Year(2012) };
        Dictionary<string, TimeSeries> With(Func<double, double> change) =>
            Data.ToDictionary(one => one.Key, one => one.Value.Map((period, value) => range.Overlaps(period) ? change(value) : value));
        ModelResult Run(Func<double, double> change) => FactorCases.Plain.Run(With(change).Context() with { Sample = new(null, [range]) });

        var (calm, crisis, blank) = (Run(value => value), Run(value => value - 30), FactorCases.Plain.Run(With(_ => double.NaN).Context()));

        Assert.Equal(calm.Fits[0].LogLikelihood, crisis.Fits[0].LogLikelihood);
        Assert.Equal(blank.Fits[0].LogLikelihood!.Value, crisis.Fits[0].LogLikelihood!.Value, 1e-4);
        Assert.True(crisis.Forecast() < calm.Forecast() - 50);
    }

    [Fact]
    public void A_warm_start_reaches_the_same_maximum_sooner_although_series_come_and_go()
    {
        var earlier = Data.ToDictionary(one => one.Key, one => one.Value.Through(one.Value.End - 1));
        var (before, now) = (earlier.Where(one => one.Key != "s1").ToDictionary(), Data.Where(one => one.Key != "s2").ToDictionary().Context());
        var settings = FactorCases.Plain with { Starts = null };

        var (cold, warm) = (settings.Run(now).Fits[0], settings.Run(now with { WarmStart = settings.Run(before.Context()).State }).Fits[0]);

        Assert.Equal(cold.LogLikelihood!.Value, warm.LogLikelihood!.Value, 1e-4);
        Assert.True(4 * warm.Iterations < cold.Iterations);
    }

    [Fact]
    public void Between_refits_the_parameters_stay_and_new_data_count()
    {
        var earlier = FactorCases.Plain.Detailed(Data.With("s1", Data["s1"].Through(Last - 2)).Context());

        var later = FactorCases.Plain.Detailed(Data.Context() with { WarmStart = earlier.State, Reestimate = false });

        Assert.Equal(0, later.Fits[0].Iterations);
        Assert.Equal(earlier.Parameters.Select(one => one.Estimate), later.Parameters.Select(one => one.Estimate));
        Assert.NotEqual(earlier.Forecast(), later.Forecast(), 1e-3);
    }

    [Fact]
    public void Two_steps_come_close_to_the_maximum_in_one_pass()
    {
        var context = FactorCases.Simulate(9, 30, 200, [0.8, 0.5], 0.3).WithQuarterly().Context();
        var settings = FactorCases.Plain with { Factors = 2, Starts = null, StandardErrors = false };

        var (quick, full) = ((settings with { Method = FactorMethod.TwoStep }).Detailed(context), (settings with { Starts = 1 }).Detailed(context));

        Assert.Equal(1, quick.Fits[0].Iterations);
        Assert.InRange(full.Fits[0].LogLikelihood!.Value - quick.Fits[0].LogLikelihood!.Value, 0, 50);
        Assert.InRange(Correlation.Pearson(quick.Components[^1].Smoothed, full.Components[^1].Smoothed), 0.98, 1);
    }

    [Fact]
    public void More_starts_find_the_higher_of_two_maxima()
    {
        // One factor for two unrelated groups: the larger has the first component, the more persistent the higher likelihood.
        var (noisy, smooth) = (FactorCases.Simulate(1, 6, 200, [0.0]), FactorCases.Simulate(2, 4, 200, [0.95]));
        var context = noisy.Concat(smooth.Select(one => KeyValuePair.Create($"t{one.Key}", one.Value))).ToDictionary().Context();
        var settings = new FactorSettings { Series = ["data.*"] };

        Assert.True(settings.Run(context).Fits[0].LogLikelihood > (settings with { Starts = 1 }).Run(context).Fits[0].LogLikelihood + 10);
    }

    [Fact]
    public void Moving_averages_of_the_factor_and_of_an_own_term_are_recovered()
    {
        var random = new Random(3);
        double[] Arma(double root, double ma) =>
            FactorCases.Autoregression(random, 1001, root) is var pure ? [.. pure.Skip(1).Zip(pure, (now, before) => now + (ma * before))] : [];
        var factor = Arma(0.7, 0.5);
        var data = Enumerable.Range(0, 4).ToDictionary(i => $"s{i}", i =>
            new TimeSeries(FactorCases.Start, [.. Arma(i == 0 ? 0.5 : 0, i == 0 ? 0.4 : 0).Zip(factor, (own, common) => own + common)]));
        var own = new Dictionary<Formula, SpecificTerm> { ["s0"] = new() { Ar = 1, Ma = 1 } };

        var result = new FactorSettings { Series = ["data.*"], Ma = 1, SpecificFor = own, Standardize = false, Starts = 1 }.Detailed(data.Context());

        Assert.All(new[] { ("ar1.factor.factor", 0.7), ("ma1.factor.factor", 0.5), ("ar1.s0", 0.5), ("ma1.s0", 0.4), ("loading.s2.factor", 1),
            ("variance.s0", 1) }, truth =>
        {
            Assert.InRange(result.Parameter(truth.Item1).StdError!.Value, 0.01, 0.12);
            Assert.Equal(truth.Item2, result.Parameter(truth.Item1).Estimate, 3 * result.Parameter(truth.Item1).StdError!.Value);
        });
    }

    [Fact]
    public void A_trend_with_drift_carries_a_series_that_starts_late()
    {
        var random = new Random(1);
        var trend = FactorCases.Autoregression(random, 300, 1);
        var full = Enumerable.Range(0, 4)
            .ToDictionary(i => $"s{i}", _ => new TimeSeries(FactorCases.Start, [.. trend.Select((level, t) => level + (0.5 * t) + random.NextDouble())]));
        var settings = new FactorSettings { Series = ["data.*"], Target = ["s0"], Trends = 1, Factors = 0, Drift = true, Standardize = false };

        var whole = settings.Run(full.Context() with { Horizon = 12 });
        var late = settings.Detailed(full.With("s0", full["s0"].Map((period, value) => period < FactorCases.Start + 200 ? double.NaN : value))
            .Context() with
        { Horizon = 12 });

        Assert.Equal(1 / 12.0, late.Parameter("variance.s0").Estimate, 0.03);
        Assert.Equal(whole.Forecast(11), late.Forecast(11), 0.2);
        Assert.Equal(((trend[^1] - trend[0]) / 299) + 0.5, (late.Forecast(11) - late.Forecast()) / 11, 0.01);
    }

    [Fact]
    public void Either_identification_holds_and_gives_the_same_fit()
    {
        var context = FactorCases.Simulate(9, 6, 200, [0.8, 0.5]).Context();
        var settings = new FactorSettings { Series = ["data.*"], Factors = 2, Starts = 1 };

        var (triangular, orthonormal) = (settings.Detailed(context), (settings with { Identification = FactorIdentification.Orthonormal }).Detailed(context));
        double Product(int one, int other) =>
            Enumerable.Range(0, 6)
                .Sum(i => orthonormal.Parameter($"loading.s{i}.factor{one}").Estimate * orthonormal.Parameter($"loading.s{i}.factor{other}").Estimate);

        Assert.Equal(new Parameter(Panel.NoUnit, "loading.s0.factor2", 0), triangular.Parameter("loading.s0.factor2"));
        Assert.True(triangular.Parameter("loading.s0.factor1").Estimate > 0 && triangular.Parameter("loading.s1.factor2").Estimate > 0);
        Assert.Equal([1, 0, 1], [Product(1, 1), Product(1, 2), Product(2, 2)], (double one, double other) => Math.Abs(one - other) < 1e-10);
        Assert.True(orthonormal.Parameter("shock_variance.factor1").Estimate > orthonormal.Parameter("shock_variance.factor2").Estimate);
        Assert.Equal(triangular.Parameter("variance.s3").StdError!.Value, orthonormal.Parameter("variance.s3").StdError!.Value, 1e-8);
        Assert.All(orthonormal.Parameters.Where(one => one.Name.StartsWith("loading", StringComparison.Ordinal)), one =>
            Assert.InRange(one.StdError!.Value, 1e-3, 0.2));
        Assert.Equal(triangular.Forecast(), orthonormal.Forecast());
    }

    [Fact]
    public void A_scenario_is_the_forecast_had_its_values_been_published()
    {
        var path = new Dictionary<Formula,
            ScenarioPath>
        { ["s1"] = ScenarioPath.Following([-4, -5]), ["s2"] = ScenarioPath.Dated(new Dictionary<Period, double> { [Last + 9] = 7 }) };
        var settings = FactorCases.Plain with
        {
            Target = ["gdp", "s1"],
            Scenarios = new Dictionary<string, IReadOnlyDictionary<Formula,
            ScenarioPath>>
            { ["slump"] = path }
        };
        var published = Data.With("s1", new(FactorCases.Start, [.. Data["s1"].Values, -4, -5]))
            .With("s2", new(FactorCases.Start, [.. Data["s2"].Values, .. Enumerable.Repeat(double.NaN, 8), 7]));

        var result = settings.Detailed(Data.Context());
        var expected = settings.Run(published.Context() with { WarmStart = result.State, Reestimate = false }).Forecasts[0].Steps[1];

        Assert.Equal(expected.Mean, result.Scenarios[0].Path.Steps[1].Mean, 1e-9);
        Assert.Equal(expected.Sd, result.Scenarios[0].Path.Steps[1].Sd, 1e-9);
        Assert.True(expected.Mean < result.Forecast(1) - 1);
        Assert.Equal(-5, result.Scenarios[1].Path.Steps[1].Mean, 1e-9);
        Assert.Equal(0, result.Scenarios[1].Path.Steps[1].Sd);
    }

    [Fact]
    public void Cancellation_stops_the_search() =>
        Assert.Throws<OperationCanceledException>(() => FactorCases.Plain.Run(Data.Context() with { Cancellation = new(canceled: true) }));
}
