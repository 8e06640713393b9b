using Almanac.Reports.Text;

namespace Almanac.Reports.Tests.Text;

public sealed class NumberStyleTests
{
    [Theory]
    [InlineData(1.5, 2.346, "2.35")]
    [InlineData(0.2, -0.001, "0.00")]
    [InlineData(0.008, 9.47123, "9.4712")]
    [InlineData(25, 1234.56, "1,234.6")]
    [InlineData(4e5, 17711024.4, "17,711,024")]
    [InlineData(1, 3e40, "3.00e40")]
    [InlineData(1, double.NaN, "")]
    [InlineData(0, 1, "1.00")]
    public void Decimals_follow_the_size_of_a_usual_change(double change, double value, string text) => Assert.Equal(text, NumberStyle.For(change).Of(value));

    [Theory]
    [InlineData(0.25, "+0.25")]
    [InlineData(-0.25, "-0.25")]
    [InlineData(0.001, "0.00")]
    public void A_change_has_a_sign_unless_it_rounds_to_nothing(double value, string text) => Assert.Equal(text, NumberStyle.Ratio.Signed(value));

    [Theory]
    [InlineData(0.996, ">99%")]
    [InlineData(0.004, "<1%")]
    [InlineData(1, "100%")]
    [InlineData(0.634, "63%")]
    public void Rounding_never_makes_a_chance_certain(double probability, string text) => Assert.Equal(text, NumberStyle.Chance(probability));
}
