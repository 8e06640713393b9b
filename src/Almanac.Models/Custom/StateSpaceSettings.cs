using Almanac.Models.StateSpaceForm;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Custom;

/// <summary>
/// A model of your own: series = intercept + design × states + noise, and states = state_intercept + transition × last period's
/// states + shocks. An entry of a matrix is a number or a formula of named parameters.
/// </summary>
[ModelType("state_space")]
public sealed record StateSpaceSettings : StateSpaceFormSettings
{
    /// <summary>The observed series, in the order of the design's rows.</summary>
    public required IReadOnlyList<Formula> Series { get; init; }

    /// <summary>The series to forecast. Default: all.</summary>
    public IReadOnlyList<Formula> Target { get; init; } = [];

    /// <summary>The names of the states, in the order of the matrices' columns.</summary>
    public required IReadOnlyList<string> States { get; init; }

    /// <summary>The states of which nothing is known at the start. Default: those that are not stationary at the starting values.</summary>
    public IReadOnlyList<string>? Diffuse { get; init; }

    /// <summary>A row for each series and a column for each state.</summary>
    public required IReadOnlyList<IReadOnlyList<MatrixEntry>> Design { get; init; }

    /// <summary>An entry for each series. Default: zeros.</summary>
    public IReadOnlyList<MatrixEntry>? Intercept { get; init; }

    /// <summary>A row for each state and a column for each of last period's states.</summary>
    public required IReadOnlyList<IReadOnlyList<MatrixEntry>> Transition { get; init; }

    /// <summary>An entry for each state. Default: zeros.</summary>
    public IReadOnlyList<MatrixEntry>? StateIntercept { get; init; }

    /// <summary>The covariance of the states' shocks, or a plain list of their variances.</summary>
    public required IReadOnlyList<IReadOnlyList<MatrixEntry>> StateCovariance { get; init; }

    /// <summary>The covariance of the series' noise, or a plain list of its variances. Default: no noise.</summary>
    public IReadOnlyList<IReadOnlyList<MatrixEntry>>? NoiseCovariance { get; init; }

    /// <summary>The parameters to estimate, each with its starting value and constraint. Default: none.</summary>
    public IReadOnlyDictionary<string, ParameterSettings> Parameters { get; init; } = new Dictionary<string, ParameterSettings>();

    /// <summary>Named sets of future values for some series, on which all are then forecast. Default: none.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> Scenarios { get; init; } =
        new Dictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>>();

    internal override IReadOnlyList<Formula> SeriesList => Series;

    internal override IReadOnlyList<Formula> Targets => Target.Count > 0 ? Target : Series;

    internal override SystemInputs Inputs(ModelContext context)
    {
        var inputs = SystemInputs.Of(context.Snapshot, Series, Target, Scenarios);
        return inputs.Series.Count == Design.Count ? inputs : throw new InputException(
            $"'design' has {Design.Count} rows, but 'series' gives {inputs.Series.Count} ({string.Join(", ", inputs.Series.Select(one => one.Name))}); "
            + "write a row for each");
    }

    internal override ParametricSystem Create(Grid grid, Sketches sketches) => new CustomSystem(this);

    internal override IEnumerable<SettingProblem> Check() => SystemInputs.Check(Series, Target, Scenarios).Concat(new StateSpaceChecks(this).Problems());
}
