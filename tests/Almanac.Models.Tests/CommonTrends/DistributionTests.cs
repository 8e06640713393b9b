using Almanac.Models.CommonTrends;
using Almanac.Models.Results;
using Almanac.Models.Tests.StateSpaceForm;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;
using MathNet.Numerics.Statistics;
using static Almanac.Models.Tests.StateSpaceForm.Shorthands;

namespace Almanac.Models.Tests.CommonTrends;

public sealed class DistributionTests
{
    private const int Months = 240;
    private static readonly Period January = Period.Month(2000, 1);
    private static readonly double[] Trend = Simulate(new(1), Months, 1, 1, drift: 0.2);
    private static readonly double[] Indicator = Trend.Plus(Simulate(new(2), Months, 0, 0.3));
    private static readonly double[] Truth = Simulate(new(3), Months, 0, 0.3).Plus(Trend, 1.5);
    private static readonly CommonTrendsSettings Model = new() { Series = ["indicator", "output"], Order = 0, Starts = 1 };

    [Theory]
    [InlineData(Aggregation.Sum)]
    [InlineData(Aggregation.Average)]
    [InlineData(Aggregation.Last)]
    public void The_months_add_up_to_the_quarters_and_come_as_close_to_the_truth_as_their_errors_say(Aggregation aggregation)
    {
        var quarters = Aggregate(Truth, aggregation);

        var result = Run(Model, aggregation, ("y", new(Period.Quarter(2000, 1), quarters)));

        var fitted = result.Component("fitted", "output");
        Assert.Equal((FitStatus.Converged, January, Period.Quarter(2020, 1)), (result.Fits[0].Status, fitted.Start, result.Forecasts[1].First));
        Assert.All(Aggregate(fitted.Smoothed, aggregation).Zip(quarters), pair => Assert.Equal(pair.Second, pair.First, 1e-8));
        var error = fitted.Smoothed.Plus(Truth, -1).RootMeanSquare();
        Assert.InRange(error / Truth.Select((value, month) => value - Truth[(month / 3 * 3) + 1]).RootMeanSquare(), 0, 0.55);
        Assert.InRange(error / fitted.Sd.RootMeanSquare(), 0.6, 1.6);
    }

    [Fact]
    public void A_series_may_turn_from_quarterly_to_monthly_in_one_column_or_two()
    {
        var quarters = Aggregate(Truth, Aggregation.Sum);
        double[] mixed = [.. Truth.Select((value, month) => month >= 120 ? value : month % 3 == 2 ? quarters[month / 3] : double.NaN)];
        var twoColumns = Model with { AlsoObserved = new Dictionary<Formula, IReadOnlyList<Formula>> { ["output"] = ["earlier"] } };

        var one = Run(Model, Aggregation.Sum, ("y", new(January, mixed)));

        // Rounded quarters that overlap the months would contradict them.
        double[] overlapping = [.. quarters.Select((value, quarter) => quarter < 40 ? value : Math.Round(value))];
        var two = Run(twoColumns, Aggregation.Sum, ("y", new(January + 120, Truth.AsSpan(120))), ("q", new(Period.Quarter(2000, 1), overlapping)));

        Assert.Contains("output is read as quarterly from 2000Q1 to 2009Q4", one.Warnings[0]);
        Assert.Equal(one.Fits[0].LogLikelihood!.Value, two.Fits[0].LogLikelihood!.Value, 1e-6);
        Assert.Equal((Months + 40 + 120, January + Months), (two.Fits[0].Observations, two.Forecasts[1].First));
        var fitted = one.Component("fitted", "output");
        Assert.Equal(Truth[120..], fitted.Smoothed[120..]);
        Assert.All(Aggregate(fitted.Smoothed, Aggregation.Sum).Zip(quarters), pair => Assert.Equal(pair.Second, pair.First, 1e-8));
    }

    [Fact]
    public void The_third_month_of_a_quarter_moves_its_nowcast()
    {
        double Nowcast(double surprise) => Run(
            Model,
            Aggregation.Average,
            ("y", new(Period.Quarter(2000, 1), Aggregate(Truth, Aggregation.Average).AsSpan(..^1))),
            ("indicator", new(January, [.. Indicator[..^1], Indicator[^1] + surprise]))).Forecasts[1].Steps[0].Mean;

        Assert.InRange(Nowcast(1) - Nowcast(0), 0.3, 0.7);
    }

    [Fact]
    public void The_prior_holds_the_quarterly_series_by_default_and_all_series_if_asked()
    {
        ModelResult With(double? shrinkage) => Run(
            Model with { Order = 1, Shrinkage = shrinkage }, Aggregation.Average, ("y", new(Period.Quarter(2000, 1), Aggregate(Truth, Aggregation.Average))));

        var (plain, standard, tight) = (With(0), With(null), With(1e6));

        Assert.Equal(0.5, tight.Parameter("ar1.indicator.indicator").Estimate, 1e-3);
        Assert.Equal(0, tight.Parameter("ar1.output.indicator").Estimate, 1e-3);
        Assert.InRange(standard.Fits[0].LogLikelihood!.Value, tight.Fits[0].LogLikelihood!.Value + 0.01, plain.Fits[0].LogLikelihood!.Value - 0.01);
    }

    [Fact]
    public void A_level_with_the_default_aggregation_gets_a_warning() => Assert.Contains(
        "quarterly values of output are read as growth rates",
        Run(Model, Aggregation.Growth, ("y", new(Period.Quarter(2000, 1), Aggregate(Truth, Aggregation.Sum)))).Warnings[0]);

    private static double[] Aggregate(double[] months, Aggregation aggregation) =>
        [.. months.Chunk(3).Select(quarter =>
            aggregation switch { Aggregation.Sum => quarter.Sum(), Aggregation.Average => quarter.Average(), _ => quarter[2] })];

    private static ModelResult Run(CommonTrendsSettings settings, Aggregation aggregation, params (string Name, TimeSeries Values)[] series)
    {
        var panels = series.ToDictionary(one => one.Name, one => new Panel(one.Values));
        panels.TryAdd("indicator", new(new(January, Indicator)));
        var variables = new Dictionary<string, VariableSettings>
        {
            ["output"] = new() { Formula = "y", Aggregation = aggregation },
            ["earlier"] = new() { Formula = "q", Aggregation = aggregation },
        };
        return settings.Run(new(Snapshots.Of(panels, variables)) { Detailed = true });
    }
}
