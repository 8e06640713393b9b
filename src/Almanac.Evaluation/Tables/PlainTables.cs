using Almanac.Evaluation.Backtests;
using Almanac.Models.Results;

namespace Almanac.Evaluation.Tables;

/// <summary>The tables that only lay out what the models returned.</summary>
internal static class PlainTables
{
    public static RunTables Of(BacktestResult results) => new()
    {
        Forecasts = [.. results.Current.SelectMany(run => run.Result.Forecasts.SelectMany(path => Forecasts(run, path)))],
        Fits = [.. EveryRun(results).SelectMany(run => run.Result.Fits.Select(fit =>
            new FitRow(run.Model, fit.Unit, run.Origin, fit.Status, fit.Iterations, Cell.Of(fit.LogLikelihood), fit.Seconds, fit.Message)))],
        Parameters = [.. results.Current.SelectMany(run => run.Result.Parameters.Select(parameter =>
            new ParameterRow(run.Model, parameter.Unit, parameter.Name, Cell.Of(parameter.Estimate), Cell.Of(parameter.StdError))))],
        Components = [.. results.Current.SelectMany(run => run.Result.Components.SelectMany(component => Components(run, component)))],
        News = [.. results.News.SelectMany(News)],
        Weights = [.. EveryRun(results).SelectMany(run => run.Result.Weights.Select(weight =>
            new WeightRow(run.Model, weight.Kind, weight.Variable, weight.Unit, run.Origin, weight.Period, weight.On, weight.Value)))],
        Multipliers = [.. results.Current.SelectMany(run => run.Result.Responses.SelectMany(response => Multipliers(run, response)))],
        Scenarios = [.. results.Current.SelectMany(run => run.Result.Scenarios.SelectMany(one => Forecasts(run, one.Path).Select(row => new ScenarioRow(
            row.Model, one.Scenario, row.Variable, row.Unit, row.Origin, row.Period, row.PeriodStart, row.Horizon,
            row.Mean, row.Sd, row.Q05, row.Q25, row.Q50, row.Q75, row.Q95))))],
    };

    /// <summary>Each model's runs, oldest first. Where the backtest reaches the run's own origin, the detailed run stands for both.</summary>
    private static IEnumerable<ModelRun> EveryRun(BacktestResult results) => results.Current.Concat(results.Past)
        .DistinctBy(run => (run.Model, run.Origin))
        .GroupBy(run => run.Model)
        .SelectMany(runs => runs.OrderBy(run => run.Origin));

    private static IEnumerable<ForecastRow> Forecasts(ModelRun run, ForecastPath path) => path.Steps.Select((density, step) =>
    {
        var (period, bands) = (path.First + step, Bands.Of(density));
        return new ForecastRow(
            run.Model, path.Variable, path.Unit, run.Origin, period, period.Start, path.FirstHorizon + step, period.MonthsAhead(run.Origin), run.Information,
            bands.Mean, bands.Sd, bands.Q05, bands.Q25, bands.Q50, bands.Q75, bands.Q95);
    });

    private static IEnumerable<ComponentRow> Components(ModelRun run, Component component)
    {
        static double? At(double[] values, int offset) => offset < values.Length ? Cell.Of(values[offset]) : null;
        return Enumerable.Range(0, Math.Max(component.Filtered.Length, component.Smoothed.Length)).Select(offset => new ComponentRow(
            run.Model, component.Name, component.Variable, component.Unit, component.Start + offset,
            At(component.Filtered, offset), At(component.Smoothed, offset), At(component.Sd, offset)));
    }

    private static IEnumerable<NewsRow> News(NewsStep step) => step.Items.Select(item => new NewsRow(
        step.Model, item.Variable, item.Unit, item.Period, step.Since, step.Origin, item.Kind,
        item.Series, item.SeriesPeriod, Cell.Of(item.Actual), Cell.Of(item.Expected), Cell.Of(item.Weight), item.Impact));

    private static IEnumerable<MultiplierRow> Multipliers(ModelRun run, Response response)
    {
        var cumulative = 0.0;
        for (var lag = 0; lag < response.Values.Length; lag++)
        {
            cumulative += response.Values[lag];
            yield return new(run.Model, response.Unit, response.Variable, response.Impulse, lag, response.Values[lag], cumulative);
        }
    }
}
