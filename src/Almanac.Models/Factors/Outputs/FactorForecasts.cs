using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Models.Results;

namespace Almanac.Models.Factors.Outputs;

/// <summary>The joint forecasts of each target past its last published value, plain or under a scenario, and the weights behind them.</summary>
internal sealed class FactorForecasts
{
    private readonly FactorPlan plan;
    private readonly FittedFactors fitted;
    private readonly FactorPanel panel;
    private readonly string unit;
    private readonly Cell[][] paths;
    private readonly Posterior posterior;

    public FactorForecasts(FactorPlan plan, FittedFactors fitted, string unit)
    {
        (this.plan, this.fitted, panel, this.unit) = (plan, fitted, fitted.Panel, unit);
        Targets = [.. Enumerable.Range(0, panel.Indicators.Count).Where(series => plan.Inputs.IsTarget(panel.Indicators[series].Name))];
        paths = Array.ConvertAll(Targets, series =>
            Enumerable.Range(1, plan.Context.Horizon).Select(step => new Cell(series, panel.IndexOf(panel.Indicators[series].Published.End + step))).ToArray());
        posterior = Posterior.OfCells(fitted.Structure, fitted.Point, panel, paths.SelectMany(cells => cells));
    }

    /// <summary>The targets' places in the panel.</summary>
    public int[] Targets { get; }

    public IReadOnlyList<ForecastPath> Paths() => Paths(posterior);

    /// <summary>How far each forecast moves with the newest value of each series, in their own units (Peña and Poncela 1996, equation 30).</summary>
    public IEnumerable<Weight> PoolingWeights()
    {
        var newest = Array.ConvertAll(panel.Values, values => Array.FindLastIndex(values, double.IsFinite));
        foreach (var cell in paths.SelectMany(cells => cells))
        {
            plan.Context.Cancellation.ThrowIfCancellationRequested();
            var (target, weights) = (panel.Indicators[cell.Series], posterior.Weights(posterior.Value(cell)));
            foreach (var (series, source) in panel.Indicators.Index().Where(pair => newest[pair.Index] >= 0))
            {
                var weight = weights[series][newest[series]] * target.Scaling.Scale / source.Scaling.Scale;
                yield return new(WeightKind.Pooling, target.Name, unit, panel.PeriodOf(cell), source.Name, weight);
            }
        }
    }

    /// <summary>A scenario's values enter as if they had been published, but are never screened as outliers.</summary>
    public IEnumerable<ScenarioForecast> Scenarios(List<string> warnings) => plan.Inputs.Scenarios.GroupBy(path => path.Scenario).SelectMany(scenario =>
    {
        List<(Cell Cell, double Value)> assumed = [];
        foreach (var (_, name, path) in scenario)
        {
            if (fitted.Structure.IndexOf(name) is var series and >= 0)
            {
                var (scaling, last) = (panel.Indicators[series].Scaling, panel.Indicators[series].Published.End);
                assumed.AddRange(path.After(last).Select(one => (new Cell(series, panel.IndexOf(one.Period)), (one.Value - scaling.Mean) / scaling.Scale)));
            }
            else
            {
                warnings.Add($"the scenario '{scenario.Key}' goes without its path for {name}, which was left out of the model");
            }
        }

        var supposed = panel.With(assumed);
        var open = paths.SelectMany(cells => cells).Where(cell => double.IsNaN(supposed[cell]));
        return Paths(Posterior.OfCells(fitted.Structure, fitted.Point, supposed, open)).Select(path => new ScenarioForecast(scenario.Key, path));
    });

    private ForecastPath[] Paths(Posterior given) => Array.ConvertAll(paths, cells =>
    {
        plan.Context.Cancellation.ThrowIfCancellationRequested();
        var indicator = panel.Indicators[cells[0].Series];
        var values = Array.ConvertAll(cells, cell => double.IsNaN(given.Panel[cell]) ? given.Value(cell) : new([]));
        var means = cells.Select((cell, step) => indicator.Scaling.Undo(double.IsNaN(given.Panel[cell]) ? given.Mean(values[step]) : given.Panel[cell]));
        var covariance = values.Select(given.Covariances)
            .SelectMany(with => values.Select(value => value.Of(with) * indicator.Scaling.Scale * indicator.Scaling.Scale));
        return ForecastPath.Gaussian(indicator.Name, unit, indicator.Published.End + 1, [.. means], [.. covariance]);
    });
}
