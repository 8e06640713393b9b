using Almanac.Models.Combinations;
using Almanac.Models.Distributions;
using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Models.Tests.Regression;
using Almanac.Series;
using MathNet.Numerics.LinearAlgebra;
using static Almanac.Models.Tests.Regression.Cases;

namespace Almanac.Models.Tests.Combinations;

public sealed class CombinationTests
{
    private static readonly double[] Actual = [1, 3, 2, 5, 4, 2, 6, 3];
    private static readonly double[] A = [1.5, 2, 2.5, 4, 4, 3, 5, 3.5];
    private static readonly double[] B = [0, 4, 1, 3, 6, 2, 4, 5];
    private static readonly CombinationSettings Both = new() { Of = ["a", "b"] };

    private static readonly ModelContext Context = At(Simulate(1)).Given(("a", Forecast(2)), ("b", Forecast(6)), ("c", Forecast(7))) with
    {
        Record = new Dictionary<ModelName, IReadOnlyList<PastForecast>> { ["a"] = Past(A), ["b"] = Past(B), ["c"] = Past(Actual) },
    };

    [Fact]
    public void Equal_weights_give_the_mixture()
    {
        var step = Both.Run(Context).Forecasts[0].Steps[0];

        Close([4, Math.Sqrt(4 + 4), 0.5], [step.Mean, step.Sd, step.Cdf(4)]);
        Close([0.75, 0.25], Weights(Both with { Prior = new Dictionary<string, double> { ["a"] = 3 } }));
    }

    // The members' sums of squared errors are 4.75 and 19, and each density has variance 4.
    [Fact]
    public void Weights_follow_the_record()
    {
        var odds = Math.Exp((19 - 4.75) / 8);

        Close([0.8, 0.2], Weights(Both with { Rule = CombinationRule.InverseMse }));
        Close([odds / (1 + odds), 1 / (1 + odds)], Weights(Both with { Rule = CombinationRule.PosteriorOdds }));
        Close([1, 0], Weights(Both with { Rule = CombinationRule.MostProbable }));
        Close([4 / 4.25, 0.25 / 4.25], Weights(Both with { Rule = CombinationRule.InverseMse, Discount = 0.01 }), 0.003);
    }

    [Fact]
    public void Least_loss_may_prefer_the_member_nearest_a_probable_benchmark()
    {
        var settings = Both with { Rule = CombinationRule.LeastLoss };

        Close([1, 0], Weights(settings));
        Close([0, 1], Weights(settings with { Benchmark = "c" }));
        Close(Weights(Both with { Rule = CombinationRule.PosteriorOdds }),
            Weights(settings with { Benchmark = "c", Prior = new Dictionary<string, double> { ["c"] = 1e-3 } }));
    }

    [Fact]
    public void The_three_regressions_are_least_squares()
    {
        Vector<double> y = Vector<double>.Build.Dense(Actual), a = Vector<double>.Build.Dense(A), b = Vector<double>.Build.Dense(B);
        var free = new DenseUnit(Matrix<double>.Build.DenseOfColumnVectors(a, b, (0 * a) + 1), y, Vector<double>.Build.Dense([2, 6, 1]), []);
        var share = (y - b) * (a - b) / ((a - b) * (a - b));
        var result = (Both with { Rule = CombinationRule.Regression }).Run(Context);

        Close(free.Coefficients, result.Weights.Select(weight => weight.Value));
        Close([free.Next * free.Coefficients, free.Sd(free.Next)], [result.Means()[0], result.Sds()[0]]);
        Close(Matrix<double>.Build.DenseOfColumnVectors(a, b).QR().Solve(y), Weights(Both with { Rule = CombinationRule.RegressionNoIntercept }));
        Close([share, 1 - share], Weights(Both with { Rule = CombinationRule.RegressionSumToOne }));
    }

