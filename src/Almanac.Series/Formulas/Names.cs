using Almanac.Series.Settings;

namespace Almanac.Series.Formulas;

/// <summary>What the names in formulas mean: a variable if there is one, else a series.</summary>
internal sealed class Names(IReadOnlyDictionary<string, VariableSettings> variables, IReadOnlyDictionary<string, IReadOnlyCollection<string>> seriesBySource)
{
    private readonly ILookup<string, string> sourcesBySeries =
        seriesBySource.SelectMany(source => source.Value.Select(series => (series, source.Key))).ToLookup(pair => pair.series, pair => pair.Key);

    /// <summary>
    /// The variable that a reference means, or null. Inside a variable's own formula its name means the series, so that
    /// <c>gdp: annualized(gdp)</c> works.
    /// </summary>
    public VariableSettings? VariableOf(Reference reference, string? inside) =>
        reference is { Source: null, Name: { } name } && !(name == inside && sourcesBySeries.Contains(name)) ? variables.GetValueOrDefault(name) : null;

    /// <summary>The source of a reference that is not a variable.</summary>
    /// <exception cref="InputException">No source has it, or several do.</exception>
    public string SourceOf(Reference reference)
    {
        if (reference.Source is { } source)
        {
            return !seriesBySource.TryGetValue(source, out var known)
                ? throw new InputException($"no source '{source}'; {Spelling.Suggest(source, seriesBySource.Keys)} (Put backticks round a series' name that has a dot.)")
                : reference.Name is { } wanted && !sourcesBySeries[wanted].Contains(source)
                ? throw new InputException($"no series '{wanted}' in the source '{source}'; {Spelling.Suggest(wanted, known)}")
                : source;
        }

        var name = reference.Name!;
        return sourcesBySeries[name].ToList() switch
        {
            [var only] => only,
            [] => throw new InputException($"no series '{name}'; {Spelling.Suggest(name, variables.Keys.Concat(sourcesBySeries.Select(group => group.Key)))}"),
            var several => throw new InputException(
                $"the sources {string.Join(" and ", several)} each have a series '{name}'; write {string.Join(" or ", several.Select(one => $"{one}.{name}"))}"),
        };
    }

    /// <summary>The sources that formulas read, directly or through variables. Names that mean nothing are passed over.</summary>
    public IReadOnlyList<string> SourcesOf(IEnumerable<Formula> formulas)
    {
        SortedSet<string> sources = new(StringComparer.Ordinal);
        HashSet<string> seen = [];
        Stack<(Formula Formula, string? Inside)> pending = new(formulas.Select(formula => (formula, (string?)null)));
        while (pending.TryPop(out var next))
        {
            foreach (var reference in next.Formula.Root.References())
            {
                if (VariableOf(reference, next.Inside) is not { } variable)
                {
                    sources.UnionWith(reference.Source is { } source ? [source] : sourcesBySeries[reference.Name!]);
                }
                else if (seen.Add(reference.Name!))
                {
                    pending.Push((variable.Formula, reference.Name));
                }
            }
        }

        return [.. sources.Where(seriesBySource.ContainsKey)];
    }
}
