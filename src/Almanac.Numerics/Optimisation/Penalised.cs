namespace Almanac.Numerics.Optimisation;

/// <summary>A normal prior on one unconstrained parameter.</summary>
internal readonly record struct Penalty(int Parameter, double Mean, double Precision);

/// <summary>A log-likelihood plus the log of independent normal priors, without their constants.</summary>
internal sealed class Penalised(IObjective likelihood, IReadOnlyList<Penalty> penalties) : IObjective
{
    public double Value(ReadOnlySpan<double> point) => likelihood.Value(point) - Loss(point);

    public double Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var value = likelihood.Gradient(point, gradient);
        foreach (var (parameter, mean, precision) in penalties)
        {
            gradient[parameter] -= precision * (point[parameter] - mean);
        }

        return value - Loss(point);
    }

    private double Loss(ReadOnlySpan<double> point)
    {
        var loss = 0.0;
        foreach (var (parameter, mean, precision) in penalties)
        {
            loss += 0.5 * precision * (point[parameter] - mean) * (point[parameter] - mean);
        }

        return loss;
    }
}
