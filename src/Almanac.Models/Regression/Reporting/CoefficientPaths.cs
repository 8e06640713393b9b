using Almanac.Models.Regression.Designs;
using Almanac.Models.Regression.Estimation;
using Almanac.Models.Results;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.Regression.Reporting;

/// <summary>Drifting coefficients through time, and the split of each period's forecast variance (Kim and Nelson 1999, section 3.4).</summary>
internal sealed class CoefficientPaths
{
    private readonly Design design;
    private readonly DriftSystem system;
    private readonly double variance;

    public CoefficientPaths(Design design, IReadOnlyList<UnitRows> units, RunningEvidence running, double[]? scatter)
    {
        (this.design, system) = (design, new(units, scatter));
        variance = running.Evidence.SumOfSquares / running.Evidence.Divisor(design.Width);
        system.Set(variance, running.Drift);
    }

    public IReadOnlyList<Component> Components(string unit, string variable)
    {
        if (!(variance > 0) || !double.IsFinite(variance))
        {
            return [];
        }

        var smoother = new Smoother(system.Model, system.Data);
        double[][] covariances = [.. Enumerable.Range(0, system.Periods).Select(smoother.Covariance)];
        double[] Series(Func<int, double> at) =>
            [.. Enumerable.Range(0, system.Periods).Select(at).Select(value => double.IsFinite(value) ? value : double.NaN)];
        Component Part(string name, Func<int, double> at) =>
            new(name, variable, unit, design.PeriodAt(system.First), Series(at), Series(_ => double.NaN), Series(_ => double.NaN));
        double Total(int period) =>
            !double.IsNaN(system.Data[period]) && smoother.Filter.Innovation(period, 0) is { IsDiffuse: false } error ? error.Variance : double.NaN;

        var paths = design.Specification.Drifting.Select(column => new Component(
            design.Names[column], variable, unit, design.PeriodAt(system.First),
            Series(period => period + 1 < smoother.Filter.DiffusePeriods ? double.NaN : smoother.Filter.State(period)[column] / system.Sizes[column]),
            Series(period => smoother.State(period)[column] / system.Sizes[column]),
            Series(period => Math.Sqrt(covariances[period][column * (design.Width + 1)]) / system.Sizes[column])));

        // Units that share coefficients each have a split of their own, which the parameters give for the forecast.
        return system.Model.Series > 1 ? [.. paths]
            : [.. paths, Part("forecast_variance.coefficients", period => Total(period) - variance),
                Part("forecast_variance.noise", period => double.IsNaN(Total(period)) ? double.NaN : variance)];
    }
}
