using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Data.Tests.Text;

public sealed class NumberTextTests
{
    [Theory]
    [InlineData("1,234,567.5", 1234567.5)]
    [InlineData("1 234.5", 1234.5)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("−1.5", -1.5)]
    [InlineData("(1.5)", -1.5)]
    [InlineData("1.5-", -1.5)]
    [InlineData("-$1,200", -1200)]
    [InlineData("1.5 %", 1.5)]
    [InlineData("1.5 p", 1.5)]
    [InlineData("1.5 bep", 1.5)]
    [InlineData("1.5e", 1.5)]
    [InlineData("1.5(P)", 1.5)]
    [InlineData("1.5 [r]", 1.5)]
    [InlineData("1.5*", 1.5)]
    [InlineData("１２.５", 12.5)]
    [InlineData("1.5E-3", 0.0015)]
    public void Decorated_numbers_read_the_same_under_either_decimal_mark(string text, double expected)
    {
        var swapped = string.Concat(text.Select(letter => letter switch { '.' => ',', ',' => '.', _ => letter }));

        Assert.Equal((true, expected), (NumberText.TryParse(text, DecimalMark.Point, out var point), point));
        Assert.Equal((true, expected), (NumberText.TryParse(swapped, DecimalMark.Comma, out var comma), comma));
    }

    [Fact]
    public void What_would_change_a_value_is_not_skipped_over() => Assert.All(
        ["12,5", "1,23,456", "0,123", "12k", "3 m", "2bn", "5B", "<0.1", "about 3", "1-2", "--1", "inf", "Infinity", "1e999", "NaN", "1.2.3", "12 34", "-(-1)"],
        text => Assert.False(NumberText.TryParse(text, DecimalMark.Point, out _), text));

    [Fact]
    public void The_usual_marks_for_missing_are_known()
    {
        Assert.All(["", "NA", "n/a", "#N/A", ".", "..", ".....", ":", ": c", "-", "–", "—", "NaN", "#DIV/0!", "(D)"], text =>
            Assert.True(NumberText.IsMissing(text), text));
        Assert.All(["0", "-1", ".5", "no", ":5"], text => Assert.False(NumberText.IsMissing(text), text));
    }

    [Fact]
    public void Any_double_survives_its_own_spelling() => Gen.Double.Where(double.IsFinite).ForAll(2000, number =>
        NumberText.TryParse($"{number}", DecimalMark.Point, out var point)
            && NumberText.TryParse($"{number}".Replace('.', ','), DecimalMark.Comma, out var comma) && point == number && comma == number);

    [Fact]
    public void Fuzzed_text_is_a_finite_number_or_none_and_never_missing_too() =>
        Gen.String[Gen.Char["0123456789.,-+()[]eEp%$ '−:*"], 0, 10].ForAll(30_000, text =>
        Enum.GetValues<DecimalMark>().All(mark => !NumberText.TryParse(text, mark, out var value) || (double.IsFinite(value) && !NumberText.IsMissing(text))));
}
