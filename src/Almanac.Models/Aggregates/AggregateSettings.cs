using Almanac.Models.Results;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Aggregates;

/// <summary>How parts make up a whole.</summary>
public enum AggregateRule
{
    /// <summary>Their sum.</summary>
    Sum,

    /// <summary>Their mean.</summary>
    Mean,

    /// <summary>Their median.</summary>
    Median,

    /// <summary>The parts are growth rates, and the whole is the growth rate of the sum of their levels.</summary>
    Growth,
}

/// <summary>A total, a mean or a median, forecast from other models' forecasts of its parts.</summary>
[ModelType("aggregate")]
public sealed record AggregateSettings : ModelSettings
{
    /// <summary>The whole, which names the forecast and scores it.</summary>
    public required Formula Target { get; init; }

    /// <summary>The models that forecast the parts. Where several forecast a part, the first counts.</summary>
    public required IReadOnlyList<ModelName> Of { get; init; }

    /// <summary>The variables that are aggregated. If the target has no units, each unit of each is a part.</summary>
    public required IReadOnlyList<Formula> Parts { get; init; }

    /// <summary>How the parts make up the target. Default: sum.</summary>
    public AggregateRule Rule { get; init; }

    /// <summary>For rule growth, the level of each entry of parts, in the same order. Default: none.</summary>
    public IReadOnlyList<Formula> Levels { get; init; } = [];

    /// <summary>A weight for some units or parts by name, such as { imports: -1 }. Default: 1 each.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; init; } = new Dictionary<string, double>();

    internal override IEnumerable<Formula> Targets => [Target];

    internal override ModelResult Run(ModelContext context) => new Aggregator(this, context).Run();

    internal override IEnumerable<SettingProblem> Check()
    {
        (bool Broken, string Key, string Message)[] rules =
        [
            (Of.Count == 0, "of", "name the models that forecast the parts"),
            (Parts.Count == 0 || Parts.DistinctBy(part => part.Name).Count() < Parts.Count, "parts", "list the variables to aggregate, once each"),
            (Rule == AggregateRule.Growth && Levels.Count != Parts.Count, "levels",
                $"rule growth needs the level of each of the {Parts.Count} entries of 'parts'"),
            (Rule != AggregateRule.Growth && Levels.Count > 0, "levels", "levels apply only to rule growth"),
            (Rule == AggregateRule.Median && Weights.Count > 0, "weights", "a median takes no weights"),
            (Rule == AggregateRule.Mean && Weights.Values.Any(weight => !(weight > 0)), "weights", "the weights of a mean must be above 0"),
        ];
        return rules.Where(rule => rule.Broken).Select(rule => new SettingProblem(rule.Key, rule.Message));
    }
}
