using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Models.Results;

namespace Almanac.Models.Factors.Outputs;

/// <summary>What is reported only at a run's own origin.</summary>
internal sealed class FactorDetails(FactorPlan plan, FittedFactors estimated, string unit, List<string> warnings)
{
    private readonly FittedFactors fitted = estimated with { Point = Identification.Apply(estimated.Structure, estimated.Point, plan.Settings.Identification) };
    private readonly FactorPanel panel = estimated.Panel;

    public ModelResult AddTo(ModelResult result, FactorForecasts forecasts)
    {
        var posterior = Posterior.OfPaths(fitted.Structure, fitted.Point, panel, forecasts.Targets);
        var filter = new FactorFilter(fitted.Structure, fitted.Point, panel, forecasts.Targets, plan.Context.Cancellation);
        List<Component> components = [.. Factors(posterior, filter), .. forecasts.Targets.Select(target => Fitted(posterior, filter, target))];
        List<Parameter> parameters = [.. FactorParameters.Of(plan, estimated, unit, warnings)];
        if (plan.Settings.Index?.IsWanted == true)
        {
            var drift = CoincidentIndex.Drift(fitted);
            parameters.Add(new(unit, "index_drift", drift));
            components.Add(CoincidentIndex.Level(plan, fitted, posterior, components[0], drift));
        }

        return result with
        {
            Parameters = parameters,
            Components = components,
            Residuals = [.. forecasts.Targets.Select(target => Residuals(filter, target))],
            Weights = [.. forecasts.PoolingWeights()],
            Scenarios = [.. forecasts.Scenarios(warnings)],
            Diagnostics = [.. result.Diagnostics, .. Counts()],
            Findings = [.. Findings()],
        };
    }

    private int Trends => fitted.Structure.Blocks.Where(block => block.IsTrend).Sum(block => block.Count);

    private IEnumerable<int> Reported => Enumerable.Range(panel.FirstReported, panel.Periods - panel.FirstReported);

    private IEnumerable<Component> Factors(Posterior posterior, FactorFilter filter) =>
        fitted.Structure.Blocks.SelectMany(block => Enumerable.Range(0, block.Count).Select(factor =>
        {
            var values = Reported.Select(period => posterior.Factor(block, factor, period)).ToArray();
            return new Component(
                block.FactorName(factor),
                null,
                unit,
                panel.Start + panel.FirstReported,
                filter.Factors[block.First + factor][panel.FirstReported..],
                Array.ConvertAll(values, posterior.Mean),
                Array.ConvertAll(values, value => Math.Sqrt(posterior.LocalVariance(value))));
        }));

    // The series' mean is shared out so that the path, aggregated, gives the published values.
    private Component Fitted(Posterior posterior, FactorFilter filter, int target)
    {
        var (indicator, values) = (panel.Indicators[target], Reported.Select(period => posterior.Path(new(target, period))).ToArray());
        var level = indicator.Scaling with { Mean = indicator.Scaling.Mean / panel.UsualWeights(target).Sum() };
        return new(
            "fitted",
            indicator.Name,
            unit,
            panel.Start + panel.FirstReported,
            Array.ConvertAll(filter.Path(target)[panel.FirstReported..], level.Undo),
            [.. values.Select((value, step) => level.Undo(value is { } unknown ? posterior.Mean(unknown) : panel.Values[target][panel.FirstReported + step]))],
            Array.ConvertAll(values, value => value is { } unknown ? level.Scale * Math.Sqrt(posterior.LocalVariance(unknown)) : 0));
    }

    private Residuals Residuals(FactorFilter filter, int target)
    {
        var shape = fitted.Structure.Series[target];
        var errors = filter.Errors(target)
            .Where((error, period) => double.IsFinite(error) && !plan.Context.Sample.Excludes(panel.PeriodOf(new(target, period))));
        return new(shape.Name, unit, [.. errors], shape.Ar + shape.Ma);
    }

    private IEnumerable<Diagnostic> Counts() =>
    [
        new(unit, "factors", null, fitted.Structure.FactorCount - Trends),
        new(unit, "trends", null, Trends),
        .. Trends == 0 ? [] : new[] { new Diagnostic(unit, "cointegration_rank", null, panel.Indicators.Count - Trends) },
        .. panel.Indicators.Select((one, series) => new Diagnostic(unit, "outliers", one.Name, Outliers(series))).Where(row => row.Statistic > 0),
    ];

    private int Outliers(int series) => panel.Indicators[series].Published.Observations().Count() - FactorPanel.Count(panel.Values[series]);

    private IEnumerable<string> Findings()
    {
        if (plan.Settings.Trends.Number is null || plan.Settings.Factors == FactorCount.Automatic)
        {
            var factors = fitted.Structure.FactorCount - Trends;
            yield return $"The data point to {Trends} common trend{(Trends == 1 ? "" : "s")} and {factors} stationary factor{(factors == 1 ? "" : "s")}.";
        }

        var dropped = Enumerable.Range(0, panel.Indicators.Count).Select(Outliers).Where(count => count > 0).ToList();
        if (dropped.Count > 0)
        {
            yield return $"Outliers treated as missing: {dropped.Sum()}, in {dropped.Count} series.";
        }
    }
}
