using Almanac.Evaluation;
using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Tables;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;
using Almanac.Series.Vintages;

namespace Almanac.Reports.Reading;

/// <summary>Which rows of a table are meant. A part that a table does not tell apart is null.</summary>
internal sealed record Key(string? Variable, string? Unit, string? Model);

/// <summary>A series that a model reads, now and at the origin that changes are measured from.</summary>
internal sealed record Input(string Name, Panel Now, Panel Before);

/// <summary>A run arranged for reading: what can be selected, in the order offered, and its long tables by variable, unit and model.</summary>
internal sealed class RunIndex
{
    private readonly Dictionary<string, ModelRun> current;
    private readonly Lazy<List<Input>> inputs;

    public RunIndex(RunReport report)
    {
        (Report, Tables, Now) = (report, report.Tables, report.Timeline.At(report.Results.Origin));
        current = report.Results.Current.ToDictionary(run => run.Model);
        Before = report.Results.Previous is [var first, ..] ? report.Timeline.At(first.Origin) : null;
        Forecasts = Tables.Forecasts.ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        Backtest = Tables.Backtest.ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        Scores = Tables.Scores.Where(row => row.Window == ScoreWindow.All && row.Summary != ScoreSummary.Median)
            .ToLookup(row => new Key(row.Variable, row.Summary == ScoreSummary.Unit ? row.Unit : null, row.Model));
        News = Tables.News.ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        NewsSteps = report.Results.NewsPath.Concat(report.Results.News)
            .SelectMany(step => step.Items.GroupBy(item => new Key(item.Variable, item.Unit, step.Model)), (step, items) =>
                new { items.Key, Step = step with { Items = [.. items] } })
            .ToLookup(one => one.Key, one => one.Step);
        Turns = Tables.TurningPoints.ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        Calls = Tables.TurningPointForecasts.ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        Events = Tables.Events.ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        Decisions = Tables.Decisions.Where(row => row.Origin == Origin).ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        Weights = Tables.Weights.ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        Multipliers = Tables.Multipliers.ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        Scenarios = Tables.Scenarios.ToLookup(row => new Key(row.Variable, row.Unit, row.Model));
        Parameters = Tables.Parameters.ToLookup(row => new Key(null, row.Unit, row.Model));
        Diagnostics = Tables.Diagnostics.ToLookup(row => new Key(null, row.Unit, row.Model));
        Releases = Tables.Releases.ToLookup(row => new Key(row.Variable, row.Unit, null));
        Previous = report.Results.Previous.SelectMany(run => run.Result.Forecasts, (run, path) => new { run.Model, Path = path })
            .ToLookup(one => new Key(one.Path.Variable, one.Path.Unit, one.Model), one => one.Path);

        inputs = new(ReadInputs);
        Models = [.. report.Models.Keys];
        Targets = TargetsOf(TargetFormulas.Of(report.Timeline, report.Models));
        Units = [.. Targets.SelectMany(target => target.Units).Distinct()];
    }

    public RunReport Report { get; }

    public RunTables Tables { get; }

    public DateOnly Origin => Report.Results.Origin;

    public string? Benchmark => Report.Scoring.Benchmark?.Text;

    /// <summary>The data at the run's origin.</summary>
    public Snapshot Now { get; }

    /// <summary>The data at the origin that changes are measured from, if there is one.</summary>
    public Snapshot? Before { get; }

    /// <summary>Never empty. The first is the one that the report opens on.</summary>
    public List<Target> Targets { get; }

    public List<string> Units { get; }

    public List<string> Models { get; }

    public List<Input> Inputs => inputs.Value;

    public ILookup<Key, ForecastRow> Forecasts { get; }

    public ILookup<Key, ForecastPath> Previous { get; }

    public ILookup<Key, BacktestRow> Backtest { get; }

    /// <summary>For the whole backtest. Scores pooled over units have a null unit.</summary>
    public ILookup<Key, ScoreRow> Scores { get; }

    public ILookup<Key, NewsRow> News { get; }

    /// <summary>The news between the last few origins, and since the previous run.</summary>
    public ILookup<Key, NewsStep> NewsSteps { get; }

    public ILookup<Key, TurningPointRow> Turns { get; }

    public ILookup<Key, TurningPointRow> Calls { get; }

    public ILookup<Key, EventRow> Events { get; }

    public ILookup<Key, DecisionRow> Decisions { get; }

    public ILookup<Key, WeightRow> Weights { get; }

    public ILookup<Key, MultiplierRow> Multipliers { get; }

    public ILookup<Key, ScenarioRow> Scenarios { get; }

    public ILookup<Key, ParameterRow> Parameters { get; }

    public ILookup<Key, DiagnosticRow> Diagnostics { get; }

    public ILookup<Key, ReleaseRow> Releases { get; }

    /// <summary>What a formula gives in a snapshot. Nothing, where the data are lacking or unfit: the models' fits already say why.</summary>
    public static IReadOnlyList<Variable> Read(Snapshot? snapshot, Formula? formula)
    {
        try
        {
            return snapshot is null || formula is null ? [] : snapshot.Expand(formula);
        }
        catch (Exception error) when (error is MissingDataException or InputException)
        {
            return [];
        }
    }

    public ModelRun? Current(string model) => current.GetValueOrDefault(model);

    public string ModelLabel(string model) => Report.Models.GetValueOrDefault(model)?.Label ?? model;

    public string VariableLabel(string variable) => Report.Timeline.Variables.GetValueOrDefault(variable)?.Label ?? variable;

    private List<Input> ReadInputs()
    {
        var parts = SettingsGraph.Find<Formula>(Report.Models.Values).Distinct().SelectMany(Report.Timeline.PartsOf)
            .Where(part => part.Formula.Root.References().Distinct().Count() == 1).DistinctBy(part => part.Name);
        return [.. parts.SelectMany(part => Read(Now, part.Formula), (part, now) =>
            new Input(part.Name, now.Panel, Read(Before, part.Formula) is [var before] ? before.Panel : Panel.Empty))];
    }

    // A helper variable, forecast only to feed other models, has fewer models than the one that the pipeline is about.
    private List<Target> TargetsOf(IReadOnlyDictionary<string, Formula> formulas)
    {
        var made = Forecasts.Select(rows => rows.Key).Concat(Backtest.Select(rows => rows.Key)).ToLookup(key => key.Variable!);
        var names = made.Count > 0 ? made.Select(keys => keys.Key) : formulas.Keys.DefaultIfEmpty(Report.Pipeline);
        return [.. names.Select(name => new Target(this, name, formulas.GetValueOrDefault(name), [.. made[name]]))
            .OrderByDescending(target => target.Models.Contains(Report.Headline ?? ""))
            .ThenByDescending(target => target.Models.Count)];
    }
}
