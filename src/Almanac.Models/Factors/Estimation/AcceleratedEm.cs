using Almanac.Models.Factors.Likelihood;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Optimisation;

namespace Almanac.Models.Factors.Estimation;

/// <summary>
/// EM whose M-step is one scoring step on the expected log density of complete data, accelerated by SQUAREM (Varadhan and Roland 2008).
/// That step uses the exact score, stationary start included, so it rests only where the likelihood does. A move that lowers the
/// likelihood is never taken.
/// </summary>
internal sealed class AcceleratedEm(FactorObjective objective, double tolerance)
{
    private const int Halvings = 12;

    // Rounding in a log-likelihood, as a share of it.
    private const double Noise = 1e-12;

    private double longestLeap = 4;

    /// <summary>Climbs for at most about this many E-steps, and never beyond the objective's own limit.</summary>
    public Maximum Climb(double[] start, int steps)
    {
        var first = objective.Steps;
        var here = Visit(start);
        while (double.IsFinite(here.Value) && !objective.IsSpent && objective.Steps - first < steps)
        {
            var next = Step(here);
            var gain = 0.0;
            if (next is not null)
            {
                next = Leap(here, next) ?? next;
                (gain, here) = (next.Value - here.Value, next);
            }

            if (tolerance > 0 && gain < tolerance && !objective.IsSpent && (here.Promise < tolerance || next is null))
            {
                return new(here.Point, here.Value, objective.Steps - first, here.Promise < tolerance ? SearchStatus.Converged : SearchStatus.Stalled);
            }
        }

        return new(here.Point, here.Value, objective.Steps - first, double.IsFinite(here.Value) ? SearchStatus.IterationLimit : SearchStatus.Infeasible);
    }

    private static double[] Sum(double[] point, double scale, double[] move)
    {
        double[] sum = [.. point];
        Kernel.Add(sum, scale, move);
        return sum;
    }

    private Visited? Step(Visited from)
    {
        for (var (halving, length) = (0, 1.0); halving < Halvings && !objective.IsSpent; halving++, length /= 2)
        {
            if (Visit(Sum(from.Point, length, from.Move)) is var reached && reached.Value >= from.Value - (Noise * Math.Abs(from.Value)))
            {
                return reached;
            }
        }

        return null;
    }

    // Extrapolates along two EM steps, and steadies the result with a third.
    private Visited? Leap(Visited from, Visited next)
    {
        var first = Sum(next.Point, -1, from.Point);
        var bend = Sum(next.Move, -1, first);
        var length = Math.Clamp(Math.Sqrt(Kernel.Dot(first, first) / (Kernel.Dot(bend, bend) + 1e-300)), 1, longestLeap);
        var landed = Visit(Sum(Sum(from.Point, 2 * length, first), length * length, bend));
        var steadied = double.IsFinite(landed.Value) ? Visit(Sum(landed.Point, 1, landed.Move)) : landed;
        var best = steadied.Value >= landed.Value ? steadied : landed;
        longestLeap = best.Value < next.Value ? Math.Max(1, length / 4) : length == longestLeap ? 4 * length : longestLeap;
        return best.Value < next.Value ? null : best;
    }

    private Visited Visit(double[] point)
    {
        var gradient = new double[point.Length];
        var value = objective.Evaluate(point, gradient);
        if (!double.IsFinite(value))
        {
            return new(point, value, gradient, 0);
        }

        var information = objective.Information(point, observed: false);
        var slopes = information.Slopes(gradient);
        var move = information.Move(slopes);
        Restrain(point, move);
        return new(point, value, move, Kernel.Dot(slopes, slopes) / 2);
    }

    // Shortens only the parts that would leave the model's domain or overshoot in logs, so that they do not hold back the rest.
    private void Restrain(double[] point, double[] move)
    {
        foreach (var block in objective.Structure.Blocks)
        {
            for (var (column, diagonal) = (0, block.ShockOffset); column < block.Count; diagonal += block.Count - column++)
            {
                move[diagonal] = Math.Min(move[diagonal], 1);
            }

            for (var halving = 0; halving < 30 && !BlockDynamics.Read(block, Sum(point[..block.End], 1, move[..block.End])).IsAdmissible; halving++)
            {
                Kernel.Add(move.AsSpan(block.Offset..block.ShockOffset), -0.5, move.AsSpan(block.Offset..block.ShockOffset));
            }
        }
    }

    /// <summary>A point with the EM step from it, and the gain that the step promises.</summary>
    private sealed record Visited(double[] Point, double Value, double[] Move, double Promise);
}
