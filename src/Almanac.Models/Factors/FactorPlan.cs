using Almanac.Models.Factors.Data;
using Almanac.Models.StateSpaceForm;
using Almanac.Series.Formulas;

namespace Almanac.Models.Factors;

/// <summary>The numbers of common trends and, for a model without blocks, of stationary factors.</summary>
internal readonly record struct Counts(int Trends, int Factors);

/// <summary>The settings as they apply to the series that exist at one origin.</summary>
internal sealed class FactorPlan
{
    public const string TrendName = "trend";

    private readonly Dictionary<string, HashSet<string>?> members;
    private readonly Dictionary<string, SpecificTerm> ownTerms;
    private readonly Dictionary<string, int> lags;

    public FactorPlan(FactorSettings settings, ModelContext context)
    {
        (Settings, Context) = (settings, context);
        Inputs = SystemInputs.Of(context.Snapshot, settings.Series, settings.Target, settings.Scenarios);
        members = settings.Blocks.ToDictionary(block => block.Key, block => block.Value.Series?.SelectMany(Names).ToHashSet());
        (ownTerms, lags) = (ByName(settings.SpecificFor), ByName(settings.LoadingLags.BySeries));
    }

    public FactorSettings Settings { get; }

    public ModelContext Context { get; }

    public SystemInputs Inputs { get; }

    /// <summary>The names under 'blocks', 'specific_for' and 'loading_lags' that are none of the model's series at this origin.</summary>
    public IEnumerable<string> Strangers =>
        members.Values.SelectMany(names => names ?? []).Concat(ownTerms.Keys).Concat(lags.Keys).Except(Inputs.Series.Select(variable => variable.Name));

    /// <summary>The longest lag in any series' equation.</summary>
    public int Lead => Math.Max(Settings.LoadingLags.Longest + Settings.LongestFactorMa, Settings.OwnTerms.Max(term => term.Ma));

    /// <summary>One unit's series from the sample's start, not yet scaled.</summary>
    public IEnumerable<Indicator> Indicators(string unit) =>
        Inputs.Series.Select(variable => new Indicator(variable.Name, Grid.InSample(variable.Panel[unit], Context.Sample), variable.Aggregation));

    public FactorPanel Panel(IReadOnlyList<Indicator> indicators) => FactorPanel.Of(indicators, indicators.Max(indicator => indicator.Frequency), Lead);

    /// <summary>The parameters in a series' own equation, not counting factors whose number is still to be chosen.</summary>
    public int ParametersOf(string series) =>
        Equation(series, Blocks([series], new(Settings.Trends.Number ?? 0, Settings.StationaryFactors ?? 1), fit: false), 0).End;

    /// <summary>A block gets no more factors than it has series.</summary>
    public FactorStructure Structure(IReadOnlyList<(string Name, double Floor)> series, Counts counts)
    {
        var blocks = Blocks([.. series.Select(one => one.Name)], counts, fit: true);
        return new(blocks, series.Select(one => Equation(one.Name, blocks, one.Floor)));
    }

    /// <summary>The blocks as the settings ask for them, whatever series there are.</summary>
    public IEnumerable<BlockShape> Asked(Counts counts) =>
    [
        new(TrendName, counts.Trends, 1, IsTrend: true, HasDrift: Settings.Drift),
        .. Settings.Blocks.Count == 0
            ? [new BlockShape("factor", counts.Factors, Settings.Order, Settings.Ma)]
            : Settings.Blocks.Select(block =>
                new BlockShape(block.Key, block.Value.Factors, block.Value.Order ?? Settings.Order, block.Value.Ma ?? Settings.Ma)),
    ];

    private List<BlockShape> Blocks(IReadOnlyList<string> series, Counts counts, bool fit) =>
    [
        .. Asked(counts).Select(block => fit ? block with { Count = Math.Min(block.Count, series.Count(name => Loads(name, block))) } : block)
            .Where(block => block.Count > 0),
    ];

    private bool Loads(string series, BlockShape block) => block.IsTrend || members.GetValueOrDefault(block.Name)?.Contains(series) != false;

    private SeriesShape Equation(string series, IEnumerable<BlockShape> blocks, double floor)
    {
        var own = ownTerms.GetValueOrDefault(series, Settings.Specific);
        return new(series, [.. blocks.Where(block => Loads(series, block))], lags.GetValueOrDefault(series, Settings.LoadingLags.All), own.Ar, own.Ma, floor);
    }

    private IEnumerable<string> Names(Formula formula) => Context.Snapshot.Expand(formula).Select(variable => variable.Name);

    // Of two entries that name a series, the first counts, as in the list of series.
    private Dictionary<string, T> ByName<T>(IReadOnlyDictionary<Formula, T> entries) =>
        entries.SelectMany(entry => Names(entry.Key).Select(name => (name, entry.Value))).DistinctBy(entry => entry.name).ToDictionary();
}
