using System.ComponentModel.DataAnnotations;
using Almanac.Models;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Evaluation;

/// <summary>How a backtest is judged.</summary>
internal sealed record ScoringSettings : IChecked
{
    /// <summary>Which published value counts as the truth: first, latest, { release: 3 } or { after: 2y }. Default: first.</summary>
    public OutturnRule Outturn { get; init; } = OutturnRule.First;

    /// <summary>The model that the others are compared with. Default: none.</summary>
    public ModelName? Benchmark { get; init; }

    /// <summary>Named stretches of target periods that are also scored on their own. The window 'all' always exists.</summary>
    public IReadOnlyDictionary<string, ScoreWindow> Windows { get; init; } = new Dictionary<string, ScoreWindow>();

    /// <summary>Target periods left out of every window, such as 2020. Default: none.</summary>
    public IReadOnlyList<PeriodRange> Exclude { get; init; } = [];

    /// <summary>The models to rank. Default: as many as leave a common sample of half the longest record.</summary>
    public IReadOnlyList<ModelName> Ranked { get; init; } = [];

    /// <summary>For the Clark-West test, a model and the smaller one that it nests. Default: each is tested against the benchmark.</summary>
    public IReadOnlyDictionary<ModelName, ModelName> Nested { get; init; } = new Dictionary<ModelName, ModelName>();

    /// <summary>The level of the model confidence set. Default: 0.9.</summary>
    [Range(0.5, 0.999)]
    public double Confidence { get; init; } = 0.9;

    /// <summary>What counts as a turning point, and what a wrong call costs.</summary>
    public TurningPointSettings TurningPoints { get; init; } = new();

    /// <summary>Named events whose probability every model gives, such as two falling quarters in a row. Default: none.</summary>
    public IReadOnlyDictionary<string, EventSettings> Events { get; init; } = new Dictionary<string, EventSettings>();

    /// <summary>Named losses, for each of which every model gives its best point forecast. Default: none.</summary>
    public IReadOnlyDictionary<string, LossSettings> Losses { get; init; } = new Dictionary<string, LossSettings>();

    public IEnumerable<SettingProblem> Check() => Windows.Keys
        .Where(name => name is ScoreWindow.All or ScoreWindow.Real or ScoreWindow.Pseudo)
        .Select(name => new SettingProblem($"windows.{name}", $"the window '{name}' is built in; give yours another name"));
}
