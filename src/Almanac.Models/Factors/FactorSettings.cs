using System.ComponentModel.DataAnnotations;
using Almanac.Models.Factors.Outputs;
using Almanac.Models.Results;
using Almanac.Models.StateSpaceForm;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Factors;

/// <summary>A dynamic factor model: a few common factors and trends behind many series, of mixed frequencies and with any gaps.</summary>
[ModelType("factor")]
public sealed record FactorSettings : ModelSettings, IExplainsNews
{
    /// <summary>The series, as names or formulas. 'source.*' means all of a source's.</summary>
    public required IReadOnlyList<Formula> Series { get; init; }

    /// <summary>The series to forecast. Default: all.</summary>
    public IReadOnlyList<Formula> Target { get; init; } = [];

    /// <summary>The number of stationary factors, or auto. Default: 1.</summary>
    public FactorCount? Factors { get; init; }

    /// <summary>In place of 'factors': named groups of factors, each for some of the series and independent of the others. Default: none.</summary>
    public IReadOnlyDictionary<string, FactorBlock> Blocks { get; init; } = new Dictionary<string, FactorBlock>();

    /// <summary>The number of common trends, which are random walks, or auto. Default: 0.</summary>
    public FactorCount Trends { get; init; } = 0;

    /// <summary>Whether the trends have a drift. Default: false.</summary>
    public bool Drift { get; init; }

    /// <summary>The lags in the factors' vector autoregression. Default: 1.</summary>
    [Range(0, 12)]
    public int Order { get; init; } = 1;

    /// <summary>The lags in the factors' vector moving average. Default: 0.</summary>
    [Range(0, 12)]
    public int Ma { get; init; }

    /// <summary>Each series' own term: white, or the orders of an ARMA such as { ar: 1 }. Default: white.</summary>
    public SpecificTerm Specific { get; init; } = new();

    /// <summary>Own terms for particular series, in place of 'specific'. Default: none.</summary>
    public IReadOnlyDictionary<Formula, SpecificTerm> SpecificFor { get; init; } = new Dictionary<Formula, SpecificTerm>();

    /// <summary>How many lags of the stationary factors a series also loads on: one number for all, or a number by series. Default: 0.</summary>
    public LoadingLags LoadingLags { get; init; } = LoadingLags.ForAll(0);

    /// <summary>Whether each series is divided by its standard deviation. It is demeaned either way. Default: true.</summary>
    public bool Standardize { get; init; } = true;

    /// <summary>Treats as missing the values more than this many interquartile ranges from their series' median. Default: keeps all.</summary>
    [Range(1.0, 1e6)]
    public double? Outliers { get; init; }

    /// <summary>A series with fewer values to estimate on is left out. Default: 10.</summary>
    [Range(3, 100_000)]
    public int MinObservations { get; init; } = 10;

    /// <summary>How the parameters are found. Default: ml.</summary>
    public FactorMethod Method { get; init; }

    /// <summary>The most E-steps, over all starts. Default: 10000.</summary>
    [Range(1, 10_000_000)]
    public int Iterations { get; init; } = 10_000;

    /// <summary>The gain in log-likelihood, made and expected, below which the search ends; 0 never ends it early. Default: 1e-6.</summary>
    [Range(0.0, 100.0)]
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>The number of points from which the maximum is sought when there is no warm start. Default: 8 for ml, 1 for em.</summary>
    [Range(1, 100)]
    public int? Starts { get; init; }

    /// <summary>Whether a backtest starts each search from the previous origin's estimates, within a calendar year. Default: true.</summary>
    public bool WarmStart { get; init; } = true;

    /// <summary>How often a backtest estimates anew. Default: always.</summary>
    public RefitInterval Refit { get; init; }

    /// <summary>The restrictions under which factors and loadings are reported. Forecasts do not depend on them. Default: triangular.</summary>
    public FactorIdentification Identification { get; init; }

    /// <summary>Whether to compute standard errors. Default: only for a model of at most 300 parameters.</summary>
    public bool? StandardErrors { get; init; }

