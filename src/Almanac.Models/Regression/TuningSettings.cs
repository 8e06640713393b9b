using System.ComponentModel.DataAnnotations;

namespace Almanac.Models.Regression;

/// <summary>Whose past errors decide a choice.</summary>
public enum ErrorScope
{
    /// <summary>All units together, which gives one choice for all.</summary>
    All,

    /// <summary>Each unit's own.</summary>
    Unit,
}

/// <summary>What makes one tuned value better than another.</summary>
public enum TuningCriterion
{
    /// <summary>A smaller sum of squared one-step forecast errors.</summary>
    SquaredError,

    /// <summary>A larger product of one-step predictive densities: the marginal likelihood of those periods given the earlier ones.</summary>
    Likelihood,
}

/// <summary>How a regression chooses among values, from one-step forecasts of its sample's last periods, each made from the periods before it.</summary>
public sealed record TuningSettings
{
    /// <summary>One choice for all units, or one for each. Default: all.</summary>
    public ErrorScope Per { get; init; }

    /// <summary>The criterion. Default: squared_error.</summary>
    public TuningCriterion By { get; init; }

    /// <summary>How many of the sample's last periods are forecast. Default: half of them.</summary>
    [Range(1, 100_000)]
    public int? Periods { get; init; }
}
