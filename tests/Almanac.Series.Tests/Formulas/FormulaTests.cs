using Almanac.Series.Formulas;
using Almanac.Series.Vintages;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Series.Tests.Formulas;

public class FormulaTests
{
    private static readonly string[] Tokens = ["x", "p", "`a b`", "data.", "*", "+", "-", "/", "^", "(", ")", ",", "2", "1e3", ".5", "log(", "diff(", " ", "`", "é"];
    private static readonly Period First = Period.Quarter(2019, 1);

    private static readonly Snapshot Data = Snapshots.Of(
        new Dictionary<string, Panel>
        {
            ["x"] = new(new TimeSeries(First, [100, 110, 121])),
            ["odd name"] = new(new TimeSeries(First, [1, 2, 3])),
            ["monthly"] = new(new TimeSeries(Period.Month(2019, 1), [1, 2, 3])),
            ["p"] = new(Frequency.Quarterly, new Dictionary<string, TimeSeries> { ["A"] = new(First, [1, 2, 9]), ["B"] = new(First, [3, 4]), ["C"] = new(First, [8, 6, 1]) }),
        },
        new Dictionary<string, VariableSettings> { ["monthly"] = VariableSettings.Of("2 * monthly"), ["twice"] = new() { Formula = "2 * x", Aggregation = Aggregation.Sum } });

    [Theory]
    [InlineData("x + 2 * 3", 127)]
    [InlineData("x - 20 - 1", 100)]
    [InlineData("x / 11 / 11", 1)]
    [InlineData("-x ^ 0.5", -11)]
    [InlineData("x * 2 ^ 3 ^ 0", 242)]
    [InlineData("x * 1e-2", 1.21)]
    [InlineData("exp(log(x))", 121)]
    [InlineData("abs(-x)", 121)]
    [InlineData("lag(x, 2)", 100)]
    [InlineData("diff(x)", 11)]
    [InlineData("diff(x, 2)", 21)]
    [InlineData("exp(dlog(x))", 1.1)]
    [InlineData("pct(x, 2)", 21)]
    [InlineData("annualized(x)", 46.41)]
    [InlineData("moving_average(x, 2)", 115.5)]
    [InlineData("`odd name` * data.x", 363)]
    [InlineData("median(p)", 5)]
    [InlineData("lag(median(p), 1)", 4)]
    [InlineData("lag(mean(p), 2)", 4)]
    [InlineData("sum(p)", 10)]
    [InlineData("twice - x", 121)]
    public void Formulas_give_their_textbook_values(string formula, double expected) => Assert.Equal(expected, Data.Get(formula).Panel[Panel.NoUnit][First + 2], 1e-10);

    [Fact]
    public void A_common_series_goes_with_every_unit() => Assert.Equal([0.0, 0], Data.Get("p - median(p)").Panel["B"].Values.ToArray());

    [Fact]
    public void Inside_a_variable_its_own_name_means_the_series() => Assert.Equal([2.0, 4, 6], Data.Get("monthly").Panel[Panel.NoUnit].Values.ToArray());

    [Fact]
    public void Each_result_of_a_list_keeps_its_series_name()
    {
        var entries = Data.Expand(["100 * dlog(x, twice)", "data.*"]);
        Assert.Equal(["x", "twice", "monthly", "odd name", "p"], entries.Select(entry => entry.Name));
        Assert.Equal(100 * Math.Log(1.1), entries[0].Panel[Panel.NoUnit][First + 1], 1e-10);
        Assert.Equal(Aggregation.Sum, entries[1].Aggregation);
    }

    [Fact]
    public void Frequencies_do_not_mix() => Assert.Contains("quarterly and monthly", Assert.Throws<InputException>(() => Data.Get("x + monthly")).Message);

    [Theory]
    [InlineData("dlgo(x)", "did you mean 'dlog'?")]
    [InlineData("log(x", "')'")]
    [InlineData("real gdp", "backticks")]
    [InlineData("10y", "backticks")]
    [InlineData("lag(x, -1)", "whole number from 0")]
    [InlineData("log(x, 2)", "takes no number")]
    [InlineData("x +", "character 4")]
    public void A_broken_formula_says_how_to_mend_it(string text, string advice) => Assert.Contains(advice, Assert.Throws<FormatException>(() => Formula.Parse(text)).Message);

    [Fact]
    public void Deep_and_long_formulas_are_refused()
    {
        Assert.Contains("deep", Assert.Throws<FormatException>(() => Formula.Parse(new string('(', 5000) + "x" + new string(')', 5000))).Message);
        Assert.Contains("operations", Assert.Throws<FormatException>(() => Formula.Parse(string.Join('+', Enumerable.Repeat("x", 5000)))).Message);
    }

    [Fact]
    public void Any_text_is_refused_clearly_or_spells_back_to_the_same_formula()
    {
        var parsed = 0;
        Gen.Int[0, Tokens.Length - 1].Select(index => Tokens[index]).Array[1, 7].ForAll(
            10_000,
            tokens =>
            {
                try
                {
                    var spelled = Formula.Parse(string.Concat(tokens)).Root.Spell();
                    parsed++;
                    return Formula.Parse(spelled).Root.Spell() == spelled;
                }
                catch (FormatException error)
                {
                    return error.Message.Length > 0;
                }
            });
        Assert.True(parsed > 200);
    }
}
