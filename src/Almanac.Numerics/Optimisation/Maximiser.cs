using System.Numerics.Tensors;

namespace Almanac.Numerics.Optimisation;

/// <summary>
/// Limited-memory BFGS with a Wolfe line search (Nocedal and Wright 2006, chapters 3 and 7). MathNet's minimisers throw when a trial
/// point has no likelihood or a line search fails, and both are routine near a unit root or a zero variance.
/// </summary>
internal sealed class Maximiser
{
    private const int Memory = 100;
    private const int Trials = 40;

    // Transforms flatten out far from 0, so a long step could strand the search on a plateau.
    private const double LongestStep = 2;

    private readonly IObjective objective;
    private readonly SearchOptions options;
    private readonly List<(double[] Step, double[] Change, double Product)> history = [];
    private double[] point;
    private double[] gradient;
    private double value;

    private Maximiser(IObjective objective, double[] start, SearchOptions options)
    {
        (this.objective, this.options, point, gradient) = (objective, options, [.. start], new double[start.Length]);
        value = objective.Gradient(point, gradient);
    }

    /// <summary>The best of the maxima reached from the starts. Of equal ones, a converged and then an earlier one wins.</summary>
    public static Maximum Maximise(IObjective objective, IEnumerable<double[]> starts, SearchOptions? options = null)
    {
        const double Equal = 1e-6;
        var found = starts.Select(start => new Maximiser(objective, start, options ?? new()).Search()).ToList();
        var highest = found.Max(maximum => maximum.Value);
        var best = found.Where(maximum => maximum.Value >= highest - Equal).MinBy(maximum => maximum.Status)!;
        return best with { Iterations = found.Sum(maximum => maximum.Iterations) };
    }

