using Almanac.Models.Factors;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models.Tests.Factors;

public sealed class FactorNewsTests
{
    private static readonly Period Last = FactorCases.Start + 149;
    private static readonly Dictionary<string, TimeSeries> Data = FactorCases.Simulate(5, 6, 150, [0.7], 0.3).WithQuarterly();
    private static readonly Dictionary<string, TimeSeries> Earlier =
        Data.ToDictionary(one => one.Key, one => one.Key == "gdp" ? one.Value : one.Value.Through(Last - 1));

    [Fact]
    public void Every_release_and_the_revisions_move_the_nowcast_as_in_statsmodels()
    {
        var expected = new Dictionary<string, double>
        {
            ["BOPTEXP 2016-05"] = 0.011103,
            ["BUSINV 2016-05"] = 0.002719,
            ["DGORDER 2016-06"] = -0.176092,
            ["GDPC1 2016Q2"] = -0.000287,
            ["INDPRO 2016-06"] = 0.414653,
            ["PAYEMS 2016-06"] = 0.455995,
            ["RSAFS 2016-06"] = 0.062760,
        };

        var news =
            Explain(FactorCases.Nowcast with { Specific = new() { Ar = 1 } }, FactorCases.NewYorkFed("2016-06-29"), FactorCases.NewYorkFed("2016-07-29"));
        var releases = news.Where(item => item.Kind == NewsKind.Release).ToDictionary(item => $"{item.Series} {item.SeriesPeriod}", item => item.Impact);

        Assert.Equal(expected.Keys.Order(), releases.Keys.Order());
        Assert.All(expected, release => Assert.Equal(release.Value, releases[release.Key], 1e-4));
        Assert.Equal(-0.113595, Total(news, NewsKind.Revision), 1e-4);
    }

    [Fact]
    public void A_quarters_third_month_alone_moves_the_nowcast()
    {
        var news =
            Explain(FactorCases.Plain, Earlier.Context(), Earlier.With("s1", Data["s1"].Map((period, value) => period == Last ? value + 3 : value)).Context());

        var release = Assert.Single(news, item => item.Kind == NewsKind.Release && item.Period == Period.Quarter(2012, 2));
        Assert.Equal(Period.Month(2012, 6), release.SeriesPeriod);
        Assert.True(release.Impact > 0.5);
    }

    [Fact]
    public void A_vintage_that_only_revises_has_no_release()
    {
        var news = Explain(FactorCases.Plain, Data.Context(), Data.With("s2", Data["s2"].Map((period, value) => period == Last ? value + 1 : value)).Context());

        Assert.All(news.Where(item => item.Kind != NewsKind.Reestimation), item =>
        {
            Assert.Equal((NewsKind.Revision, "s2", Last), (item.Kind, item.Series, item.SeriesPeriod));
            Assert.Equal(1, item.Actual!.Value - item.Expected!.Value, 1e-9);
        });
        Assert.True(Total(news, NewsKind.Revision) > 0.1);
    }

    [Fact]
    public void A_revision_of_the_whole_history_takes_a_few_rows_for_each_series()
    {
        var random = new Random(1);

        var news = Explain(
            FactorCases.Plain, Data.Context(), Data.ToDictionary(one => one.Key, one => one.Value.Map((_, value) => value + random.NextDouble())).Context());

        Assert.DoesNotContain(news, item => item.Kind == NewsKind.Release);
        Assert.Equal(2 * Data.Count * 4, news.Count(item => item.Kind == NewsKind.Revision));
    }

    [Fact]
    public void Correlated_releases_of_one_day_share_their_news()
    {
        double WeightOfFirst(Dictionary<string, TimeSeries> now) =>
            Explain(FactorCases.Plain, Earlier.Context(), now.Context()).First(item => item.Series == "s1").Weight!.Value;

        Assert.InRange(WeightOfFirst(Data), 0, 0.6 * WeightOfFirst(Earlier.With("s1", Data["s1"])));
    }

