using System.ComponentModel.DataAnnotations;
using Almanac.Models.Arima;
using Almanac.Models.Dynamics;
using Almanac.Models.Exogenous;
using Almanac.Models.Results;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Systems;

/// <summary>How the equations of a system are estimated.</summary>
public enum SystemMethod
{
    /// <summary>Two-stage least squares, equation by equation.</summary>
    [Spelled("2sls")]
    TwoStage,

    /// <summary>Least squares, which is consistent only if no equation's regressors depend on its error.</summary>
    Ols,

    /// <summary>Limited-information maximum likelihood, equation by equation.</summary>
    Liml,

    /// <summary>Zellner's minimum-expected-loss estimate, equation by equation.</summary>
    Melo,

    /// <summary>Seemingly unrelated regressions: least squares that uses the correlation of the equations' errors.</summary>
    Sur,

    /// <summary>Three-stage least squares, all equations together.</summary>
    [Spelled("3sls")]
    ThreeStage,
}

/// <summary>The ARMA process of one equation's error.</summary>
public sealed record ErrorProcess
{
    /// <summary>The autoregressive order. Default: 0.</summary>
    [Range(0, 12)]
    public int Ar { get; init; }

    /// <summary>The moving-average order. Default: 0.</summary>
    [Range(0, 12)]
    public int Ma { get; init; }

    /// <summary>The number of autoregressive terms at multiples of a year. Default: 0.</summary>
    [Range(0, 2)]
    public int SeasonalAr { get; init; }

    /// <summary>The number of moving-average terms at multiples of a year. Default: 0.</summary>
    [Range(0, 2)]
    public int SeasonalMa { get; init; }

    internal ArmaForm Form(int season) => new(Ar, Ma, SeasonalAr, SeasonalMa, season);
}

/// <summary>A structural system of linear dynamic equations and identities, checked against what it implies for each variable's dynamics.</summary>
[ModelType("system")]
public sealed record SystemSettings : ModelSettings
{
    /// <summary>For each variable that an equation explains, its regressors and their lags, such as { consumption: { income: [0, 1] } }.</summary>
    [Range(0, 60)]
    public required IReadOnlyDictionary<Formula, IReadOnlyDictionary<Formula, IReadOnlyList<int>>> Equations { get; init; }

    /// <summary>Variables that are exact linear formulas of others, such as { income: consumption + investment }. Default: none.</summary>
    public IReadOnlyDictionary<Formula, Formula> Identities { get; init; } = new Dictionary<Formula, Formula>();

    /// <summary>The estimator. Default: 2sls.</summary>
    public SystemMethod Method { get; init; }

    /// <summary>The weight of goodness of fit in MELO's loss function; 0 is the original MELO. Default: 0.75.</summary>
    [Range(0.0, 1.0)]
    public double? MeloWeight { get; init; }

    /// <summary>Whether each equation has a constant. Default: true.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>For an equation, the orders of its ARMA error, such as { consumption: { ar: 1 } }. Default: white noise.</summary>
    public IReadOnlyDictionary<Formula, ErrorProcess> Errors { get; init; } = new Dictionary<Formula, ErrorProcess>();

    /// <summary>Instruments and their lags, beside an equation's own predetermined regressors. Default: all the system's predetermined terms.</summary>
    [Range(0, 60)]
    public IReadOnlyDictionary<Formula, IReadOnlyList<int>> Instruments { get; init; } = new Dictionary<Formula, IReadOnlyList<int>>();

    /// <summary>The endogenous variables to forecast and to check. Default: all.</summary>
    public IReadOnlyList<Formula> Target { get; init; } = [];

    /// <summary>For an exogenous variable, the model that forecasts it. Default: its own automatic ARIMA model.</summary>
    public IReadOnlyDictionary<Formula, ModelName> Inputs { get; init; } = new Dictionary<Formula, ModelName>();

    /// <summary>For an exogenous variable, future values to take as certain. Default: none.</summary>
    public IReadOnlyDictionary<Formula, ScenarioPath> Paths { get; init; } = new Dictionary<Formula, ScenarioPath>();

    /// <summary>Named paths for any of the variables, on each of which the system is forecast too. Default: none.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> Scenarios { get; init; } =
        new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>>();

    /// <summary>How the implied equations are tested; false for not at all. Default: at 5%, with up to 99 simulated samples.</summary>
    public CheckSettings Checks { get; init; } = new();

    internal override IEnumerable<Formula> Targets => Target.Count > 0 ? Target : Endogenous;

    /// <summary>The variables of the equations, and then those of the identities.</summary>
    internal IEnumerable<Formula> Endogenous => Equations.Keys.Concat(Identities.Keys);

    internal ExogenousSources Sources => new(Inputs, Paths);

    internal bool IsInstrumented => Method is not (SystemMethod.Ols or SystemMethod.Sur);

    internal override ModelResult Run(ModelContext context)
    {
        var layout = new SystemLayout(this);
        return EachUnit.Run(
            context.Snapshot, Endogenous.Select(formula => context.Snapshot.Get(formula).Panel), (unit, _) =>
                new SystemRun(this, layout, context, unit).Result());
    }

    internal override IEnumerable<SettingProblem> Check() => SystemRules.Check(this);
}
