using Almanac.Series;

namespace Almanac.Models.Results;

internal sealed record Parameter(string Unit, string Name, double Estimate, double? StdError = null);

/// <summary>A state, or <c>fitted</c> for a variable, over consecutive periods. NaN marks a value that does not exist.</summary>
internal sealed record Component(string Name, string? Variable, string Unit, Period Start, double[] Filtered, double[] Smoothed, double[] Sd);

internal sealed record Diagnostic(string Unit, string Test, string? Subject, double? Statistic)
{
    public int? Lag { get; init; }

    public double? Df { get; init; }

    public double? PValue { get; init; }
}

/// <summary>One-step errors, standardised where their variance changes, from which the residual checks are computed for every family.</summary>
/// <param name="Variable">The series they belong to.</param>
/// <param name="Unit">The unit.</param>
/// <param name="Values">In time order, without gaps.</param>
/// <param name="ArmaParameters">Degrees of freedom that the Ljung-Box test gives up.</param>
internal sealed record Residuals(string Variable, string Unit, double[] Values, int ArmaParameters = 0);

internal enum WeightKind
{
    /// <summary>On a member of a combination.</summary>
    Combination,

    /// <summary>On a series' newest observation.</summary>
    Pooling,
}

/// <summary>The weight that the forecast of a variable and period puts on a member model or a series.</summary>
internal sealed record Weight(WeightKind Kind, string Variable, string Unit, Period Period, string On, double Value);

/// <summary>Dynamic multipliers: the effect on a variable, at lags 0, 1 and so on, of one unit more of the impulse for one period.</summary>
internal sealed record Response(string Unit, string Variable, string Impulse, double[] Values);

/// <summary>A forecast conditional on a named scenario.</summary>
internal sealed record ScenarioForecast(string Scenario, ForecastPath Path);
