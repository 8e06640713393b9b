using Almanac.Evaluation.Backtests;
using Almanac.Models;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Settings;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation;

/// <summary>Forecasts and backtests on data held in memory, with the same code as a pipeline.</summary>
public static class Forecaster
{
    private const string OnlyModel = "model";

    /// <summary>Estimates one model and forecasts each of its targets and units. Units with too little data are left out.</summary>
    /// <param name="model">The settings of any family.</param>
    /// <param name="series">The data, by the names that the model's formulas use.</param>
    /// <param name="horizon">Periods to forecast past each target's last observation.</param>
    /// <param name="cancellation">Stops the estimation.</param>
    /// <exception cref="InputException">The settings are wrong, a fit failed, or nothing could be forecast.</exception>
    public static IReadOnlyList<ForecastPath> Forecast(ModelSettings model, IReadOnlyDictionary<string, Panel> series, int horizon = 1, CancellationToken cancellation = default)
    {
        var origin = series.Values.SelectMany(panel => panel.Units.Select(unit => panel[unit].End.End)).DefaultIfEmpty().Max();
        var vintages = new Dictionary<DateOnly, IReadOnlyDictionary<string, Panel>> { [origin] = series };
        var plan = Plan(new Dictionary<string, ModelSettings> { [OnlyModel] = model }, vintages, horizon);
        var results = new Backtester(plan, cancellation: cancellation).Run();
        RequireForecasts(results.Past);
        return results.Past[0].Result.Forecasts;
    }

    /// <summary>Forecasts at the date of each vintage from what was known then, and adds each period's first release.</summary>
    /// <param name="models">By name. They may refer to each other, as a combination does.</param>
    /// <param name="vintages">The data as they stood on each date.</param>
    /// <param name="horizon">Periods to forecast past each target's last observation.</param>
    /// <param name="cancellation">Stops the estimation.</param>
    /// <exception cref="InputException">The settings are wrong, a fit failed, or a model never forecast anything.</exception>
    public static IReadOnlyList<BacktestForecast> Backtest(
        IReadOnlyDictionary<string, ModelSettings> models,
        IReadOnlyDictionary<DateOnly, IReadOnlyDictionary<string, Panel>> vintages,
        int horizon = 1,
        CancellationToken cancellation = default)
    {
        var plan = Plan(models, vintages, horizon);
        var backtester = new Backtester(plan, threads: Environment.ProcessorCount, cancellation: cancellation);
        var runs = backtester.Run().Past;
        RequireForecasts(runs);
        return
        [
            .. from run in runs
               from path in run.Result.Forecasts
               from step in Enumerable.Range(0, path.Steps.Count)
               let period = path.First + step
               select new BacktestForecast(
                   run.Model, path.Variable, path.Unit, run.Origin, period, path.Steps[step], backtester.Outturns.Find(path.Variable, path.Unit, period, plan.AsOf)),
        ];
    }

    private static BacktestPlan Plan(IReadOnlyDictionary<string, ModelSettings> models, IReadOnlyDictionary<DateOnly, IReadOnlyDictionary<string, Panel>> vintages, int horizon)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(horizon, 1);
        ArgumentOutOfRangeException.ThrowIfZero(vintages.Count);
        IEnumerable<string> Needs(string name) => SettingsGraph.Find<ModelName>(models.GetValueOrDefault(name)).Select(need => need.Text);
        List<string> problems =
        [
            .. models.SelectMany(model => SettingsGraph.Problems(model.Value).Select(problem => $"in '{model.Key}': {problem}")),
            .. models.Keys.SelectMany(Needs).Except(models.Keys).Select(name => $"no model '{name}'; {Spelling.Suggest(name, models.Keys)}"),
            .. Cycles.Find(models.Keys, Needs).Select(cycle => Cycles.Describe("models", cycle)),
        ];
        var history = new MemoryHistory(vintages);
        return problems.Count > 0 ? throw new InputException(string.Join('\n', problems)) : new BacktestPlan
        {
            Timeline = new Timeline([new Source("data", history)]),
            Models = models,
            Origins = history.Vintages,
            Origin = history.Vintages[^1],
            AsOf = history.Vintages[^1],
            Horizon = horizon,
        };
    }

    private static void RequireForecasts(IReadOnlyList<ModelRun> runs)
    {
        var silent = runs.Select(run => run.Model).Except(runs.Where(run => run.Result.Forecasts.Count > 0).Select(run => run.Model)).ToHashSet();
        var reasons = runs.SelectMany(run => run.Result.Fits
            .Where(fit => fit.Status == FitStatus.Failed || silent.Contains(run.Model))
            .Select(fit => $"'{run.Model}' at {run.Origin:O}{(fit.Unit == Panel.NoUnit ? "" : $", unit {fit.Unit}")}: {fit.Message}"));
        if (reasons.LastOrDefault() is { } reason)
        {
            throw new InputException(reason);
        }
    }
}

/// <summary>One forecast of a backtest.</summary>
/// <param name="Model">The model's name.</param>
/// <param name="Variable">The target's name.</param>
/// <param name="Unit">The unit, or <see cref="Panel.NoUnit"/>.</param>
/// <param name="Origin">The date of the vintage that it was made from.</param>
/// <param name="Period">The period forecast.</param>
/// <param name="Density">The predictive distribution.</param>
/// <param name="Actual">The first release, or null if no vintage has the period.</param>
public sealed record BacktestForecast(string Model, string Variable, string Unit, DateOnly Origin, Period Period, Predictive Density, double? Actual);
