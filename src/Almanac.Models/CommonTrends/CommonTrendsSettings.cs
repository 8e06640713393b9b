using System.ComponentModel.DataAnnotations;
using Almanac.Models.StateSpaceForm;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.CommonTrends;

/// <summary>Series in levels as a few shared stochastic trends plus a stationary vector autoregression, at mixed frequencies.</summary>
[ModelType("common_trends")]
public sealed record CommonTrendsSettings : StateSpaceFormSettings
{
    /// <summary>The series, in levels. The first ones define the trends, so they must not be cointegrated among themselves.</summary>
    public required IReadOnlyList<Formula> Series { get; init; }

    /// <summary>The series to forecast. Default: all.</summary>
    public IReadOnlyList<Formula> Target { get; init; } = [];

    /// <summary>The number of trends, at most that of the series. Default: 1.</summary>
    [Range(1, 30)]
    public int Trends { get; init; } = 1;

    /// <summary>The order of the stationary vector autoregression; 0 for white noise. Default: 1.</summary>
    [Range(0, 24)]
    public int Order { get; init; } = 1;

    /// <summary>Whether the trends have a drift. Default: true.</summary>
    public bool Drift { get; init; } = true;

    /// <summary>The number of random walks that move the drifts, at most that of the trends. Default: 0.</summary>
    [Range(0, 30)]
    public int Slopes { get; init; }

    /// <summary>The order of a vector autoregression in the trends' steps. Default: 0.</summary>
    [Range(0, 24)]
    public int TrendOrder { get; init; }

    /// <summary>
    /// The precision of a prior on all autoregressive coefficients; 0 gives plain maximum likelihood. Default: 10 on those of series
    /// below the model's frequency, whose swings inside a period the data do not show, and 0 on the others.
    /// </summary>
    [Range(0.0, 1e6)]
    public double? Shrinkage { get; init; }

    /// <summary>How the trends are also reported after a rotation: varimax, none, or an orthogonal matrix. Default: varimax.</summary>
    public TrendRotation Rotation { get; init; } = TrendRotation.Named(RotationKind.Varimax);

    /// <summary>For a series that changes frequency, the variables that hold its values at other frequencies. Default: none.</summary>
    public IReadOnlyDictionary<Formula, IReadOnlyList<Formula>> AlsoObserved { get; init; } = new Dictionary<Formula, IReadOnlyList<Formula>>();

    /// <summary>Named sets of future values for some series, on which all are then forecast. Default: none.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> Scenarios { get; init; } =
        new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>>();

    internal override IReadOnlyList<Formula> SeriesList => Series;

    internal override IReadOnlyList<Formula> Targets => Target.Count > 0 ? Target : Series;

    internal override SystemInputs Inputs(ModelContext context)
    {
        var inputs = SystemInputs.Of(context.Snapshot, Series, Target, Scenarios);
        return Trends > inputs.Series.Count ? throw new InputException(TooManyTrends(inputs.Series.Count)) : inputs with
        {
            AreLevels = true,
            CanDropSeries = true,
            AlsoObserved = [.. AlsoObserved.SelectMany(pair =>
                pair.Value.Select(other => (inputs.NameOf(pair.Key.Name, "also_observed"), context.Snapshot.Get(other))))],
        };
    }

    internal override ParametricSystem Create(Grid grid, Sketches sketches)
    {
        sketches.RequireVariation(grid.Names);
        return new CommonTrendsSystem(this, grid, sketches);
    }

    internal override IEnumerable<SettingProblem> Check()
    {
        if (SystemInputs.Count(Series) is > 0 and var count && Trends > count)
        {
            yield return new("trends", TooManyTrends(count));
        }

        if (Slopes > Trends)
        {
            yield return new("slopes", $"{Trends} trends have at most {Trends} slopes; lower 'slopes'");
        }

        if (Slopes > 0 && !Drift)
        {
            yield return new("slopes", "a slope is a drift that changes; remove 'drift: false' or 'slopes'");
        }

        foreach (var problem in Rotation.Check(Trends).Concat(SystemInputs.Check(Series, Target, Scenarios))
            .Concat(SystemInputs.CheckReferences(Series, AlsoObserved.Keys, "also_observed")))
        {
            yield return problem;
        }
    }

    private string TooManyTrends(int series) => $"{series} series have at most {series} trends, not {Trends}; lower 'trends'";
}
