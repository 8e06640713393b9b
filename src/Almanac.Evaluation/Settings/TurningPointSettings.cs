using System.ComponentModel.DataAnnotations;
using Almanac.Series.Settings;

namespace Almanac.Evaluation;

/// <summary>What counts as a turning point, and what a wrong call costs.</summary>
internal sealed record TurningPointSettings
{
    /// <summary>How many earlier values the last one must exceed for a downturn case to arise. Default: 2.</summary>
    [Range(1, 24)]
    public int Before { get; init; } = 2;

    /// <summary>How many following values must be lower for a downturn to occur; the horizon must reach as far. Default: 1.</summary>
    [Range(1, 24)]
    public int After { get; init; } = 1;

    /// <summary>How the values on each side must lie. Default: peak.</summary>
    public TurnShape Shape { get; init; } = TurnShape.Peak;

    /// <summary>The costs of the two wrong calls. Default: 1 each.</summary>
    public TurnCosts Costs { get; init; } = new();
}

/// <summary>Zellner, Hong and Gulati (1990), footnote 3 and equation 2.20.</summary>
internal enum TurnShape
{
    /// <summary>All lie below the peak, or above the trough.</summary>
    Peak,

    /// <summary>They rise step by step to the peak and fall step by step after it, or the reverse for a trough.</summary>
    Monotone,
}

/// <summary>A turn is called if its probability exceeds false_alarm / (false_alarm + miss).</summary>
internal sealed record TurnCosts : IChecked
{
    /// <summary>The cost of calling a turn that does not come. Default: 1.</summary>
    public double FalseAlarm { get; init; } = 1;

    /// <summary>The cost of not calling a turn that comes. Default: 1.</summary>
    public double Miss { get; init; } = 1;

    internal double Threshold => FalseAlarm / (FalseAlarm + Miss);

    public IEnumerable<SettingProblem> Check() => new[] { (Key: "false_alarm", Cost: FalseAlarm), (Key: "miss", Cost: Miss) }
        .Where(entry => !(entry.Cost > 0 && double.IsFinite(entry.Cost)))
        .Select(entry => new SettingProblem(entry.Key, "a cost must be a number above 0"));

    internal double Of(bool call, bool occurred) => call == occurred ? 0 : call ? FalseAlarm : Miss;
}
