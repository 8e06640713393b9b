using System.ComponentModel.DataAnnotations;
using Almanac.Series.Settings;

namespace Almanac.Models.Dynamics;

/// <summary>How a model's implications for each variable's own dynamics are tested, at the run's own origin; <c>false</c> for not at all.</summary>
public sealed record CheckSettings : IChecked
{
    /// <summary>The p-value at or below which an implication counts as rejected. Default: 0.05.</summary>
    [Range(0.001, 0.5)]
    public double Level { get; init; } = 0.05;

    /// <summary>The most samples to simulate for a p-value. Default: 99.</summary>
    [Range(1, 100_000)]
    public int Draws { get; init; } = 99;

    internal bool IsOn { get; private init; } = true;

    /// <summary>Whether to test, with the defaults.</summary>
    [Form]
    public static CheckSettings Switch(bool isOn) => new() { IsOn = isOn };

    IEnumerable<SettingProblem> IChecked.Check()
    {
        if ((Draws + 1) * Level < 1 - 1e-9)
        {
            yield return new("draws", $"{Draws} draws can never reject at a level of {Level}; take at least {Math.Ceiling(1 / Level) - 1}");
        }
    }
}
