using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;
using Almanac.Data;
using Almanac.Evaluation;
using Almanac.Evaluation.Backtests;
using Almanac.Models;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Definition;

/// <summary>An Almanac pipeline: what to read, what to forecast, and how to judge the forecasts.</summary>
internal sealed partial record PipelineSettings : IChecked
{
    /// <summary>Names its folders and log lines. Letters, digits, '-', '_' and '.'.</summary>
    public required string Name { get; init; }

    /// <summary>One sentence for the top of the report.</summary>
    public string? Description { get; init; }

    /// <summary>When <c>almanac serve</c> runs it. Default: never.</summary>
    public ScheduleSettings? Schedule { get; init; }

    /// <summary>Pipelines of the same folder. <c>almanac serve</c> runs this one whenever any of them has published. Default: none.</summary>
    public IReadOnlyList<string> After { get; init; } = [];

    /// <summary>How long a run may take, such as <c>30min</c>. Default: 6h under <c>almanac serve</c>, otherwise any time.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>How <c>almanac serve</c> tries again after a failure: a count, or a count and a delay. Default: 3 times, from 1min.</summary>
    public RetrySettings Retries { get; init; } = new();

    /// <summary>Which old runs and cached fits are deleted.</summary>
    public RetentionSettings Retention { get; init; } = new();

    /// <summary>When a run warns that a forecast jumped, or that accuracy is behind the benchmark.</summary>
    public WarningSettings Warnings { get; init; } = new();

    /// <summary>The data, by a name of your choice.</summary>
    public required IReadOnlyDictionary<string, SourceSettings> Sources { get; init; }

    /// <summary>The countries, regions or sectors to use. Default: all in the data.</summary>
    public IReadOnlyList<string>? Units { get; init; }

    /// <summary>Named formulas of series and other variables.</summary>
    public IReadOnlyDictionary<string, VariableSettings> Variables { get; init; } = new Dictionary<string, VariableSettings>();

    /// <summary>The periods that models are estimated on. Default: all.</summary>
    public SampleSettings Sample { get; init; } = new();

    /// <summary>Periods to forecast past each target's last observation. Default: 1.</summary>
    [Range(1, 600)]
    public int Horizon { get; init; } = 1;

    /// <summary>The models, by a name of your choice.</summary>
    public required IReadOnlyDictionary<string, ModelSettings> Models { get; init; }

    /// <summary>The model whose forecast the report quotes first. Default: the model named headline, or else the best in the backtest.</summary>
    public ModelName? Headline { get; init; }

    /// <summary>The past origins to forecast from. Default: no backtest.</summary>
    public BacktestSettings? Backtest { get; init; }

    /// <summary>How the backtest is judged.</summary>
    public ScoringSettings Scoring { get; init; } = new();

    internal string? HeadlineModel => Headline?.Text ?? (Models.ContainsKey("headline") ? "headline" : null);

    IEnumerable<SettingProblem> IChecked.Check()
    {
        const string Allowed = "start with a letter or digit, and use at most 100 letters, digits, '-', '_' and '.'";
        if (!IsFolderName(Name))
        {
            yield return new("name", $"the name '{Name}' is also a folder's name; {Allowed}");
        }

        foreach (var source in Sources.Keys.Where(source => !IsFolderName(source)))
        {
            yield return new($"sources.{source}", $"the source's name '{source}' is also a folder's name; {Allowed}");
        }

        foreach (var (key, _) in new[] { ("sources", Sources.Count), ("models", Models.Count), ("units", Units?.Count ?? 1) }.Where(entry => entry.Item2 == 0))
        {
            yield return new(key, $"'{key}' is empty; give at least one");
        }

        foreach (var unit in (Units ?? []).CountBy(unit => unit).Where(unit => unit.Value > 1))
        {
            yield return new("units", $"the unit '{unit.Key}' is listed twice; remove one");
        }
    }

    public static bool IsFolderName(string name) => FolderName().IsMatch(name);

    [GeneratedRegex(@"^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,99}\z")]
    private static partial Regex FolderName();
}
