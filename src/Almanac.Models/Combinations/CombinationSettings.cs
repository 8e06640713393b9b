using System.ComponentModel.DataAnnotations;
using Almanac.Models.Regression;
using Almanac.Models.Results;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Combinations;

/// <summary>How a combination weighs its members.</summary>
public enum CombinationRule
{
    /// <summary>Equally, or by the prior weights.</summary>
    Equal,

    /// <summary>In inverse proportion to the mean squared error of their past forecasts.</summary>
    InverseMse,

    /// <summary>In proportion to the product of their past predictive densities.</summary>
    PosteriorOdds,

    /// <summary>All weight on the member with the best posterior odds.</summary>
    MostProbable,

    /// <summary>All weight on the forecast with the least expected squared error under the posterior odds.</summary>
    LeastLoss,

    /// <summary>By a regression of the outturns on the forecasts and an intercept.</summary>
    Regression,

    /// <summary>By that regression without an intercept.</summary>
    RegressionNoIntercept,

    /// <summary>By that regression without an intercept, and with weights that add up to 1.</summary>
    RegressionSumToOne,
}

/// <summary>Which past forecasts count as alike.</summary>
public enum RecordMatch
{
    /// <summary>Those made as many periods past the last observation.</summary>
    Horizon,

    /// <summary>Those made as many months before the period's end.</summary>
    MonthsAhead,
}

/// <summary>A weighted mixture of other models' forecasts, or a choice among them.</summary>
[ModelType("combination")]
public sealed record CombinationSettings : ModelSettings, IExplainsNews
{
    /// <summary>The models to combine, of any types.</summary>
    public required IReadOnlyList<ModelName> Of { get; init; }

    /// <summary>The variable to forecast. Default: every variable that at least two members forecast.</summary>
    public Formula? Target { get; init; }

    /// <summary>How to weigh the members. Default: equal.</summary>
    public CombinationRule Rule { get; init; }

    /// <summary>Each member's weight before any record, in any scale. Default: 1 each.</summary>
    public IReadOnlyDictionary<string, double> Prior { get; init; } = new Dictionary<string, double>();

    /// <summary>For least_loss, a further model that may be the true one. The members' mixture then competes with each member. Default: none.</summary>
    public ModelName? Benchmark { get; init; }

    /// <summary>Which past forecasts decide the weights; months_ahead suits monthly origins of a quarterly target. Default: horizon.</summary>
    public RecordMatch? Match { get; init; }

    /// <summary>Whose past forecasts decide a unit's weights. Default: unit.</summary>
    public ErrorScope? Per { get; init; }

    /// <summary>A past forecast counts this much less for each period of its age. Default: 1.</summary>
    [Range(0.01, 1.0)]
    public double? Discount { get; init; }

    internal override IEnumerable<Formula> Targets => Target is null ? [] : [Target];

    internal override bool ReadsRecord => Rule != CombinationRule.Equal;

    IReadOnlyList<NewsItem> IExplainsNews.Explain(
        ModelContext before, ModelResult earlier, ModelContext now, ModelResult later, IReadOnlyDictionary<ModelName, IReadOnlyList<NewsItem>> inputs) =>
        CombinationNews.Explain(before, earlier, now, later, inputs);

    internal override ModelResult Run(ModelContext context) => new Combiner(this, context).Run();

    internal override IEnumerable<SettingProblem> Check()
    {
        string[] members = [.. Of.Append(Benchmark ?? default).Select(model => model.Text).OfType<string>()];
        (bool Broken, string Key, string Message)[] rules =
        [
            (Of.Count < 2, "of", "a combination needs at least two models"),
            (members.Distinct().Count() < members.Length, "of", "a model is listed twice; to give it more weight, use 'prior'"),
            (Benchmark is not null && Rule != CombinationRule.LeastLoss, "benchmark", "a benchmark applies only to rule least_loss"),
            (!ReadsRecord && (Match is not null || Per is not null || Discount is not null), "rule",
                "rule equal reads no past forecasts; remove 'match', 'per' and 'discount'"),
            .. Prior.Select(pair =>
                (!members.Contains(pair.Key), $"prior.{pair.Key}", $"'{pair.Key}' is not a member; {Spelling.Suggest(pair.Key, members)}")),
            .. Prior.Select(pair => (!(pair.Value > 0 && double.IsFinite(pair.Value)), $"prior.{pair.Key}", "a prior weight must be above 0")),
        ];
        return rules.Where(rule => rule.Broken).Select(rule => new SettingProblem(rule.Key, rule.Message));
    }
}
