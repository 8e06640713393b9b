using System.Collections.Concurrent;
using Almanac.Evaluation;
using Almanac.Evaluation.Tables;
using Almanac.Reports.Text;
using Almanac.Series;
using Almanac.Series.Formulas;

namespace Almanac.Reports.Reading;

/// <summary>A variable that is forecast: its history, its units and models, and which of them is quoted first.</summary>
internal sealed class Target
{
    private readonly RunIndex run;
    private readonly Dictionary<string, NumberStyle> numbers;
    private readonly ConcurrentDictionary<string, ILookup<int, ForecastRow>> acrossUnits = [];

    /// <summary><paramref name="made"/> lists the units and models that have a forecast of it, now or in the backtest.</summary>
    public Target(RunIndex run, string name, Formula? formula, IReadOnlyList<Key> made)
    {
        (this.run, Name, Label, Measure) = (run, name, run.VariableLabel(name), run.Report.Timeline.Variables.GetValueOrDefault(name)?.Measure);
        (History, Aggregation) = RunIndex.Read(run.Now, formula) is [var now] ? (now.Panel, now.Aggregation) : (Panel.Empty, default);
        EarlierHistory = RunIndex.Read(run.Before, formula) is [var before] ? before.Panel : Panel.Empty;
        Frequency = made.Count == 0 ? History.Frequency
            : (run.Forecasts[made[0]].FirstOrDefault()?.Period ?? run.Backtest[made[0]].First().Period).Frequency;
        Units = [.. (History.IsEmpty && made.Count > 0 ? [] : run.Now.UnitsOf(History)).Union(made.Select(key => key.Unit!))];
        Models = made.Count == 0 ? run.Models : [.. run.Models.Intersect(made.Select(key => key.Model!))];
        Rankings = run.Tables.Ranking.Where(row => row.Variable == name && row.By == LeadKind.All).ToLookup(row => row.Window);
        Ranking = [.. Rankings[ScoreWindow.All].OrderBy(row => row.Rank ?? int.MaxValue)];
        Record = new(made.Distinct().SelectMany(key => run.Backtest[key]), run.Report.Scoring);
        UsualEnd = History.Units.GroupBy(unit => History[unit].End.Index).OrderBy(ends => ends.Key).Reverse().MaxBy(ends => ends.Count()) is { } most
            ? History[most.First()].End
            : null;
        Headline = HeadlineAmong([.. Models.Where(model => Units.Any(unit => Has(unit, model)))]);
        FirstUnit = Units.Where(unit => Has(unit, Headline)).OrderBy(unit => History[unit].End != UsualEnd).FirstOrDefault() ?? Units[0];

        var sizes = Units.ToDictionary(unit => unit, SizeOfChanges);
        var usual = Median(sizes.Values.Where(size => size > 0));
        Numbers = NumberStyle.For(usual);
        numbers = sizes.ToDictionary(
            size => size.Key, size => size.Value > 0 && Math.Abs(Math.Log10(size.Value / usual)) > 1 ? NumberStyle.For(size.Value) : Numbers);
    }

    public string Name { get; }

    public string Label { get; }

    public string? Measure { get; }

    public Frequency Frequency { get; }

    public Aggregation Aggregation { get; }

    public Panel History { get; }

    /// <summary>As it was known at the origin that changes are measured from.</summary>
    public Panel EarlierHistory { get; }

    /// <summary>Where most units' data end.</summary>
    public Period? UsualEnd { get; }

    public List<string> Units { get; }

    public List<string> Models { get; }

    /// <summary>Over the whole backtest and all horizons, best first.</summary>
    public List<RankingRow> Ranking { get; }

    /// <summary>Over all horizons, by window.</summary>
    public ILookup<string, RankingRow> Rankings { get; }

    public TrackRecord Record { get; }

    public string Headline { get; }

    public string FirstUnit { get; }

    /// <summary>For figures about all units together.</summary>
    public NumberStyle Numbers { get; }

    /// <summary>What a report opens on for this variable.</summary>
    public View Opening => new(run, this, FirstUnit, Headline);

    /// <summary>The same as <see cref="Numbers"/>, unless the unit's values are of another order of size.</summary>
    public NumberStyle NumbersOf(string unit) => numbers.GetValueOrDefault(unit, Numbers);

    /// <summary>A model's forecasts of one period in every unit, lowest first.</summary>
    public IReadOnlyList<ForecastRow> AcrossUnits(string model, Period period) =>
    [
        .. acrossUnits.GetOrAdd(model, _ => Units.Where(unit => unit != Panel.NoUnit).SelectMany(unit => run.Forecasts[new(Name, unit, model)])
            .OrderBy(row => row.Mean).ToLookup(row => row.Period.Index))[period.Index],
    ];

    private static double Median(IEnumerable<double> values) => values.Order().ToList() is { Count: > 0 } sorted ? sorted[sorted.Count / 2] : 0;

    private bool Has(string unit, string model) => run.Forecasts.Contains(new(Name, unit, model));

    // The pipeline's choice, else the best on record, else the first that is not just the benchmark.
    private string HeadlineAmong(List<string> forecasting) =>
        new[] { run.Report.Headline }.Concat(Ranking.Where(row => row.Rank is not null).Select(row => row.Model))
            .FirstOrDefault(model => forecasting.Contains(model ?? ""))
        ?? forecasting.OrderBy(model => model == run.Benchmark).FirstOrDefault()
        ?? Models[0];

    private double SizeOfChanges(string unit)
    {
        const int Recent = 40;
        var values = History[unit].Observations().TakeLast(Recent).Select(observation => observation.Value).ToList();
        var change = Median(values.Zip(values.Skip(1), (from, to) => Math.Abs(to - from)).Where(size => size > 0));
        return change > 0
            ? change
            : Median(Models.SelectMany(model => run.Forecasts[new(Name, unit, model)]).Select(row => row.Sd ?? Math.Abs(row.Mean) / 10));
    }
}