    /// <summary>Adds Stock and Watson's coincident index, the level behind a single factor of growth rates: true, or how to scale it. Default: false.</summary>
    public IndexSettings? Index { get; init; }

    /// <summary>Named paths for some of the series, on which further forecasts are made conditional. Default: none.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> Scenarios { get; init; } =
        new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>>();

    internal override IEnumerable<Formula> Targets => Target.Count > 0 ? Target : Series;

    internal override IEnumerable<Formula> SeriesList => Series;

    internal override RefitInterval? WarmStarts => Refit != RefitInterval.Always || (WarmStart && Method != FactorMethod.TwoStep) ? Refit : null;

    /// <summary>The number of stationary factors outside blocks; null if it is chosen from the data.</summary>
    internal int? StationaryFactors => Blocks.Count > 0 ? 0 : (Factors ?? 1).Number;

    internal IEnumerable<SpecificTerm> OwnTerms => SpecificFor.Values.Append(Specific);

    internal int LongestFactorMa => Blocks.Count > 0 ? Blocks.Values.Max(block => block.Ma ?? Ma) : Ma;

    IReadOnlyList<NewsItem> IExplainsNews.Explain(
        ModelContext before, ModelResult earlier, ModelContext now, ModelResult later, IReadOnlyDictionary<ModelName, IReadOnlyList<NewsItem>> inputs) =>
        FactorNews.Explain(new(this, before), earlier, new(this, now), later);

    internal override ModelResult Run(ModelContext context) => FactorRun.ForEachUnit(new(this, context));

    internal override IEnumerable<SettingProblem> Check() =>
    [
        .. SystemInputs.Check(Series, Target, Scenarios),
        .. Blocks.SelectMany(block => CheckNames(block.Value.Series ?? [], $"blocks.{block.Key}.series")),
        .. CheckNames(SpecificFor.Keys, "specific_for"),
        .. CheckNames(LoadingLags.BySeries.Keys, "loading_lags"),
        .. Conflicts().Where(conflict => conflict.Holds).Select(conflict => new SettingProblem(conflict.Key, conflict.Message)),
    ];

    // A formula for several series, such as source.* or diff(A, B), stands for their names.
    private IEnumerable<SettingProblem> CheckNames(IEnumerable<Formula> formulas, string key) =>
        SystemInputs.CheckReferences(Series, formulas.Where(formula => formula.Root.References().All(reference => reference.Name is not null)), key);

    private (bool Holds, string Key, string Message)[] Conflicts() =>
    [
        (Factors is not null
            && Blocks.Count > 0, "factors", "'factors' and 'blocks' both set the number of factors; keep one, and give each block its own 'factors'"),
        (Factors?.Number == 0 && Trends.Number == 0, "factors", "the model has neither factors nor trends; ask for at least one"),
        (Factors?.Number == 0 && (Order != 1 || Ma > 0 || LoadingLags.Longest > 0), "factors",
            "'order', 'ma' and 'loading_lags' apply to stationary factors, and there are none; remove them"),
        (Drift && Trends.Number == 0, "drift", "only trends have a drift; set 'trends', or remove 'drift'"),
        (Trends.Number != 0
            && Blocks.ContainsKey(FactorPlan.TrendName), "blocks", $"'{FactorPlan.TrendName}' is the name of the common trends; rename that block"),
        (Method == FactorMethod.TwoStep
            && (LongestFactorMa > 0 || OwnTerms.Any(term => term.Ma > 0)), "method", "two_step cannot estimate moving averages; use ml, or remove 'ma'"),
        (Method == FactorMethod.TwoStep && Starts is not null, "starts", "two_step does not search, so it has no starts; remove 'starts'"),
        (Method == FactorMethod.TwoStep && StandardErrors == true, "standard_errors", "two_step does not reach the maximum that standard errors need; use ml"),
        (Index?.IsWanted == true && (Trends.Number != 0 || StationaryFactors != 1), "index", "an index needs exactly one factor, and no blocks or trends"),
    ];
}
