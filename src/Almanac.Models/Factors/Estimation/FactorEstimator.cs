using Almanac.Models.Factors.Data;
using Almanac.Numerics.Optimisation;

namespace Almanac.Models.Factors.Estimation;

/// <summary>Where a search ended, and how many E-steps it took.</summary>
internal sealed record Estimate(double[] Point, double LogLikelihood, int Steps, SearchStatus Status);

/// <summary>Finds a factor model's parameters by the method that its settings name.</summary>
internal sealed class FactorEstimator(FactorSettings settings, FactorStructure structure, FactorPanel panel, CancellationToken cancellation)
{
    private const int DefaultStarts = 8, ColdEmSteps = 15, WarmEmSteps = 4;

    // Rival starts are followed only until their order is clear.
    private const double RoughTolerance = 1e-3;

    // The search takes no step longer than a few of these standard errors.
    private const double Unit = 10;

    private readonly FactorObjective objective = new(structure, panel, settings.Iterations, cancellation);

    /// <summary>The likelihood at given parameters, without a search.</summary>
    public Estimate At(double[] point) => Result(new(point, objective.Evaluate(point, new double[point.Length]), 1, SearchStatus.Converged));

    /// <exception cref="ArithmeticException">The likelihood exists at no start.</exception>
    public Estimate Search(double[]? warmStart)
    {
        if (settings.Method == FactorMethod.TwoStep)
        {
            return At(StartingValues.Of(structure, panel, 0));
        }

        if (warmStart is not null
            && Climb(warmStart, WarmEmSteps, settings.Tolerance) is { Status: SearchStatus.Converged or SearchStatus.IterationLimit } warm)
        {
            return Result(warm);
        }

        var starts = settings.Starts ?? (settings.Method == FactorMethod.Ml ? DefaultStarts : 1);
        var tolerance = starts == 1 ? settings.Tolerance : Math.Max(settings.Tolerance, RoughTolerance);

        // Further starts must leave steps enough to finish the best.
        var best = Enumerable.Range(0, starts).TakeWhile(attempt => attempt == 0 || objective.Steps < settings.Iterations / 3)
            .Select(attempt => Climb(StartingValues.Of(structure, panel, attempt), ColdEmSteps, tolerance)).MaxBy(found => found.Value)!;
        if (tolerance > settings.Tolerance && best.Status != SearchStatus.Infeasible)
        {
            best = objective.IsSpent ? best with { Status = SearchStatus.IterationLimit } : Climb(best.Point, 0, settings.Tolerance);
        }

        return Result(best);
    }

    private Estimate Result(Maximum maximum) => double.IsFinite(maximum.Value)
        ? new(maximum.Point, objective.LogLikelihood(maximum.Point, maximum.Value), objective.Steps, maximum.Status)
        : throw new ArithmeticException("the likelihood cannot be computed, since the data do not determine the factors; use fewer trends or factors");

    private Maximum Climb(double[] start, int emSteps, double tolerance)
    {
        var found = new AcceleratedEm(objective, tolerance).Climb(start, settings.Method == FactorMethod.Em ? int.MaxValue : emSteps);
        if (settings.Method == FactorMethod.Em || found.Status == SearchStatus.Infeasible)
        {
            return found;
        }

        // The coordinates go stale as the point moves, so they are renewed: often at first, when it moves most.
        for (var steps = 30; objective.About(found.Point, Unit) is { } round; steps = Math.Min(2 * steps, 120))
        {
            var options = new SearchOptions { MaxIterations = steps, Tolerance = tolerance, Curvature = [.. start.Select(_ => Unit * Unit)] };
            var reached = Maximiser.Maximise(round, [new double[start.Length]], options);
            var gain = reached.Value - found.Value;
            found = gain > 0 ? reached with { Point = round.Parameters(reached.Point) } : found with { Status = reached.Status };
            if (tolerance > 0 && !objective.IsSpent && (found.Status == SearchStatus.Converged || (found.Status == SearchStatus.Stalled && gain <= tolerance)))
            {
                return found;
            }
        }

        return found with { Status = objective.IsSpent ? SearchStatus.IterationLimit : SearchStatus.Stalled };
    }
}
