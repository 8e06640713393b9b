using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Series.Tests.Settings;

public class SettingsGraphTests
{
    private static Sample Make(double weight = 0.1, string key = "x", int year = 2020) =>
        new(weight, new Dictionary<Formula, int[]> { [key] = [1, 2] }, [new PeriodRange { From = Period.Year(year) }], "y");

    [Fact]
    public void Formulas_are_found_in_keys_and_values() => Assert.Equal(["x", "y"], SettingsGraph.Find<Formula>(Make()).Select(formula => formula.Text).Order());

    [Fact]
    public void The_fingerprint_changes_with_any_setting_and_with_nothing_else()
    {
        Assert.Equal(SettingsGraph.Fingerprint(Make()), SettingsGraph.Fingerprint(Make()));
        Assert.Distinct(new[] { Make(), Make(weight: Math.BitIncrement(0.1)), Make(key: "z"), Make(year: 2021) }.Select(SettingsGraph.Fingerprint));
    }

    private sealed record Sample(double Weight, IReadOnlyDictionary<Formula, int[]> Lags, IReadOnlyList<PeriodRange> Ranges, Formula Target);
}
