using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Vintages;
using Almanac.Testing;

namespace Almanac.Evaluation.Tests;

/// <summary>A backtest of the annual variable y, whose forecasts a test writes itself. Time t is the year 2000 + t.</summary>
internal sealed record Trial(Timeline Timeline, DateOnly Today)
{
    /// <summary>The forecast for a unit, by its number, from the end of time t; null ends the path.</summary>
    public delegate Predictive? Forecaster(int unit, int t, int horizon);

    public static IReadOnlyDictionary<string, Formula> Targets { get; } = new Dictionary<string, Formula> { ["y"] = "y" };

    /// <summary>US quarterly growth, 1959Q2 to 2009Q3.</summary>
    public static double[] Growth { get; } = Snapshots.Of(Snapshots.UsMacro()).Get("100 * dlog(realgdp)").Panel[Panel.NoUnit].Values.ToArray();

    public IReadOnlyList<int> Origins { get; init; } = [];

    public int Horizon { get; init; } = 1;

    public IReadOnlyList<double>? Correlation { get; init; }

    public IReadOnlyList<ModelRun> Past { get; init; } = [];

    public IReadOnlyList<ModelRun> Current { get; init; } = [];

    public static Period Time(int t) => Period.Year(2000 + t);

    /// <summary>One vintage that is cut back, with an origin at every time but the last.</summary>
    public static Trial Of(params double[][] units) =>
        Of([(Time(units[0].Length - 1).End, units)]) with { Origins = [.. Enumerable.Range(0, units[0].Length - 1)] };

    public static Trial Of(IReadOnlyList<(DateOnly Date, double[][] Units)> vintages)
    {
        var history = new MemoryHistory(vintages.ToDictionary(one => one.Date, IReadOnlyDictionary<string, Panel> (vintage) => new Dictionary<string, Panel>
        {
            ["y"] = new(Frequency.Annual, vintage.Units.Select((values, unit) =>
                KeyValuePair.Create(vintage.Units.Length == 1 ? Panel.NoUnit : $"U{unit:0000}", new TimeSeries(Time(0), values)))),
        }));
        return new(new Timeline([new Source("data", history, PublicationLag.Of(CalendarSpan.Parse("0d")))]), vintages[^1].Date);
    }

    public Trial With(string model, Forecaster forecaster) => this with { Past = [.. Past, .. Origins.Select(t => Run(model, t, forecaster))] };

    public Trial WithCurrent(string model, Forecaster forecaster) => this with { Current = [.. Current, Run(model, Today.Year - 2000, forecaster)] };

    public EvaluationInput Input(ScoringSettings scoring) => new()
    {
        Timeline = Timeline,
        Scoring = scoring,
        Results = new(Today, Current, Past, []),
        Models = new Dictionary<string, ModelSettings>(),
        Targets = Targets,
        Outturns = new(Timeline, scoring, Targets),
        AsOf = Today,
    };

    public RunTables Evaluate(ScoringSettings? scoring = null) => Evaluator.Evaluate(Input(scoring ?? new()));

    private ModelRun Run(string model, int t, Forecaster forecaster)
    {
        var paths = Timeline.At(Today).Get("y").Panel.Units.Select((unit, number) => new ForecastPath(
            "y", unit, Time(t + 1), [.. Enumerable.Range(1, Horizon).Select(horizon => forecaster(number, t, horizon)).TakeWhile(step => step is not null)!])
        {
            Correlation = Correlation,
        });
        return new(
            model, Time(t).End, Timeline.InformationAt(Timeline.Sources, Time(t).End), new() { Forecasts = [.. paths.Where(path => path.Steps.Count > 0)] });
    }
}
