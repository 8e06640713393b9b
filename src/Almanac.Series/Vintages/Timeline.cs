using System.Collections.Concurrent;
using Almanac.Series.Formulas;

namespace Almanac.Series.Vintages;

/// <summary>A pipeline's data through time: its sources' vintages, its variables and its units. Models never see it, only its snapshots.</summary>
internal sealed class Timeline
{
    private readonly ConcurrentDictionary<(string, string?), FirstReleases> firstReleases = new();

    /// <summary>With null <paramref name="units"/>, every unit in the data takes part.</summary>
    public Timeline(IReadOnlyList<Source> sources, IReadOnlyDictionary<string, VariableSettings>? variables = null, IReadOnlyList<string>? units = null)
    {
        (Sources, Units) = (sources, units);
        Variables = variables ?? new Dictionary<string, VariableSettings>();
        Names = new(Variables, sources.ToDictionary(source => source.Name, source => source.History.SeriesNames));
    }

    public IReadOnlyList<Source> Sources { get; }

    public IReadOnlyDictionary<string, VariableSettings> Variables { get; }

    public IReadOnlyList<string>? Units { get; }

    public Names Names { get; }

    /// <summary>What was known at an origin. It is cheap to make, and evaluates and keeps values on demand.</summary>
    public Snapshot At(DateOnly origin) => new(this, origin);

    /// <summary>The sources that formulas read.</summary>
    public IReadOnlyList<Source> SourcesOf(IEnumerable<Formula> formulas) =>
        [.. Names.SourcesOf(formulas).Select(name => Sources.First(source => source.Name == name))];

    /// <summary>One formula for each series that a formula stands for in any vintage.</summary>
    public IReadOnlyList<(string Name, Formula Formula)> PartsOf(Formula formula) =>
        formula.Parts(all => Names.SourceOf(all) is var name ? Sources.First(source => source.Name == name).History.SeriesNames : []);

    /// <summary>The dates on which any of the sources has a vintage, oldest first.</summary>
    public static IReadOnlyList<DateOnly> VintagesOf(IEnumerable<Source> sources) => [.. sources.SelectMany(source => source.History.Vintages).Distinct().Order()];

    /// <summary>Pseudo if any of the sources is cut back from a later vintage at that origin.</summary>
    public static Information InformationAt(IEnumerable<Source> sources, DateOnly origin) =>
        sources.Any(source => source.VintageRead(origin) > origin) ? Information.Pseudo : Information.Real;

    internal FirstReleases FirstReleasesOf(Expression expression, string? inside) =>
        firstReleases.GetOrAdd((expression.Spell(), inside), _ => new FirstReleases(this, expression, inside));
}
