using System.Xml.Linq;
using Almanac.Reports.Charts;
using Almanac.Reports.Text;
using Almanac.Series;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Reports.Tests.Charts;

public sealed class ChartTests
{
    private static readonly Axis Steps = Axis.Steps("steps", step => $"step {step}");

    [Fact]
    public void Lines_and_bands_pass_through_their_values_and_break_where_one_is_missing()
    {
        var frame = new Frame(new(0, 4), new(0, 10));
        Point[] points = [new(0, 0, 0), new(1, 5, 1), new(2, double.NaN), new(3, 10, 8), new(4, 2, 0)];

        Assert.Contains("d=\"M0 500l500 -250M1500 0l500 400\"", new Line("", Ink.Chosen, points).Draw(frame).ToString(), StringComparison.Ordinal);
        Assert.Contains("d=\"M0 500l500 -250 0 200 -500 50M1500 0l500 400 0 100 -500 -400\"", new Band("", Ink.Outer, points).Draw(frame)
            .ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Stacked_bars_pile_gains_upwards_and_losses_downwards()
    {
        var bars = Bars.Stacked([("a", [2, -1]), ("b", [-3, -4]), ("c", [5, 0])]);

        Assert.Equal([new(0, 2, 0), new(1, -1, 0)], bars[0].Points);
        Assert.Equal([new(0, -3, 0), new(1, -5, -1)], bars[1].Points);
        Assert.Equal([new Point(0, 7, 2)], bars[2].Points);
    }

    [Fact]
    public void Tick_labels_are_distinct_and_say_where_they_stand() =>
        Gen.Select(Gen.Double[-50, 50], Gen.Double[0.01, 100], Gen.Int[-6, 12]).ForAll(500, (low, span, power) =>
    {
        var scale = Scale.Over([low * Math.Pow(10, power), (low + span) * Math.Pow(10, power)], 0.05);
        var ticks = scale.Ticks().ToList();

        Assert.InRange(ticks.Count, 3, 9);
        Assert.All(ticks, tick =>
        {
            var written = tick.Text.Replace(",", "").Replace("tn", "e12").Replace("bn", "e9").Replace("m", "e6").Replace("k", "e3");
            Assert.Equal(scale.Share(tick.At), scale.Share(double.Parse(written)), 1e-6);
            Assert.InRange(scale.Share(tick.At), -1e-9, 1 + 1e-9);
        });
    });

    [Theory]
    [InlineData("1974", "2018", "1980 1990 2000 2010")]
    [InlineData("2012Q3", "2016Q4", "2013 2014 2015 2016")]
    [InlineData("2016Q1", "2016Q4", "2016Q1 2016Q2 2016Q3 2016Q4")]
    public void Periods_get_round_ticks(string first, string last, string ticks) => Assert.Equal(
        ticks,
        string.Join(' ', Axis.Periods(Period.Parse(first).Frequency).Ticks(Period.Parse(first).Index, Period.Parse(last).Index).Select(tick => tick.Text)));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(7, 7)]
    [InlineData(1, 1e300)]
    [InlineData(1, double.PositiveInfinity)]
    public void Flat_or_explosive_values_still_give_a_well_formed_drawing(double first, double second)
    {
        var html = new Chart("a & <b>", Steps, NumberStyle.Ratio.Of, [new Line("\"x\"", Ink.Chosen, [new(1, first), new(2, second)])]).Draw()!.ToString();

        Assert.Equal("a & <b>", XElement.Parse(html).Descendants("b").Single().Value);
        Assert.DoesNotMatch("NaN|Infinity|2147483", html);
    }

    [Fact]
    public void A_chart_without_a_value_is_not_drawn() =>
        Assert.Null(new Chart("Empty", Steps, NumberStyle.Ratio.Of, [new Line("x", Ink.Chosen, [new(1, double.NaN)])]).Draw());
}
