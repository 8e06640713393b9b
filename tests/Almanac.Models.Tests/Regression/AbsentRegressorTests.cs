using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Series;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Regression;

public sealed class AbsentRegressorTests
{
    private static readonly Dictionary<string, Panel> Whole = Simulate(seed: 3, units: 1), Lacking = new(Whole) { ["x"] = Panel.Empty };
    private static readonly RegressionSettings Tolerant = Arx with { Needs = [] };

    [Fact]
    public void The_model_goes_on_without_a_regressor_that_it_does_not_need()
    {
        var result = Tolerant.On(Lacking);

        Close((Arx with { Regressors = Lags(("y", [1])) }).On(Whole).Means(), result.Means());
        Assert.Equal(["'x' has no values, and is left out"], result.Warnings);
        Close(Arx.On(Whole).Means(), Tolerant.On(Whole).Means());
    }

    [Fact]
    public void It_is_skipped_without_a_needed_regressor_or_without_any() => Assert.All(
        [Arx, Arx with { Needs = ["x"] }, Tolerant with { Regressors = Lags(("x", [1])) }],
        settings => Assert.Throws<MissingDataException>(() => settings.On(Lacking)));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_regressor_that_goes_or_comes_counts_as_reestimation(bool goes)
    {
        ModelContext before = At(goes ? Whole : Lacking), now = At(goes ? Lacking : Whole);
        ModelResult earlier = Tolerant.Run(before), later = Tolerant.Run(now);

        var item = Assert.Single(((IExplainsNews)Tolerant).Explain(before, earlier, now, later, new Dictionary<ModelName, IReadOnlyList<NewsItem>>()));
        Assert.Equal(NewsKind.Reestimation, item.Kind);
        Assert.Equal(later.Means()[0] - earlier.Means()[0], item.Impact, 1e-12);
    }

    [Fact]
    public void Only_a_regressor_can_be_needed() => Assert.Contains("'z' is not under", Assert.Single((Arx with { Needs = ["z"] }).Check()).Message);
}