    [Fact]
    public void Withdrawals_backfills_outliers_and_series_that_come_and_go_are_booked()
    {
        var before = Earlier.With("s3", Earlier["s3"].Map((period, value) => period < FactorCases.Start + 10 ? double.NaN : period == Last - 2 ? 500 : value));
        var now = Data.With("s1", Data["s1"].Map((period, value) => period == Last - 1 ? double.NaN : period == Last ? 500 : value))
            .With("fresh", Data["s2"].Map((period, value) => value + (period.Index % 3)));
        now.Remove("s2");

        var news = Explain(FactorCases.Plain with { Outliers = 10 }, before.Context(), now.Context())
            .Where(item => item.Period == Period.Quarter(2012, 2)).ToList();

        Assert.Contains(news, item => item is { Series: "s1", Kind: NewsKind.Revision, Actual: null } && item.SeriesPeriod == Last - 1);
        Assert.Contains(news, item => item is { Series: "s1", Kind: NewsKind.Release, Actual: 500, Impact: 0 });
        Assert.Contains(news, item => item is { Series: "s3", Kind: NewsKind.Revision } && item.SeriesPeriod == Last - 2);
        Assert.Equal(11, news.Count(item => item is { Series: "s3", Kind: NewsKind.Release }));
        Assert.All(news.Where(item => item.Series == "s2"), item => Assert.Equal(NewsKind.Revision, item.Kind));
        Assert.DoesNotContain(news, item => item.Series == "fresh");
    }

    [Fact]
    public void Between_refits_nothing_is_booked_to_reestimation()
    {
        var news = Explain(
            FactorCases.Plain, Earlier.Context(), Data.Context() with { WarmStart = FactorCases.Plain.Run(Earlier.Context()).State, Reestimate = false });

        Assert.All(news.Where(item => item.Kind == NewsKind.Reestimation), item => Assert.Equal(0, item.Impact, 1e-10));
    }

    [Fact]
    public void News_adds_up_with_trends_moving_averages_and_a_rolling_window()
    {
        var data = FactorCases.Simulate(2, 4, 100, [1, 0.5]);
        var settings = new FactorSettings { Series = ["data.*"], Trends = 1, Drift = true, Ma = 1, Specific = new() { Ma = 1 }, Iterations = 10 };
        var before = data.ToDictionary(one => one.Key, one => one.Value.Through(one.Value.End - 1)).Context() with { Sample = new(new(2001, 1, 1), []) };

        var news = Explain(settings, before, data.Context() with { Sample = new(new(2001, 2, 1), []) });

        Assert.Equal(4 * 4, news.Count(item => item.Kind == NewsKind.Release));
        Assert.DoesNotContain(news, item => item.Kind == NewsKind.Revision);
    }

    private static double Total(IEnumerable<NewsItem> news, NewsKind kind) => news.Where(item => item.Kind == kind).Sum(item => item.Impact);

    // Every case must add up, and every row that gives its parts must be their product.
    private static IReadOnlyList<NewsItem> Explain(FactorSettings settings, ModelContext before, ModelContext now)
    {
        var (earlier, later) = (settings.Run(before), settings.Run(now));
        var news = ((IExplainsNews)settings).Explain(before, earlier, now, later, new Dictionary<ModelName, IReadOnlyList<NewsItem>>());
        Assert.NotEmpty(news);
        Assert.All(news.GroupBy(item => (item.Variable, item.Period)), items =>
        {
            double Mean(ModelResult result) => result.Find(items.Key.Variable, Panel.NoUnit)!.At(items.Key.Period)!.Mean;
            Assert.Equal(Mean(later) - Mean(earlier), items.Sum(item => item.Impact), 1e-8);
        });
        Assert.All(news.Where(item => item.Actual - item.Expected is not null), item =>
            Assert.Equal(item.Weight!.Value * (item.Actual - item.Expected)!.Value, item.Impact, 1e-9));
        return news;
    }
}
