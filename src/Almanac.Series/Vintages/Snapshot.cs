using System.Collections.Concurrent;
using Almanac.Series.Formulas;

namespace Almanac.Series.Vintages;

/// <summary>The data as they were known at one origin. Nothing published later can be reached through it.</summary>
internal sealed class Snapshot(Timeline timeline, DateOnly origin)
{
    private readonly ConcurrentDictionary<string, Panel> variables = new();
    private readonly ConcurrentDictionary<string, IReadOnlyDictionary<string, Panel>> vintages = new();

    public DateOnly Origin => origin;

    /// <summary>The values of a formula for one series. The panel is empty if this vintage lacks what it reads.</summary>
    /// <exception cref="MissingDataException">A source that it reads has no vintage yet.</exception>
    /// <exception cref="InputException">The formula makes no sense for these data.</exception>
    public Variable Get(Formula formula) => Expand(formula) is [var only]
        ? only
        : throw new InputException($"'{formula}' stands for several series, but one is needed here; name it");

    /// <summary>The entries of a <c>series</c> list: <c>source.*</c> and <c>diff(A, B)</c> give several, each under its series' name.</summary>
    public IReadOnlyList<Variable> Expand(Formula formula) => [.. formula.Parts(all => Vintage(timeline.Names.SourceOf(all)).Keys).Select(part =>
    {
        var aggregation = part.Formula.Root.References().Distinct().ToList() is [var only] ? timeline.Names.VariableOf(only, null)?.Aggregation : null;
        try
        {
            return new Variable(part.Name, Evaluate(part.Formula.Root, null), aggregation ?? Aggregation.Growth);
        }
        catch (InputException problem)
        {
            throw new InputException($"in '{formula}': {problem.Message}", problem);
        }
    })];

    /// <summary>A whole <c>series</c> list. Of several entries with one name, as in <c>[gdp, source.*]</c>, the first counts.</summary>
    public IReadOnlyList<Variable> Expand(IEnumerable<Formula> formulas) => [.. formulas.SelectMany(Expand).DistinctBy(variable => variable.Name)];

    /// <summary>The units to fit for a target: the pipeline's if it lists any, so that one without data is reported, else the target's own.</summary>
    public IReadOnlyList<string> UnitsOf(Panel target) => target.IsCommon ? target.Units : timeline.Units ?? (target.IsEmpty ? [Panel.NoUnit] : target.Units);

    /// <summary>The names that a formula reads, directly or through the variables among them.</summary>
    public IEnumerable<Reference> Reads(Formula formula, string? inside = null) => formula.Root.References().SelectMany(reference =>
        timeline.Names.VariableOf(reference, inside) is { } variable ? Reads(variable.Formula, reference.Name).Prepend(reference) : [reference]);

    internal Panel Evaluate(Expression expression, string? inside) => expression switch
    {
        Reference reference when timeline.Names.VariableOf(reference, inside) is { } variable =>
            variables.GetOrAdd(reference.Name!, name => Evaluate(variable.Formula.Root, name)),
        Reference { Name: { } name } reference => Read(timeline.Names.SourceOf(reference), name),
        Operation operation when Arithmetic.Number(operation.Right) is { } right =>
            Arithmetic.Apply(Evaluate(operation.Left, inside), value => Arithmetic.Apply(operation.Operator, value, right)),
        Operation operation when Arithmetic.Number(operation.Left) is { } left =>
            Arithmetic.Apply(Evaluate(operation.Right, inside), value => Arithmetic.Apply(operation.Operator, left, value)),
        Operation operation => Arithmetic.Apply(operation.Operator, Evaluate(operation.Left, inside), Evaluate(operation.Right, inside)),
        FunctionCall { Function: Functions.FirstRelease, Arguments: [var argument] } =>
            timeline.FirstReleasesOf(argument, inside).At(origin, Evaluate(argument, inside)),
        FunctionCall { Arguments: [var argument] } call => Functions.All[call.Function].Apply(Evaluate(argument, inside), call.Count),
        Constant => throw new InputException("a formula needs a series, not only numbers"),
        _ => throw new InputException("a variable is one series; 'source.*' and functions of several series belong in a model's 'series' list"),
    };

    private Panel Read(string sourceName, string name)
    {
        var panel = Vintage(sourceName).GetValueOrDefault(name) ?? Panel.Empty;
        if (timeline.Units is { } units && !panel.IsCommon)
        {
            panel = new Panel(panel.Frequency, units.Select(unit => KeyValuePair.Create(unit, panel[unit])));
        }

        var source = SourceNamed(sourceName);
        var vintage = source.VintageRead(origin)!.Value;
        return vintage > origin ? panel.Map(series => source.Lag!.CutBack(series, vintage, origin)) : panel;
    }

    private IReadOnlyDictionary<string, Panel> Vintage(string sourceName) => vintages.GetOrAdd(sourceName, _ =>
        SourceNamed(sourceName) is var source && source.VintageRead(origin) is { } vintage
            ? source.History.Read(vintage)
            : throw new MissingDataException(
                $"the source '{sourceName}' has no vintage on or before {origin:O}; give it a publication_lag to cut its first vintage back"));

    private Source SourceNamed(string name) => timeline.Sources.First(source => source.Name == name);
}
