using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Settings;
using Almanac.Testing;
using CsCheck;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Regression;

public sealed class AwkwardDataTests
{
    private static readonly Tunable Tuned = Tunable.FromData(Auto.FromData);

    private static readonly PoolingSettings[] Poolings =
    [
        new(), new() { Method = PoolingMethod.Complete }, new() { Method = PoolingMethod.Complete, Only = ["y"] }, new() { Eta = Tuned },
        new() { Gamma = Tuned, Eta = 0.5 }, new() { LindleySmith = Tuned, Only = ["y"] }, new() { LindleySmith = 3 }, new() { Ridge = 3 },
        new() { Hierarchical = new() { Intercept = 0.1, Slopes = Tuned } }, new() { Method = PoolingMethod.Sur, Covariance = CovarianceForm.Shrunk },
        new() { Method = PoolingMethod.Gls, Covariance = CovarianceForm.Shrunk, Shrinkage = Tuned },
    ];

    private static readonly CoefficientSettings[] Changes =
        [new(), new(), new() { Drift = 0.05 }, new() { Discount = 0.7 }, new() { Drift = DriftRatio.FromData(DriftRatio.Choice.Ml), Only = ["intercept"] }];

    private static readonly Func<TimeSeries, TimeSeries>[] Damages =
    [
        series => series,
        series => series.Through(series.End - 2),
        series => series.Through(series.Start),
        series => series.Through(series.Start - 1),
        series => new(series.End - 4, series.Values[^5..]),
        series => series.With(series.End - 1, double.NaN),
        series => new(series.Start, [.. series.Values.ToArray().Select(_ => 2.0)]),
        series => new(series.Start, [.. series.Values.ToArray().Select(_ => 0.0)]),
        series => new(series.Start, [.. series.Values.ToArray().Select(value => 1e6 * (value + 50))]),
    ];

    [Fact]
    public void Every_unit_gets_a_proper_forecast_or_a_reason_whatever_the_settings() => Gen.Int.ForAll(200, seed =>
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var data = Simulate(seed, Pick(2, 4), Pick(6, 12, 25)).Change("y", "U0", Pick(Damages)).Change("x", Pick("U0", "U1"), Pick(Damages));
        var settings = Arx with
        {
            Pooling = Pick(Poolings),
            Coefficients = Pick(Changes),
            Steps = Pick(StepMethod.Auto, StepMethod.Direct),
            Trend = Pick(false, true),
            Clip = Pick<double?>(null, 2),
            Tuning = Pick<TuningSettings?>(null, null, new() { Per = ErrorScope.Unit, By = TuningCriterion.Likelihood }),
        };
        settings = settings.Check().Any() ? settings with { Tuning = null } : settings;
        settings = settings.Check().Any() ? settings with { Coefficients = new() } : settings;
        var result = settings.On(data, 3, detailed: true);

        Assert.Equal(data["y"].Units, result.Fits.Select(fit => fit.Unit));
        Assert.All(result.Fits, fit =>
            Assert.True(fit.Status is FitStatus.Skipped or FitStatus.Failed ? fit.Message is not null : result.Find("y", fit.Unit) is not null));
        Assert.Equal(settings.On(data, 3).Forecasts.SelectMany(path => path.Steps), result.Forecasts.SelectMany(path => path.Steps));
        double[] numbers =
        [
            .. result.Forecasts.SelectMany(path => path.Steps.SelectMany(step => new[] { step.Mean, step.Sd }).Concat(path.Correlation ?? [])),
            .. result.Parameters.SelectMany(parameter => new[] { parameter.Estimate, parameter.StdError ?? 0 }),
            .. result.Diagnostics.SelectMany(test => new[] { test.Statistic ?? 0, test.PValue ?? 0 }),
            .. result.Fits.Select(fit => fit.LogLikelihood ?? 0),
        ];
        Assert.True(numbers.All(double.IsFinite), $"{settings.Pooling} {settings.Coefficients}");
    });

    [Theory]
    [InlineData(Frequency.Weekly)]
    [InlineData(Frequency.Daily)]
    public void Weekly_and_daily_indicators_bridge_to_months(Frequency frequency)
    {
        var random = new Random(1);
        var first = Period.Month(2000, 1).FirstIn(frequency);
        var indicator = new TimeSeries(first, [.. Enumerable.Range(0, Period.Month(2004, 1).LastIn(frequency) - first + 1).Select(_ => random.NextDouble())]);
        double Mean(Period month) => indicator.Slice((month - 1).LastIn(frequency) + 1, month.LastIn(frequency)).Average();
        var target = new TimeSeries(Period.Month(2000, 2), [.. Enumerable.Range(1, 47).Select(month => 5 * Mean(Period.Month(2000, 1) + month))]);
        var snapshot = Snapshots.Of(
            new Dictionary<string, Panel> { ["raw"] = new(indicator), ["y"] = new(target) },
            new Dictionary<string, Series.Formulas.VariableSettings> { ["x"] = new() { Formula = "raw", Aggregation = Aggregation.Average } });
        ForecastPath Run(RegressionSettings settings) => settings.Run(new(snapshot) { Horizon = 2 }).Forecasts[0];
        var bridge = Run(new() { Target = "y", Bridge = Lags(("x", [0])) });

        Assert.Equal(5 * Mean(Period.Month(2004, 1)), bridge.Steps[0].Mean, 1e-9);
        Assert.Equal(2.5, bridge.Steps[1].Mean, 0.25);
        Assert.Equal(2, Run(new() { Target = "y", Midas = Lags(("x", [0, 1])) }).Steps.Count);
    }
}
