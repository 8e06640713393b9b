using System.ComponentModel.DataAnnotations;
using Almanac.Models.Regression.Designs;
using Almanac.Models.Regression.Forecasting;
using Almanac.Models.Regression.Reporting;
using Almanac.Models.Results;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Regression;

/// <summary>How a regression treats regressors at lag 0.</summary>
public enum RegressionMethod
{
    /// <summary>Least squares.</summary>
    Ols,

    /// <summary>Two-stage least squares.</summary>
    [Spelled("2sls")]
    TwoStage,

    /// <summary>Limited-information maximum likelihood.</summary>
    Liml,

    /// <summary>Zellner's extended minimum-expected-loss estimate, with the constants of the Bayesian method of moments.</summary>
    Melo,
}

/// <summary>How a regression reaches periods for which a regressor is not yet known.</summary>
public enum StepMethod
{
    /// <summary>Iterate while every regressor is known or forecast, then regress directly on longer lags.</summary>
    Auto,

    /// <summary>A regression for each step, with lags lengthened until they are known. This also serves a regressor that is published late.</summary>
    Direct,
}

/// <summary>A regression on lags, for one series or a panel, with pooled, shrunk or changing coefficients.</summary>
[ModelType("regression")]
public sealed record RegressionSettings : ModelSettings, IExplainsNews
{
    private const int LongestLag = 1000;
    private static readonly Dictionary<Formula, IReadOnlyList<int>> NoLags = [];

    /// <summary>The variable to forecast.</summary>
    public required Formula Target { get; init; }

    /// <summary>Variables of the target's frequency, each with its lags, such as { growth: [1, 2], stocks: [1] }. Default: none.</summary>
    public IReadOnlyDictionary<Formula, IReadOnlyList<int>> Regressors { get; init; } = NoLags;

    /// <summary>
    /// Indicators of a higher frequency that are completed by forecasts and aggregated to the target's, each with its lags in the
    /// target's periods, such as { production: [0, 1] }. Default: none.
    /// </summary>
    public IReadOnlyDictionary<Formula, IReadOnlyList<int>> Bridge { get; init; } = NoLags;

    /// <summary>The order of the autoregression that completes a bridge indicator that has no input. Default: 3.</summary>
    [Range(0, 60)]
    public int? BridgeOrder { get; init; }

    /// <summary>
    /// Indicators of a higher frequency with a coefficient for each lag (unrestricted MIDAS). Lags count the indicator's own periods
    /// back from its newest value, such as { production: [0, 1, 2] }. Default: none.
    /// </summary>
    public IReadOnlyDictionary<Formula, IReadOnlyList<int>> Midas { get; init; } = NoLags;

    /// <summary>
    /// The regressors and indicators without which the model is skipped. It goes on without any other that has no values at an origin,
    /// as long as one is left. Default: all are needed.
    /// </summary>
    public IReadOnlyList<Formula>? Needs { get; init; }

    /// <summary>Whether there is an intercept. Default: true.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>Whether there is a linear time trend, which is 1 in the sample's first period. Default: false.</summary>
    public bool Trend { get; init; }

    /// <summary>For a regressor or bridge indicator, the model whose forecasts stand in for its unknown values. Default: none.</summary>
    public IReadOnlyDictionary<Formula, ModelName> Inputs { get; init; } = new Dictionary<Formula, ModelName>();

    /// <summary>How units borrow from each other. Default: none.</summary>
    public PoolingSettings Pooling { get; init; } = new();

    /// <summary>How the coefficients change over time. Default: fixed.</summary>
    public CoefficientSettings Coefficients { get; init; } = new();

    /// <summary>How a value is chosen where a setting is a list or auto. Default: by squared errors, for all units together.</summary>
    public TuningSettings? Tuning { get; init; }

    /// <summary>Holds each regressor within this many interquartile ranges of the unit's median, in estimation and forecasts. Default: no limit.</summary>
    [Range(0.5, 1000)]
    public double? Clip { get; init; }

    /// <summary>
    /// Leaves out of estimation each period whose target or any regressor is more than this many interquartile ranges from the
    /// unit's median. Forecasts still use such values. Default: keeps all.
    /// </summary>
    [Range(1.0, 1e6)]
    public double? Outliers { get; init; }

    /// <summary>How to forecast beyond the known regressors. Default: auto.</summary>
    public StepMethod Steps { get; init; }

    /// <summary>The estimator. With any but ols, regressors at lag 0 are endogenous unless listed as instruments. Default: ols.</summary>
    public RegressionMethod Method { get; init; }

    /// <summary>Instruments beyond the equation's own lagged regressors, each with its lags. Default: none.</summary>
    public IReadOnlyDictionary<Formula, IReadOnlyList<int>> Instruments { get; init; } = NoLags;

    /// <summary>The weight of goodness of fit in MELO's loss function; 0 is the original MELO. Default: 0.75.</summary>
    [Range(0.0, 1.0)]
    public double? MeloWeight { get; init; }

    internal override IEnumerable<Formula> Targets => [Target];

    private IEnumerable<Formula> Explanatory => Regressors.Keys.Concat(Bridge.Keys).Concat(Midas.Keys);

    IReadOnlyList<NewsItem> IExplainsNews.Explain(
        ModelContext before, ModelResult earlier, ModelContext now, ModelResult later, IReadOnlyDictionary<ModelName, IReadOnlyList<NewsItem>> inputs)
    {
        var estimated = Without(Absent(before));
        return new RegressionNews(estimated, before, earlier, later).Explain(RegressionData.Read(estimated.Without(Absent(now)), now), inputs);
    }

