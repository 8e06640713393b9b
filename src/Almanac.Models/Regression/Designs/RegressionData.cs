using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;

namespace Almanac.Models.Regression.Designs;

/// <summary>The values that a regression reads at one origin.</summary>
/// <param name="Target">The variable to forecast.</param>
/// <param name="Units">The units to fit.</param>
/// <param name="Variables">Every formula of the settings, the target's too.</param>
/// <param name="Inputs">For each variable with an input model, that model's forecasts of it by unit.</param>
internal sealed record RegressionData(
    Formula Target,
    IReadOnlyList<string> Units,
    IReadOnlyDictionary<Formula, Variable> Variables,
    IReadOnlyDictionary<Formula, IReadOnlyDictionary<string, ForecastPath>> Inputs)
{
    public Variable Outcome => Variables[Target];

    public Frequency Frequency => Outcome.Panel.Frequency;

    /// <exception cref="InputException">A variable's frequency or units do not suit its place, or an input forecasts something else.</exception>
    public static RegressionData Read(RegressionSettings settings, ModelContext context)
    {
        (Formula Formula, bool? IsHigher)[] places =
        [
            .. settings.Regressors.Keys.Select(formula => (formula, (bool?)false)),
            .. settings.Bridge.Keys.Concat(settings.Midas.Keys).Select(formula => (formula, (bool?)true)),
            .. settings.Instruments.Keys.Select(formula => (formula, (bool?)null)),
        ];
        var variables = places.Select(place => place.Formula).Prepend(settings.Target).Distinct().ToDictionary(formula => formula, context.Snapshot.Get);
        foreach (var (formula, _) in variables.Where(pair => pair.Value.Panel.IsEmpty))
        {
            throw new MissingDataException($"'{formula}' has no values on {context.Origin:O}");
        }

        var target = variables[settings.Target].Panel;
        foreach (var (formula, isHigher) in places)
        {
            CheckShape(formula, variables[formula].Panel, target, isHigher);
        }

        var inputs = settings.Inputs.ToDictionary(
            input => input.Key, IReadOnlyDictionary<string, ForecastPath> (input) => Paths(variables[input.Key], input.Value, context.Inputs[input.Value]));
        return new(settings.Target, context.Snapshot.UnitsOf(target), variables, inputs);
    }

    public RegressionData With(Formula formula, Panel panel) =>
        this with { Variables = new Dictionary<Formula, Variable>(Variables) { [formula] = Variables[formula] with { Panel = panel } } };

    private static void CheckShape(Formula formula, Panel panel, Panel target, bool? isHigher)
    {
        var found = $"'{formula}' is {panel.Frequency.Word()} and the target {target.Frequency.Word()}";
        var problem = panel.Frequency.CompareTo(target.Frequency) switch
        {
            < 0 => $"{found}; a regression cannot use a lower frequency, but a factor model can",
            > 0 when isHigher is false => $"{found}; list it under 'bridge' or 'midas'",
            0 when isHigher is true => $"{found}; list it under 'regressors'",
            _ when target.IsCommon && !panel.IsCommon =>
                $"'{formula}' has units and the target has none; use median({formula}), mean({formula}) or sum({formula})",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    private static Dictionary<string, ForecastPath> Paths(Variable variable, ModelName model, ModelResult result)
    {
        var paths = result.Forecasts.Where(path => path.Variable == variable.Name && path.First.Frequency == variable.Panel.Frequency)
            .DistinctBy(path => path.Unit).ToDictionary(path => path.Unit);

        // A model that forecasts other variables and skipped nothing was never meant to forecast this one.
        return paths.Count > 0 || result.Forecasts.Count == 0 || result.Fits.Any(fit => fit.Status is FitStatus.Skipped or FitStatus.Failed)
            ? paths
            : throw new InputException(
                $"the input model '{model}' forecasts '{result.Forecasts[0].Variable}' and not '{variable.Name}'; make that its target");
    }
}
