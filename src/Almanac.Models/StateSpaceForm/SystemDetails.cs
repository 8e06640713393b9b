using Almanac.Models.Results;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.StateSpaceForm;

/// <summary>What is reported of a fit at the run's own origin: parameters, components, residuals and findings.</summary>
internal sealed class SystemDetails(FittedSystem fitted, Smoother smoother, string unit)
{
    private readonly Grid grid = fitted.Grid;

    public ModelResult AddTo(ModelResult result)
    {
        var system = fitted.System;
        var series = Enumerable.Range(0, grid.Names.Count).ToList();
        List<Component> components = [.. system.Components(fitted.Point).Select(Trace), .. series.Select(Fitted)];
        List<Parameter> constants = [.. system.Constants(fitted.Point).Select(Constant).OfType<Parameter>()];
        var estimates = fitted.Estimates().ToList();
        return result with
        {
            Parameters =
            [
                .. estimates.Select(one => new Parameter(unit, one.Quantity.Name, one.Quantity.Value, one.StdError)),
                .. constants,
                .. system.Descriptions(fitted.Point).Select(quantity => new Parameter(unit, quantity.Name, quantity.Value)),
            ],
            Components = components,
            Residuals = [.. fitted.Errors(series.Select(grid.Row))
                .Select((errors, one) => new Residuals(grid.Names[one], unit, errors, system.DynamicParameters)).Where(one => one.Values.Length > 0)],
            Findings = [.. system.Findings(fitted.Point)],
            Warnings =
            [
                .. Mention(estimates.Where(one => one.OnBound).Select(one => one.Quantity), "estimated on the edge of its range, so without a standard error"),
                .. Mention(
                    estimates.Where(one => one is { OnBound: false, StdError: null }).Select(one => one.Quantity),
                    "without a standard error, because the likelihood is flat or has no peak in that direction"),
            ],
        };
    }

    private static IEnumerable<string> Mention(IEnumerable<Quantity> quantities, string what)
    {
        const int Shown = 8;
        var names = quantities.Select(quantity => quantity.Name).ToList();
        return names.Count == 0 ? [] : [$"{what}: {string.Join(", ", names.Take(Shown))}{(names.Count > Shown ? $" and {names.Count - Shown} more" : "")}"];
    }

    private double[] Extend(double[] weights) => [.. weights, .. new double[fitted.States - weights.Length]];

    private Parameter? Constant(NamedState state) =>
        smoother.Joint([new(grid.Periods - 1, Extend(state.Weights))]) is var joint && double.IsFinite(joint.Covariance[0])
        ? new(unit, state.Name, joint.Mean[0], Math.Sqrt(joint.Covariance[0]))
        : null;

    private Component Trace(NamedState state)
    {
        var weights = Extend(state.Weights);
        return Collect(state.Name, state.Variable, period => (smoother.Filtered(new(period, weights)), smoother.Joint([new(period, weights)])));
    }

    private Component Fitted(int series) =>
        Collect("fitted", grid.Names[series], period => (smoother.Filtered(period, series), smoother.Predict([(period, series)])));

    private Component Collect(string name, string? variable, Func<int, (double Filtered, JointNormal Smoothed)> at)
    {
        var component = new Component(name, variable, unit, grid.Start, new double[grid.Periods], new double[grid.Periods], new double[grid.Periods]);
        for (var period = 0; period < grid.Periods; period++)
        {
            (component.Filtered[period], var smoothed) = at(period);
            (component.Smoothed[period], component.Sd[period]) =
                double.IsFinite(smoothed.Covariance[0]) ? (smoothed.Mean[0], Math.Sqrt(smoothed.Covariance[0])) : (double.NaN, double.NaN);
        }

        return component;
    }
}
