using Almanac.Models.Distributions;
using Almanac.Series;

namespace Almanac.Models.Results;

/// <summary>The forecasts of one variable and unit, for the periods that follow its last observation.</summary>
/// <param name="Variable">The target's name.</param>
/// <param name="Unit">The unit, or <see cref="Panel.NoUnit"/>.</param>
/// <param name="First">The period at horizon 1.</param>
/// <param name="Steps">The predictive distribution at horizons 1, 2 and so on.</param>
public sealed record ForecastPath(string Variable, string Unit, Period First, IReadOnlyList<Predictive> Steps)
{
    /// <summary>
    /// The correlation of forecast errors between steps, row by row. With <see cref="Steps"/> as a Gaussian copula it gives joint
    /// paths, exactly so for a Gaussian model. Null means independent steps.
    /// </summary>
    public IReadOnlyList<double>? Correlation { get; init; }

    /// <summary>The horizon of <see cref="First"/>. It is above 1 only for somebody else's forecasts that skip the nearest periods.</summary>
    public int FirstHorizon { get; init; } = 1;

    internal Predictive? At(Period period) => period.Frequency == First.Frequency && period - First is var step && (uint)step < (uint)Steps.Count ? Steps[step] : null;

    /// <summary>A jointly Gaussian path from its means and its steps × steps covariance, row by row.</summary>
    internal static ForecastPath Gaussian(string variable, string unit, Period first, double[] means, double[] covariance) =>
        new(variable, unit, first, [.. means.Select((mean, step) => Predictive.Normal(mean, Math.Sqrt(Math.Max(0, covariance[step * (means.Length + 1)]))))])
        {
            Correlation = CorrelationOf(covariance, means.Length),
        };

    /// <summary>A path of Student-t steps from its means and its steps × steps matrix of squared scales, row by row.</summary>
    internal static ForecastPath Student(string variable, string unit, Period first, double[] means, double[] scales, double freedom) =>
        new(variable, unit, first, [.. means.Select((mean, step) => Predictive.StudentT(mean, Math.Sqrt(Math.Max(0, scales[step * (means.Length + 1)])), freedom))])
        {
            Correlation = CorrelationOf(scales, means.Length),
        };

    internal static double[]? CorrelationOf(double[] covariance, int steps) => steps == 1 ? null : [.. covariance.Select((value, cell) =>
    {
        var (row, column) = Math.DivRem(cell, steps);
        var scale = Math.Sqrt(covariance[row * (steps + 1)] * covariance[column * (steps + 1)]);
        return row == column ? 1 : scale > 0 ? Math.Clamp(value / scale, -1, 1) : 0;
    })];
}