    [Fact]
    public void Only_forecasts_that_are_alike_and_that_all_members_made_count()
    {
        var settings = Both with { Rule = CombinationRule.InverseMse };
        ModelContext With(Func<PastForecast, PastForecast> change) =>
            Context with
            {
                Record = Context.Record.ToDictionary(member => member.Key, IReadOnlyList<PastForecast> (member) =>
                [.. member.Value.Select(change)])
            };
        var shortened = Context with { Record = new Dictionary<ModelName, IReadOnlyList<PastForecast>> { ["a"] = Past(A), ["b"] = Past(B)[..2] } };

        Close([2 / 3.25, 1.25 / 3.25], Weights(settings, shortened));
        Close([0.5, 0.5], Weights(settings, With(past => past with { Horizon = 2 })));
        Close([0.8, 0.2], Weights(settings with { Match = RecordMatch.MonthsAhead }, With(past => past with { Horizon = 2 })));
        Close([0.5, 0.5], Weights(settings, With(past => past with { Unit = "U1" })));
        Close([0.8, 0.2], Weights(settings with { Per = ErrorScope.All }, With(past => past with { Unit = "U1" })));
        Assert.Contains("too short", Assert.Single((Both with { Rule = CombinationRule.Regression }).Run(shortened).Warnings));
    }

    [Fact]
    public void A_member_without_a_density_still_earns_odds()
    {
        var points = Past(A).ConvertAll(past => past with { Density = new PointPredictive(past.Density.Mean) });
        var context = Context with { Record = new Dictionary<ModelName, IReadOnlyList<PastForecast>> { ["a"] = points, ["b"] = Past(B) } };

        Assert.InRange(Weights(Both with { Rule = CombinationRule.PosteriorOdds }, context)[0], 0.99, 0.9999);
    }

    [Fact]
    public void It_goes_on_without_a_failed_member_and_refuses_members_that_share_no_target()
    {
        var result = Both.Run(Context.Given(("a", new() { Fits = [Fit.Failed("U0", "broken")] }), ("b", Forecast(6))));
        var other = new ModelResult { Forecasts = [Forecast(1).Forecasts[0] with { Variable = "x" }] };

        Assert.Equal([6], result.Means());
        Assert.Contains("goes on without it", Assert.Single(result.Warnings));
        Assert.Throws<MissingDataException>(() => Both.Run(Context.Given(("a", new()), ("b", new()))));
        Assert.Throws<InputException>(() => Both.Run(Context.Given(("a", other), ("b", Forecast(6)))));
    }

    [Fact]
    public void News_is_the_members_news_at_the_earlier_weights()
    {
        var now = Context.Given(("a", Forecast(4)), ("b", Forecast(7)), ("c", Forecast(10)));
        NewsItem Release(double weight, double expected) =>
            new("y", "U0", Start + 30, NewsKind.Release, weight * (3 - expected))
            {
                Series = "x",
                SeriesPeriod = Start + 29,
                Actual = 3,
                Expected = expected,
                Weight = weight
            };
        var settings = Both with { Of = ["a", "b", "c"] };
        var news = ((IExplainsNews)settings).Explain(
            Context, settings.Run(Context), now, settings.Run(now), new Dictionary<ModelName,
                IReadOnlyList<NewsItem>>
            { ["a"] = [Release(1, 1)], ["b"] = [Release(2, 2.5)] });

        Assert.Equal(["x", "c", null], news.Select(item => item.Series));
        Close([1, 1, 0], news.Select(item => item.Impact));
        Close([1, 2], [news[0].Weight!.Value, news[0].Expected!.Value]);
    }

    private static double[] Weights(CombinationSettings settings, ModelContext? context = null)
    {
        Assert.Empty(settings.Check());
        return [.. settings.Run(context ?? Context).Weights.Select(weight => weight.Value)];
    }

    private static ModelResult Forecast(double mean) => new() { Forecasts = [new("y", "U0", Start + 30, [Predictive.Normal(mean, 2)])] };

    private static List<PastForecast> Past(double[] means) =>
        [.. means.Select((mean, t) => new PastForecast("y", "U0", (Start + 21 + t).End, Start + 22 + t, 1, Predictive.Normal(mean, 2), Actual[t]))];
}
