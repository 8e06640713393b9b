using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;
using Almanac.Series.Vintages;

namespace Almanac.Models.StateSpaceForm;

/// <summary>The series of a model at one origin.</summary>
internal sealed record SystemInputs(IReadOnlyList<Variable> Series)
{
    /// <summary>The names of the series to forecast; all of them if empty.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>Further values of the named series, at other frequencies.</summary>
    public IReadOnlyList<(string Series, Variable Values)> AlsoObserved { get; init; } = [];

    public IReadOnlyList<(string Scenario, string Series, ScenarioPath Path)> Scenarios { get; init; } = [];

    /// <summary>Whether the series are levels, for which the default aggregation is seldom meant.</summary>
    public bool AreLevels { get; init; }

    /// <summary>Whether the model can go on without a series that has too few values.</summary>
    public bool CanDropSeries { get; init; }

    /// <summary>A <c>series</c> list with the targets and scenarios that refer to it.</summary>
    public static SystemInputs Of(
        Snapshot snapshot,
        IReadOnlyList<Formula> series,
        IReadOnlyList<Formula> targets,
        IReadOnlyDictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> scenarios)
    {
        var inputs = new SystemInputs(snapshot.Expand(series));
        return inputs with
        {
            Targets = [.. snapshot.Expand(targets).Select(target => inputs.NameOf(target.Name, "target"))],
            Scenarios = [.. scenarios.SelectMany(scenario =>
                scenario.Value.Select(path => (scenario.Key, inputs.NameOf(path.Key.Name, $"scenarios.{scenario.Key}"), path.Value)))],
        };
    }

    /// <summary>The number of series in a list, or null if an entry may stand for several, which only the data can tell.</summary>
    public static int? Count(IReadOnlyList<Formula> series) =>
        series.All(entry => entry.Root.References().Distinct().ToList() is [{ Name: not null }]) ? series.Count : null;

    /// <summary>Finds formulas under <paramref name="key"/> that are neither the name of one of the series nor its formula.</summary>
    public static IEnumerable<SettingProblem> CheckReferences(IReadOnlyList<Formula> series, IEnumerable<Formula> references, string key)
    {
        var parts = series.SelectMany(entry => entry.Root.References()).ToList();
        var names = parts.Select(part => part.Name).OfType<string>().ToList();
        foreach (var reference in references.Where(reference => !series.Any(entry => SameText(entry, reference))))
        {
            if (reference.Root is not Reference)
            {
                yield return new(key, $"'{reference}' under '{key}' is not an entry of 'series'; write the name of one");
            }
            else if (names.Count == parts.Count && !names.Contains(reference.Name))
            {
                yield return new(key, $"'{reference}' under '{key}' is not among the model's series; {Spelling.Suggest(reference.Name, names)}");
            }
        }
    }

    public static IEnumerable<SettingProblem> Check(
        IReadOnlyList<Formula> series, IReadOnlyList<Formula> targets, IReadOnlyDictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> scenarios) =>
        series.Count == 0
            ? [new("series", "'series' is empty; name at least one series")]
            : CheckReferences(series, targets, "target")
                .Concat(scenarios.SelectMany(scenario => CheckReferences(series, scenario.Value.Keys, $"scenarios.{scenario.Key}")));

    /// <exception cref="InputException">The model has no such series.</exception>
    public string NameOf(string name, string key) => Series.Any(variable => variable.Name == name)
        ? name
        : throw new InputException($"'{key}' names '{name}', which is not among the model's series; {Spelling.Suggest(name, Series.Select(one => one.Name))}");

    public bool IsTarget(string name) => Targets.Count == 0 || Targets.Contains(name);

    /// <summary>Runs a model once for each unit, with a list for its warnings. A unit that lacks data or fails does not stop the others.</summary>
    public ModelResult ForEachUnit(Snapshot snapshot, Func<string, List<string>, ModelResult> run) =>
        EachUnit.Run(snapshot, Series.Select(variable => variable.Panel), run);

    private static bool SameText(Formula left, Formula right) =>
        left.Text.Where(letter => letter != ' ').SequenceEqual(right.Text.Where(letter => letter != ' '));
}
