using Almanac.Series.Settings;
using Almanac.Series.Vintages;

namespace Almanac.Series.Tests.Vintages;

public class SnapshotTests
{
    private static readonly Period January = Period.Month(2019, 1);
    private static readonly DateOnly May = new(2019, 5, 15), June = new(2019, 6, 15);

    // The second vintage has a new base year, and revises April's growth from 10% to 20%.
    private static Timeline TimelineWith(PublicationLag? lag) => new([new Source("s", new MemoryHistory(new Dictionary<DateOnly, IReadOnlyDictionary<string, Panel>>
    {
        [May] = new Dictionary<string, Panel> { ["x"] = new(new TimeSeries(January, [100, 100, 100, 110])), ["slow"] = new(new TimeSeries(January, [1, 2, 3])) },
        [June] = new Dictionary<string, Panel> { ["x"] = new(new TimeSeries(January, [50, 50, 50, 60, 60])) },
    }), lag)]);

    private static double[] Values(Timeline timeline, DateOnly origin, string formula) =>
        [.. timeline.At(origin).Get(formula).Panel[Panel.NoUnit].Values.ToArray().Select(value => Math.Round(value, 9))];

    [Fact]
    public void An_origin_sees_the_newest_vintage_on_or_before_it()
    {
        Assert.Equal([0.0, 0, 10], Values(TimelineWith(null), June.AddDays(-1), "pct(x)"));
        Assert.Equal([0.0, 0, 20, 0], Values(TimelineWith(null), June, "pct(x)"));
        Assert.Empty(Values(TimelineWith(null), June, "slow"));
    }

    [Fact]
    public void Before_the_first_vintage_there_is_nothing_without_a_lag() =>
        Assert.Contains("publication_lag", Assert.Throws<MissingDataException>(() => Values(TimelineWith(null), May.AddDays(-1), "x")).Message);

    [Theory]
    [InlineData("0d", "2019-03-31", 3)]
    [InlineData("0d", "2019-03-30", 2)]
    [InlineData("10d", "2019-04-09", 2)]
    [InlineData("10d", "2019-04-10", 3)]
    [InlineData("1m", "2019-03-30", 1)]
    [InlineData("1y", "2019-03-31", 0)]
    public void A_lag_cuts_the_first_vintage_back(string lag, string origin, int known) =>
        Assert.Equal(known, Values(TimelineWith(PublicationLag.Of(CalendarSpan.Parse(lag))), DateOnly.Parse(origin), "x").Length);

    [Fact]
    public void An_automatic_lag_keeps_the_ragged_edge()
    {
        var timeline = TimelineWith(PublicationLag.FromRaggedEdge(Auto.FromData));
        Assert.Equal((3, 2), (Values(timeline, May.AddMonths(-1), "x").Length, Values(timeline, May.AddMonths(-1), "slow").Length));
        Assert.Equal(2, Values(timeline, May.AddMonths(-1).AddDays(-1), "x").Length);
        Assert.Equal((Information.Pseudo, Information.Real), (Timeline.InformationAt(timeline.Sources, May.AddDays(-1)), Timeline.InformationAt(timeline.Sources, May)));
    }

    [Fact]
    public void First_releases_ignore_revisions_and_later_vintages()
    {
        var timeline = TimelineWith(null);
        Assert.Equal([0.0, 0, 10, 0], Values(timeline, June, "first_release(pct(x))"));
        Assert.Equal([0.0, 0, 10], Values(timeline, May, "first_release(pct(x))"));
    }
}