    private Maximum Search()
    {
        if (!IsUsable(value, gradient))
        {
            return new(point, double.NegativeInfinity, 0, SearchStatus.Infeasible);
        }

        var (gain, restartedAt) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var iteration = 0; ; iteration++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var direction = Direction();
            var negligible = options.Tolerance + (options.Tolerance > 0 ? 1e-14 * Math.Abs(value) : 0);
            var exhausted = gain == 0 || (gain < negligible && TensorPrimitives.Dot<double>(direction, gradient) < negligible);
            if (Steepness() <= (exhausted ? Math.Max(1e-3, Math.Sqrt(options.Tolerance)) : 10 * options.Tolerance))
            {
                return new(point, value, iteration, SearchStatus.Converged);
            }

            if (exhausted && value - restartedAt <= 10 * negligible)
            {
                return new(point, value, iteration, IsPeak() ? SearchStatus.Converged : SearchStatus.Stalled);
            }

            if (iteration == options.MaxIterations)
            {
                return new(point, value, iteration, SearchStatus.IterationLimit);
            }

            if (exhausted)
            {
                // The remembered curvature may be what holds the search back.
                history.Clear();
                (direction, restartedAt) = (Direction(), value);
            }

            gain = Climb(direction);
        }
    }

    private static bool IsUsable(double value, double[] gradient) => double.IsFinite(value) && Array.TrueForAll(gradient, double.IsFinite);

    private double Scale(int parameter) => 1 / (options.Curvature?[parameter] ?? 1);

    private double Steepness() => gradient.Select((slope, i) => Math.Abs(slope) * Math.Sqrt(Scale(i))).DefaultIfEmpty().Max();

    // No step helps, but rounding has left some gradient. A moderate one is that of a sharp peak if it turns within a negligible gain.
    private bool IsPeak()
    {
        const double Gain = 1e-4, Level = 0.02, Steep = 1;
        if (Steepness() is < Level or > Steep)
        {
            return Steepness() < Level;
        }

        var direction = gradient.Select((slope, i) => slope * Scale(i)).ToArray();
        var beyond = new double[point.Length];
        TensorPrimitives.MultiplyAdd(direction, Gain / TensorPrimitives.Dot<double>(direction, gradient), point, beyond);
        var slopes = new double[point.Length];
        return IsUsable(objective.Gradient(beyond, slopes), slopes) && TensorPrimitives.Dot<double>(direction, slopes) <= 0;
    }

    // The two-loop recursion, algorithm 7.4.
    private double[] Direction()
    {
        double[] direction = [.. gradient], shares = new double[history.Count];
        for (var k = history.Count - 1; k >= 0; k--)
        {
            shares[k] = TensorPrimitives.Dot<double>(history[k].Step, direction) / history[k].Product;
            TensorPrimitives.MultiplyAdd(history[k].Change, -shares[k], direction, direction);
        }

        // The geometric mean of the two usual scales, s'y / y'y and s's / s'y, takes fewer steps than either on ill-conditioned models.
        var scale = history is [.., var (step, change, _)]
            ? Math.Sqrt(step.Select((move, i) => move * move / Scale(i)).Sum() / change.Select((turn, i) => turn * turn * Scale(i)).Sum())
            : options.Curvature is null ? 0.5 / Math.Max(1, Steepness()) : 1;
        for (var i = 0; i < direction.Length; i++)
        {
            direction[i] *= scale * Scale(i);
        }

        for (var k = 0; k < history.Count; k++)
        {
            var share = TensorPrimitives.Dot<double>(history[k].Change, direction) / history[k].Product;
            TensorPrimitives.MultiplyAdd(history[k].Step, shares[k] - share, direction, direction);
        }

        return direction;
    }

    // Moves to a point that gains enough and, if one is found, where the slope has eased. Returns the gain.
    private double Climb(double[] direction)
    {
        var slope = TensorPrimitives.Dot<double>(direction, gradient);
        var longest = LongestStep / direction.Select((move, i) => Math.Abs(move) / Math.Max(1, Math.Abs(point[i]))).Max();
        var (low, high, length) = (0.0, double.PositiveInfinity, Math.Min(1, longest));
        var best = (Point: point, Gradient: gradient, Value: value, Slope: slope);
        for (var trial = 0; trial < Trials && (length - low) * slope > 1e-16 * Math.Abs(value); trial++)
        {
            double[] next = new double[point.Length], slopes = new double[point.Length];
            TensorPrimitives.MultiplyAdd(direction, length, point, next);
            var reached = objective.Gradient(next, slopes);
            if (!IsUsable(reached, slopes) || reached < value + (1e-4 * length * slope) || reached <= best.Value)
            {
                // The top of the parabola through both ends, kept away from them.
                var (width, rise) = (length - low, double.IsFinite(reached) ? reached - best.Value : double.NegativeInfinity);
                var share = 0.5 * best.Slope * width / ((best.Slope * width) - rise);
                (high, length) = (length, low + (width * (share > 0.1 ? Math.Min(share, 0.5) : 0.1)));
                continue;
            }

            best = (next, slopes, reached, TensorPrimitives.Dot<double>(direction, slopes));
            if (best.Slope <= 0.9 * slope || length >= longest)
            {
                break;
            }

            (low, length) = (length, double.IsFinite(high) ? (length + high) / 2 : Math.Min(4 * length, longest));
        }

        return MoveTo(best.Point, best.Gradient, best.Value);
    }

    private double MoveTo(double[] next, double[] slopes, double reached)
    {
        double[] step = new double[point.Length], change = new double[point.Length];
        TensorPrimitives.Subtract<double>(next, point, step);
        TensorPrimitives.Subtract<double>(gradient, slopes, change);
        var product = TensorPrimitives.Dot<double>(step, change);
        if (product > 1e-12 * TensorPrimitives.Norm<double>(step) * TensorPrimitives.Norm<double>(change))
        {
            history.Add((step, change, product));
            history.RemoveRange(0, Math.Max(0, history.Count - Memory));
        }

        var gain = reached - value;
        (point, gradient, value) = (next, slopes, reached);
        return gain;
    }
}