    internal override ModelResult Run(ModelContext context)
    {
        var absent = Absent(context);
        var settings = Without(absent);
        var data = RegressionData.Read(settings, context);
        var fitted = new FittedRegression(settings, data, context);
        var result = RegressionReport.Of(fitted, fitted.Forecast(data, context.Horizon), context);
        return result with { Warnings = [.. absent.Select(formula => $"'{formula}' has no values, and is left out"), .. result.Warnings] };
    }

    internal override IEnumerable<SettingProblem> Check()
    {
        var columns = new Specification(this);
        return
        [
            .. LagProblems("regressors", Regressors), .. LagProblems("instruments", Instruments),
            .. LagProblems("bridge", Bridge), .. LagProblems("midas", Midas),
            .. columns.Unknown("pooling.only", Pooling.Only), .. columns.Unknown("coefficients.only", Coefficients.Only),
            .. Inputs.Keys.Where(input => input.Equals(Target) || !(Regressors.ContainsKey(input) || Bridge.ContainsKey(input)))
                .Select(input => new SettingProblem(
                    $"inputs.{input}", $"'{input}' is not among the regressors or bridge indicators, other than the target; add it there or remove this input")),
            .. (Needs ?? []).Except(Explanatory).Select(formula => new SettingProblem(
                "needs", $"'{formula}' is not under 'regressors', 'bridge' or 'midas'; add it there or remove it here")),
            .. Conflicts(columns).Where(rule => rule.Broken).Select(rule => new SettingProblem(rule.Key, rule.Message)),
        ];
    }

    // With nothing left it would be another model, so then all stay and it is skipped for want of them.
    private Formula[] Absent(ModelContext context)
    {
        Formula[] absent = Needs is null ? [] : [.. Explanatory.Except(Needs.Append(Target)).Where(formula => context.Snapshot.Get(formula).Panel.IsEmpty)];
        return Explanatory.Except(absent).Any() ? absent : [];
    }

    private RegressionSettings Without(Formula[] absent)
    {
        Dictionary<Formula, T> Kept<T>(IReadOnlyDictionary<Formula, T> terms) => terms.Where(term => !absent.Contains(term.Key)).ToDictionary();
        return absent.Length == 0 ? this : this with { Regressors = Kept(Regressors), Bridge = Kept(Bridge), Midas = Kept(Midas), Inputs = Kept(Inputs) };
    }

    private IEnumerable<SettingProblem> LagProblems(string key, IReadOnlyDictionary<Formula, IReadOnlyList<int>> variables)
    {
        foreach (var (variable, lags) in variables)
        {
            if (lags.Count == 0 || lags.Any(lag => lag is < 0 or > LongestLag) || lags.Distinct().Count() < lags.Count)
            {
                yield return new($"{key}.{variable}", $"list the lags of '{variable}' once each, from 0 to {LongestLag}, such as [1, 2]");
            }
            else if (variable.Equals(Target) && (lags.Contains(0) || key is "bridge" or "midas"))
            {
                yield return new($"{key}.{variable}", $"the target cannot explain itself; list '{variable}' under 'regressors' with lags from 1");
            }
        }
    }

    private (bool Broken, string Key, string Message)[] Conflicts(Specification columns)
    {
        bool varying = !Coefficients.IsFixed, instrumented = Method != RegressionMethod.Ols, partial = Pooling.Only.Count > 0;
        var exogenous = Instruments.Where(pair => pair.Value.Contains(0)).Select(pair => pair.Key);
        var endogenous = Regressors.Concat(Bridge).Count(pair => pair.Value.Contains(0) && !exogenous.Contains(pair.Key));
        var excluded = Instruments.Sum(pair => pair.Value.Except(Regressors.GetValueOrDefault(pair.Key, [])).Count());
        return
        [
            (Needs is not null && instrumented, "needs", "an equation with instruments needs all its variables; remove 'needs'"),
            (columns.Count == 0, "intercept", "without an intercept there is nothing to estimate; add regressors"),
            (Bridge.Keys.Any(Midas.ContainsKey), "midas", "an indicator is under both 'bridge' and 'midas'; keep one, or use two models and combine them"),
            (BridgeOrder is not null && Bridge.Count == 0, "bridge_order", "there is no indicator under 'bridge' to complete; remove this key"),
            (Tuning is not null && !Pooling.Numbers.Concat(Coefficients.Numbers).Any(number => number.Value.IsTuned), "tuning",
                "nothing is left to choose; write a shrinkage, drift or discount as a list or auto, or remove 'tuning'"),
            (varying && Pooling.WeighsErrors, "coefficients",
                "sur and gls need fixed coefficients; use complete, gamma or hierarchical pooling with changing ones"),
            (Coefficients.Drift is not null && partial, "pooling.only", "drifting coefficients are pooled all or none; use a discount, or remove 'only'"),
            (instrumented && (varying || partial || Pooling.WeighsErrors || Pooling.Hierarchical is not null), "method",
                "instruments need fixed coefficients, and pooling none, complete, eta, gamma, lindley_smith or ridge of all of them"),
            (instrumented && endogenous == 0, "method", "no regressor at lag 0 is endogenous, so this is least squares; remove 'method'"),
            (instrumented && excluded < endogenous, "instruments",
                $"{endogenous} regressors at lag 0 need as many instruments that the equation leaves out, and there are {excluded}; add some"),
            (!instrumented && Instruments.Count > 0, "instruments", "least squares uses no instruments; set method to 2sls, liml or melo"),
            (MeloWeight is not null && Method != RegressionMethod.Melo, "melo_weight", "this applies only to method melo"),
        ];
    }
}
