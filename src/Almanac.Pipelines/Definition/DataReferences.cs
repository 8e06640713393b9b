using Almanac.Pipelines.Binding;
using Almanac.Pipelines.Yaml;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Definition;

/// <summary>Checks a pipeline's formulas and units against the names in its data.</summary>
/// <param name="pipeline">It may be only partly read.</param>
/// <param name="series">The series of each source whose content is known.</param>
internal sealed class DataReferences(Pipeline pipeline, IReadOnlyDictionary<string, IReadOnlyCollection<string>> series)
{
    // A variable that could not be read still has a name, which must not be reported as unknown.
    private readonly Names names = new(
        KeysOf(pipeline, "variables").ToDictionary(name => name, name => pipeline.Settings.Variables.GetValueOrDefault(name) ?? VariableSettings.Of("0")),
        series);

    private readonly List<string> unseen = [.. KeysOf(pipeline, "sources").Except(series.Keys)];

    public IEnumerable<Problem> CheckFormulas()
    {
        var unknown = pipeline.Mentions.SelectMany(mention => mention.Value is Formula formula
            ? Messages(formula, mention).Select(message => new Problem(pipeline.File, mention.Line, message))
            : []);
        var cycles = Cycles.Find(pipeline.Settings.Variables.Keys, VariablesIn)
            .Where(cycle => cycle.Count > 2 || unseen.Count == 0) // A variable's own name may mean a series that has not been seen.
            .Select(cycle => pipeline.ProblemAt(Cycles.Describe("variables", cycle), "variables", cycle[0]));
        return [.. unknown, .. cycles];
    }

    /// <summary>Operators that join two frequencies. The names must have passed <see cref="CheckFormulas"/>.</summary>
    /// <param name="frequencyOf">Of a source's series, if it is known.</param>
    public IEnumerable<Problem> CheckFrequencies(Func<string, string, Frequency?> frequencyOf)
    {
        List<Problem> problems = [];
        Dictionary<string, Frequency?> ofVariables = [];
        Frequency? OfVariable(string name) => ofVariables.TryGetValue(name, out var known)
            ? known
            : ofVariables[name] = Of(pipeline.Settings.Variables[name].Formula.Root, name);
        Frequency? Of(Expression expression, string inside)
        {
            switch (expression)
            {
                case Reference { Name: { } name } reference:
                    return names.VariableOf(reference, inside) is null ? frequencyOf(names.SourceOf(reference), name) : OfVariable(name);
                case FunctionCall { Arguments: [var argument] }:
                    return Of(argument, inside);
                case Operation operation:
                    var (left, right) = (Of(operation.Left, inside), Of(operation.Right, inside));
                    if (left is null || right is null || left == right)
                    {
                        return left ?? right;
                    }

                    problems.Add(pipeline.ProblemAt(Arithmetic.Mismatch(operation.Operator, left.Value, right.Value).Message, "variables", inside));
                    return null;
                default:
                    return null;
            }
        }

        foreach (var name in pipeline.Settings.Variables.Keys.Where(_ => unseen.Count == 0))
        {
            OfVariable(name);
        }

        return problems;
    }

    public IEnumerable<Problem> CheckUnits(IReadOnlyCollection<string> known) => unseen.Count > 0 ? [] : (pipeline.Settings.Units ?? []).Index()
        .Where(unit => !known.Contains(unit.Item))
        .Select(unit => pipeline.ProblemAt(
            $"no unit '{unit.Item}' in the data; {(known.Count > 0 ? Spelling.Suggest(unit.Item, known) : "no source has units, so name a unit column with 'columns: { unit: ... }'")}",
            "units",
            $"{unit.Index}"));

    private static IEnumerable<string> KeysOf(Pipeline pipeline, string section) => (pipeline.Root[section] as Mapping)?.Keys ?? [];

    private IEnumerable<string> VariablesIn(string variable) => pipeline.Settings.Variables.GetValueOrDefault(variable)?.Formula.Root.References()
        .Where(reference => names.VariableOf(reference, variable) is not null).Select(reference => reference.Name!) ?? [];

    private List<string> Messages(Formula formula, Mention mention)
    {
        var inside = mention.Variable;
        List<string> messages = [];
        void Attempt(Action check)
        {
            try
            {
                check();
            }
            catch (InputException problem)
            {
                messages.Add(problem.Message);
            }
        }

        foreach (var reference in formula.Root.References().Where(reference => names.VariableOf(reference, inside) is null))
        {
            if (reference.Source is { } source ? !unseen.Contains(source) : unseen.Count == 0 && series.Count > 0)
            {
                Attempt(() => names.SourceOf(reference));
            }
        }

        Attempt(() =>
        {
            if (formula.Parts(_ => ["one", "another"]).Count > 1 && inside is not null)
            {
                messages.Add($"the variable '{inside}' stands for several series; 'source.*' and functions of several series belong in a model's 'series' list");
            }
        });
        return inside is not null && !formula.Root.References().Any() ? [$"the variable '{inside}' is only a number; a formula needs a series"] : messages;
    }
}
