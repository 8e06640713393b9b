using System.ComponentModel.DataAnnotations;
using Almanac.Models.Exogenous;
using Almanac.Models.Results;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Arima;

/// <summary>Box and Jenkins's seasonal ARIMA model, or a regression with such errors, by exact maximum likelihood.</summary>
[ModelType("arima")]
public sealed record ArimaSettings : ModelSettings
{
    /// <summary>The variable to forecast.</summary>
    public required Formula Target { get; init; }

    /// <summary>[AR order, differences, MA order]. Default: auto, chosen afresh at each origin.</summary>
    public ArimaOrder? Order { get; init; }

    /// <summary>The seasonal [AR order, differences, MA order]. Default: auto if the AR and MA orders are, else none.</summary>
    public SeasonalOrder? Seasonal { get; init; }

    /// <summary>Whether the differenced series has a mean. Default: only without differences; automatic orders also try it after one.</summary>
    public bool? Constant { get; init; }

    /// <summary>What automatic orders minimise. Default: aicc.</summary>
    public InformationCriterion? Criterion { get; init; }

    /// <summary>Explanatory variables and their lags, such as { income: [0, 1] }. They are differenced with the target. Default: none.</summary>
    [Range(0, 400)]
    public IReadOnlyDictionary<Formula, IReadOnlyList<int>> Regressors { get; init; } = new Dictionary<Formula, IReadOnlyList<int>>();

    /// <summary>For a regressor, the model that forecasts it. Default: its own automatic ARIMA model.</summary>
    public IReadOnlyDictionary<Formula, ModelName> Inputs { get; init; } = new Dictionary<Formula, ModelName>();

    /// <summary>For a regressor, future values to take as certain. Default: none.</summary>
    public IReadOnlyDictionary<Formula, ScenarioPath> Paths { get; init; } = new Dictionary<Formula, ScenarioPath>();

    internal override IEnumerable<Formula> Targets => [Target];

    internal ExogenousSources Sources => new(Inputs, Paths);

    internal override ModelResult Run(ModelContext context)
    {
        var target = context.Snapshot.Get(Target);
        return EachUnit.Run(context.Snapshot, [target.Panel], (unit, _) => new ArimaRun(this, context, target, unit).Result());
    }

    internal override IEnumerable<SettingProblem> Check()
    {
        var reader = new LinearReader(Sources.Variables);
        var terms = LinearTerm.Of(Regressors, reader);
        foreach (var problem in Sources.Check(terms.SelectMany(term => term.Form.Variables)).Concat(LinearTerm.Check("regressors", Regressors)))
        {
            yield return problem;
        }

        if (terms.Any(term => term.Form.Variables.Intersect(reader.Read(Target).Variables).Any()))
        {
            yield return new("regressors", $"'{Target}' cannot be its own regressor; give its lags as the AR order in 'order'");
        }

        if (Criterion is not null && Order is { Ar: not null, Ma: not null } && Seasonal is null or { Ar: not null, Ma: not null })
        {
            yield return new("criterion", "'criterion' chooses among automatic orders, but all are fixed; remove it");
        }
    }
}
