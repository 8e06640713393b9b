using Almanac.Models;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Backtests;

/// <summary>The formula behind each name that is forecast, from which its outturns are computed.</summary>
internal static class TargetFormulas
{
    /// <exception cref="InputException">Two models give one name to different quantities, so one would be scored on the other's outturns.</exception>
    public static IReadOnlyDictionary<string, Formula> Of(Timeline timeline, IReadOnlyDictionary<string, ModelSettings> models)
    {
        OrderedDictionary<string, (Formula Formula, string Model)> targets = [];
        foreach (var (model, settings) in models)
        {
            var entries = settings.SeriesList.SelectMany(timeline.PartsOf).DistinctBy(part => part.Name).ToDictionary();
            foreach (var (name, written) in settings.Targets.SelectMany(timeline.PartsOf).DistinctBy(part => part.Name))
            {
                var formula = written.Root is Reference ? entries.GetValueOrDefault(name, written) : written;
                if (!targets.TryAdd(name, (formula, model)) && targets[name] is var other && Meaning(other.Formula.Root, timeline) != Meaning(formula.Root, timeline))
                {
                    throw new InputException(
                        $"the model '{other.Model}' forecasts '{other.Formula}' and the model '{model}' forecasts '{formula}', and both would be called '{name}'; " +
                        "give one of them a name of its own under 'variables'");
                }
            }
        }

        return new OrderedDictionary<string, Formula>(targets.Select(target => KeyValuePair.Create(target.Key, target.Value.Formula)));
    }

    // The same text for 'x' and 'source.x'.
    private static string Meaning(Expression expression, Timeline timeline) => expression switch
    {
        Reference reference when timeline.Names.VariableOf(reference, null) is null => (reference with { Source = timeline.Names.SourceOf(reference) }).Spell(),
        Operation operation => $"({Meaning(operation.Left, timeline)}{operation.Operator}{Meaning(operation.Right, timeline)})",
        FunctionCall call => $"{call.Function}({Meaning(call.Arguments[0], timeline)},{call.Count})",
        _ => expression.Spell(),
    };
}
