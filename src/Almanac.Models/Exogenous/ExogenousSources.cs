using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Exogenous;

/// <summary>Where the future values of explanatory variables come from, if not from their own ARIMA models.</summary>
internal sealed record ExogenousSources(IReadOnlyDictionary<Formula, ModelName> Inputs, IReadOnlyDictionary<Formula, ScenarioPath> Paths)
{
    public IEnumerable<Formula> Variables => Inputs.Keys.Concat(Paths.Keys);

    public ModelName? ModelOf(string variable) =>
        Inputs.Where(pair => LinearReader.Key(pair.Key) == variable).Select(pair => (ModelName?)pair.Value).FirstOrDefault();

    public ScenarioPath? PathOf(string variable) => Paths.FirstOrDefault(pair => LinearReader.Key(pair.Key) == variable).Value;

    public IEnumerable<SettingProblem> Check(IEnumerable<string> exogenous)
    {
        var known = exogenous.ToList();
        foreach (var (key, formula) in Inputs.Keys.Select(formula => ("inputs", formula)).Concat(Paths.Keys.Select(formula => ("paths", formula))))
        {
            if (!known.Contains(LinearReader.Key(formula)))
            {
                yield return new($"{key}.{formula}", $"'{formula}' is not an exogenous variable of this model; {Spelling.Suggest(formula.Text, known)}");
            }
            else if (key == "paths" && ModelOf(LinearReader.Key(formula)) is not null)
            {
                yield return new($"{key}.{formula}", $"'{formula}' has both a model under 'inputs' and a path; keep one");
            }
        }
    }
}
