using System.ComponentModel.DataAnnotations;
using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Models.StateSpaceForm;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.VectorAutoregression;

/// <summary>A vector autoregression, with moving-average terms, error correction or a Minnesota prior as options.</summary>
[ModelType("var")]
public sealed record VarSettings : ModelSettings
{
    /// <summary>The series, all of one frequency.</summary>
    public required IReadOnlyList<Formula> Series { get; init; }

    /// <summary>The series to forecast. Default: all.</summary>
    public IReadOnlyList<Formula> Target { get; init; } = [];

    /// <summary>The number of lags; with error correction, of the levels. Default: auto, or a year's lags under a prior.</summary>
    public VarOrder? Order { get; init; }

    /// <summary>The number of moving-average lags, estimated by exact maximum likelihood. Default: 0.</summary>
    [Range(0, 12)]
    public int Ma { get; init; }

    /// <summary>1 estimates on the series' changes, and still forecasts their levels. Default: 0.</summary>
    [Range(0, 1)]
    public int Differences { get; init; }

    /// <summary>Whether each equation has a constant. Default: true.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>The cointegration rank, or auto for Johansen's test. Default: no error correction.</summary>
    public ErrorCorrection? ErrorCorrection { get; init; }

    /// <summary>minnesota, or its settings. Default: no prior, so least squares.</summary>
    public MinnesotaPrior? Prior { get; init; }

    /// <summary>Treats as missing the values more than this many interquartile ranges from their series' median. Default: keeps all.</summary>
    [Range(1.0, 1e6)]
    public double? Outliers { get; init; }

    /// <summary>The impulses whose responses are reported. Default: unit.</summary>
    public ImpulseKind Impulses { get; init; }

    /// <summary>Named paths for some of the series, on each of which the others are forecast too. Default: none.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> Scenarios { get; init; } =
        new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>>();

    /// <summary>How the implied ARIMA models are tested; false for not at all. Default: at 5%, with up to 99 simulated samples.</summary>
    public CheckSettings Checks { get; init; } = new();

    internal override IEnumerable<Formula> Targets => Target.Count > 0 ? Target : Series;

    internal override IEnumerable<Formula> SeriesList => Series;

    internal override ModelResult Run(ModelContext context)
    {
        var inputs = SystemInputs.Of(context.Snapshot, Series, Target, Scenarios);
        return inputs.ForEachUnit(context.Snapshot, (unit, warnings) => new VarRun(this, inputs, context, unit, warnings).Result());
    }

    internal override IEnumerable<SettingProblem> Check()
    {
        (bool Applies, string Key, string Message)[] rules =
        [
            (Ma > 0 && Order?.Lags is null, "ma", "moving-average terms need a fixed 'order'; write one, such as 0 or 1"),
            (Outliers is not null && (Differences > 0 || ErrorCorrection is not null), "outliers",
                "levels have no usual range; list the series' changes, such as dlog(x), or remove 'outliers'"),
            (Ma > 0 && Prior is not null, "prior", "a prior cannot be combined with 'ma'; remove one, and take more lags under the prior"),
            (Ma > 0 && ErrorCorrection is not null, "ma", "'ma' cannot be combined with 'error_correction'; remove one"),
            (Prior is not null && ErrorCorrection is not null, "prior", "a prior cannot be combined with 'error_correction'; remove one"),
            (Prior is not null && Order is { Lags: null or 0 }, "order",
                "a prior shrinks the lags instead of choosing them; write 1 or more, or remove 'order'"),
            (ErrorCorrection is not null && Order?.Lags == 0, "order", "error correction needs at least 1 lag of the levels"),
            (ErrorCorrection is not null && Differences > 0, "differences",
                "error correction takes the levels and differences them itself; remove 'differences'"),
            (ErrorCorrection is not null && !Intercept, "intercept", "with error correction, write 'error_correction: { constant: none }' instead"),
        ];
        return SystemInputs.Check(Series, Target, Scenarios)
            .Concat(rules.Where(rule => rule.Applies).Select(rule => new SettingProblem(rule.Key, rule.Message)));
    }
}
