using Almanac.Models.Components;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Testing;
using static Almanac.Models.Tests.StateSpaceForm.Shorthands;

namespace Almanac.Models.Tests.StateSpaceForm;

public sealed class SystemRunTests
{
    private static readonly Period First = Period.Quarter(1990, 1);
    private static readonly ComponentsSettings LocalLevel = new() { Target = "y", Trend = TrendKind.Level };
    private static readonly double[] Values = Simulate(new(1), 80, 1, 1).Plus(Simulate(new(2), 80, 0, 1));

    [Fact]
    public void Short_and_constant_units_are_skipped_and_the_rest_run()
    {
        var units = new Dictionary<string, TimeSeries> { ["A"] = new(First, Values), ["B"] = new(First, [1, 4, 2, 3]), ["C"] = new(First, new double[30]) };

        var result = LocalLevel.Run(new(Snapshots.Of(new Dictionary<string, Panel> { ["y"] = new(Frequency.Quarterly, units) })) { Horizon = 3 });

        Assert.Equal([FitStatus.Converged, FitStatus.Skipped, FitStatus.Skipped], result.Fits.Select(fit => fit.Status));
        Assert.Equal("4 observations are too few; the model needs 7", result.Fits[1].Message);
        Assert.Equal(LocalLevel.Run(On(Values)).Forecasts[0].Steps, Assert.Single(result.Forecasts).Steps);
    }

    [Fact]
    public void Details_never_change_a_forecast() =>
        Assert.Equal(LocalLevel.Run(On(Values) with { Detailed = false }).Forecasts[0].Steps, LocalLevel.Run(On(Values)).Forecasts[0].Steps);

    [Fact]
    public void Values_before_the_sample_are_not_used() => Assert.Equal(
        LocalLevel.Run(On([.. Values.Select((value, period) => period < 20 ? double.NaN : value)])).Forecasts[0].Steps,
        LocalLevel.Run(On(Values) with { Sample = new((First + 20).Start, []) }).Forecasts[0].Steps);

    [Fact]
    public void An_excluded_period_moves_the_forecast_but_not_the_estimates()
    {
        var sample = new EstimationSample(null, [PeriodRange.Only(First + 78)]);
        var calm = LocalLevel.Run(On(Values) with { Sample = sample });

        var shocked = LocalLevel.Run(On([.. Values.Select((value, period) => period == 78 ? value + 100 : value)]) with { Sample = sample });

        Assert.Equal(calm.Parameters, shocked.Parameters);
        Assert.Equal(79, shocked.Fits[0].Observations);
        Assert.InRange(shocked.Forecasts[0].Steps[0].Mean - calm.Forecasts[0].Steps[0].Mean, 5, 50);
    }

    [Fact]
    public void Between_refits_the_earlier_parameters_are_applied_to_the_newer_data()
    {
        var settings = LocalLevel with { Refit = RefitInterval.Year };
        var earlier = settings.Run(On(Values[..70]));

        var later = settings.Run(On(Values) with { WarmStart = earlier.State, Reestimate = false });

        Assert.Equal(earlier.Parameter("sd_level").Estimate, later.Parameter("sd_level").Estimate);
        Assert.Equal((0, First + 80), (later.Fits[0].Iterations, later.Forecasts[0].First));
        Assert.NotEqual(earlier.Parameter("sd_level").Estimate, settings.Run(On(Values) with { WarmStart = earlier.State }).Parameter("sd_level").Estimate);
    }

    [Fact]
    public void A_cancelled_run_stops() =>
        Assert.Throws<OperationCanceledException>(() => LocalLevel.Run(On(Values) with { Cancellation = new(canceled: true) }));

    private static ModelContext On(double[] values) => new(Snapshots.Of(("y", new(First, values)))) { Horizon = 3, Detailed = true };
}
