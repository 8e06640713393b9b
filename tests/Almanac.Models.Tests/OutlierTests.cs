using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Models.VectorAutoregression;
using Almanac.Series;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests;

/// <summary>Screening must give what a user gets by deleting the wild values by hand.</summary>
public sealed class OutlierTests
{
    private static readonly Dictionary<string, Panel> Data = Simulate(seed: 7, units: 1, periods: 60);
    private static readonly Period Middle = Start + 30, Last = Start + 59;
    private static readonly VarSettings Var = new() { Series = ["y", "x"], Order = VarOrder.Of(2), Checks = CheckSettings.Switch(false) };

    [Fact]
    public void The_usual_range_is_round_the_median()
    {
        Assert.Equal(new(-1, 7), UsualRange.Of([100, 1, 2, 3, 4], 2));
        Assert.Equal(UsualRange.Unbounded, UsualRange.Of([0, 0, 0, 0, 1], 2));
    }

    [Theory]
    [InlineData("y")]
    [InlineData("x")]
    public void A_regression_leaves_out_the_periods_that_an_outlier_touches(string name)
    {
        var (screened, deleted) = ((Arx with { Outliers = 10 }).On(With(name, Middle, 500)), Arx.On(With(name, Middle, double.NaN)));

        Close([.. deleted.Means(), .. deleted.Sds()], [.. screened.Means(), .. screened.Sds()]);
        Assert.NotEqual(deleted.Means()[0], Arx.On(With(name, Middle, 500)).Means()[0], 0.05);
    }

    [Fact]
    public void A_regression_still_forecasts_from_an_outlier()
    {
        var wild = With("x", Last, 500);
        Close(Arx.On(wild).Means(), (Arx with { Outliers = 10 }).On(wild).Means());
    }

    [Fact]
    public void A_var_treats_an_outlier_as_missing()
    {
        var (screened, deleted) = ((Var with { Outliers = 10 }).On(With("y", Middle, 500)), Var.On(With("y", Middle, double.NaN)));

        Close([.. deleted.Means(), .. deleted.Sds()], [.. screened.Means(), .. screened.Sds()]);
        Assert.NotEqual(deleted.Sds()[0], Var.On(With("y", Middle, 500)).Sds()[0], 1.0);
    }

    [Fact]
    public void A_var_forecasts_from_after_a_newest_value_that_is_an_outlier()
    {
        ForecastPath screened = (Var with { Outliers = 10 }).On(With("y", Last, 500)).Forecasts[0], deleted = Var.On(With("y", Last, double.NaN), horizon: 2).Forecasts[0];

        Assert.Equal(Last + 1, screened.First);
        Close([deleted.At(Last + 1)!.Mean, deleted.At(Last + 1)!.Sd], [screened.Steps[0].Mean, screened.Steps[0].Sd]);
    }

    [Fact]
    public void A_var_of_levels_refuses_screening() => Assert.Contains("usual range", Assert.Single((Var with { Outliers = 10, Differences = 1 }).Check()).Message);

    private static Dictionary<string, Panel> With(string name, Period period, double value) => Data.Change(name, "U0", series => series.With(period, value));
}
