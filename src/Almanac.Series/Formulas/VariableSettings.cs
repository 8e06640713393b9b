using Almanac.Series.Settings;

namespace Almanac.Series.Formulas;

/// <summary>A named formula.</summary>
internal sealed record VariableSettings
{
    /// <summary>How to compute it from series and other variables, inside one vintage.</summary>
    public required Formula Formula { get; init; }

    /// <summary>How it relates to a higher frequency. Default: growth.</summary>
    public Aggregation Aggregation { get; init; }

    /// <summary>What the report calls it. Default: its name.</summary>
    public string? Label { get; init; }

    /// <summary>What it is measured in, for the report, such as "% a year".</summary>
    public string? Measure { get; init; }

    /// <summary>Just the formula.</summary>
    [Form]
    public static VariableSettings Of(Formula formula) => new() { Formula = formula };
}
