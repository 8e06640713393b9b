using System.ComponentModel.DataAnnotations;
using Almanac.Models.StateSpaceForm;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Components;

/// <summary>A series as the sum of a trend, a cycle, a seasonal pattern and noise, none of which is observed.</summary>
[ModelType("components")]
public sealed record ComponentsSettings : StateSpaceFormSettings
{
    /// <summary>The series to split up and forecast.</summary>
    public required Formula Target { get; init; }

    /// <summary>The kind of trend. Default: local_linear.</summary>
    public TrendKind Trend { get; init; } = TrendKind.LocalLinear;

    /// <summary>A stationary autoregressive cycle, such as the output gap. Default: none.</summary>
    public CycleSettings? Cycle { get; init; }

    /// <summary>A seasonal pattern: true, the number of seasons, or a mapping. Default: none.</summary>
    public SeasonalSettings? Seasonal { get; init; }

    /// <summary>Whether white noise is added. Default: only if there is no cycle.</summary>
    public bool? Noise { get; init; }

    /// <summary>A second series, with a random-walk level of its own, that follows the cycle as in Clark (1989). Default: none.</summary>
    public UnemploymentSettings? Unemployment { get; init; }

    internal bool HasNoise => Noise ?? Cycle is null;

    internal override IReadOnlyList<Formula> Targets => Unemployment is null ? [Target] : [Target, Unemployment.Series];

    internal override SystemInputs Inputs(ModelContext context) => new([.. Targets.Select(context.Snapshot.Get)]) { AreLevels = true };

    internal override ParametricSystem Create(Grid grid, Sketches sketches)
    {
        sketches.RequireVariation(grid.Names);
        return new ComponentsSystem(this, grid, sketches);
    }

    internal override IEnumerable<SettingProblem> Check()
    {
        if (Unemployment is not null && Cycle is null)
        {
            yield return new("unemployment", "unemployment is tied to the target through the cycle; add 'cycle: { ar: 2 }'");
        }

        if (Unemployment?.Series.Name == Target.Name)
        {
            yield return new("unemployment", $"'unemployment' has the target's name, {Target.Name}; choose another series, or name it under 'variables'");
        }

        if (Trend is TrendKind.Constant or TrendKind.Linear && !HasNoise && Cycle is null)
        {
            yield return new("noise", "a fixed trend leaves the target nothing to vary by; add noise or a cycle");
        }
    }
}

/// <summary>How the level and its slope move.</summary>
public enum TrendKind
{
    /// <summary>A random walk.</summary>
    Level,

    /// <summary>A random walk with a constant drift.</summary>
    Drift,

    /// <summary>A random walk whose drift is a random walk too.</summary>
    LocalLinear,

    /// <summary>Only the slope has shocks, as behind the Hodrick-Prescott filter.</summary>
    Smooth,

    /// <summary>A fixed mean.</summary>
    Constant,

    /// <summary>A straight line.</summary>
    Linear,
}

/// <summary>A stationary autoregression.</summary>
public sealed record CycleSettings
{
    /// <summary>Its order. Default: 2.</summary>
    [Range(1, 24)]
    public int Ar { get; init; } = 2;
}

/// <summary>A pattern that repeats, and sums to about zero over its period.</summary>
public sealed record SeasonalSettings : IChecked
{
    /// <summary>The number of seasons. Default: the periods in a year, or 7 for daily data.</summary>
    [Range(2, 400)]
    public int? Period { get; init; }

    /// <summary>The number of sine waves that make up the pattern. Default: a free value for each season instead.</summary>
    [Range(1, 200)]
    public int? Harmonics { get; init; }

    /// <summary>Whether the pattern never changes. Default: false.</summary>
    public bool Fixed { get; init; }

    internal bool IsOff { get; private init; }

    [Form]
    internal static SeasonalSettings Switch(bool on) => new() { IsOff = !on };

    [Form]
    internal static SeasonalSettings Of(int period) => new() { Period = period };

    IEnumerable<SettingProblem> IChecked.Check()
    {
        if (Period is < 2 or > 400)
        {
            yield return new("", "a pattern has from 2 to 400 seasons; write their number, or true");
        }

        if (2 * Harmonics > Period)
        {
            yield return new("harmonics", $"{Period} seasons have at most {Period / 2} harmonics");
        }
    }
}

/// <summary>The second series of Clark's bivariate model.</summary>
public sealed record UnemploymentSettings
{
    /// <summary>The unemployment rate, or any other series that follows the cycle.</summary>
    public required Formula Series { get; init; }

    /// <summary>The number of lags of the cycle that it follows, beside the current value. Default: 2.</summary>
    [Range(0, 24)]
    public int Lags { get; init; } = 2;

    [Form]
    internal static UnemploymentSettings Of(Formula series) => new() { Series = series };
}
