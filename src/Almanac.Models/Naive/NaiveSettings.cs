using Almanac.Models.Results;
using Almanac.Series.Formulas;

namespace Almanac.Models.Naive;

/// <summary>What a naive model forecasts.</summary>
public enum NaiveRule
{
    /// <summary>The last value: a random walk.</summary>
    Last,

    /// <summary>Zero: for a growth rate, no change in the level.</summary>
    Zero,

    /// <summary>The mean of the sample.</summary>
    Mean,

    /// <summary>The last value plus the sample's mean change for each step.</summary>
    Drift,

    /// <summary>The value of a year before, or of a week before for daily data.</summary>
    Seasonal,
}

/// <summary>A rule of thumb, as the benchmark that a model has to beat.</summary>
[ModelType("naive")]
public sealed record NaiveSettings : ModelSettings
{
    /// <summary>The variable to forecast.</summary>
    public required Formula Target { get; init; }

    /// <summary>The rule. Default: last.</summary>
    public NaiveRule Rule { get; init; }

    internal override IEnumerable<Formula> Targets => [Target];

    internal override ModelResult Run(ModelContext context)
    {
        var target = context.Snapshot.Get(Target);
        return ModelResult.Join([.. context.Snapshot.UnitsOf(target.Panel).Select(unit => new NaiveForecast(Rule, target, unit, context).Run())]);
    }
}
