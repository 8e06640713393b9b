namespace Almanac.Numerics.Optimisation;

/// <summary>A log-likelihood over unconstrained parameters, best scaled so that they are of order 1. It is −∞ where it does not exist.</summary>
internal interface IObjective
{
    double Value(ReadOnlySpan<double> point);

    /// <summary>Returns the value and, if that is finite, writes the gradient.</summary>
    double Gradient(ReadOnlySpan<double> point, Span<double> gradient);
}

/// <summary>An objective without an analytic gradient: central differences stand in, one-sided at the edge of its domain.</summary>
internal sealed class NumericalObjective(Func<ReadOnlySpan<double>, double> function) : IObjective
{
    private const double Step = 1e-5;

    /// <summary>Forward differences: half the work, and accurate enough for a search with a loose tolerance.</summary>
    public bool IsRough { get; init; }

    public double Value(ReadOnlySpan<double> point) => function(point);

    public double Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var value = function(point);
        var moved = point.ToArray();
        for (var i = 0; i < point.Length && double.IsFinite(value); i++)
        {
            var step = Step * Math.Max(1, Math.Abs(point[i]));
            moved[i] = point[i] + step;
            var above = function(moved);
            moved[i] = point[i] - step;
            var below = IsRough && double.IsFinite(above) ? double.NaN : function(moved);
            moved[i] = point[i];
            gradient[i] = !double.IsFinite(above) ? (value - below) / step : !double.IsFinite(below) ? (above - value) / step : (above - below) / (2 * step);
        }

        return value;
    }
}
