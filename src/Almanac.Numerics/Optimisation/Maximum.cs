namespace Almanac.Numerics.Optimisation;

internal enum SearchStatus
{
    /// <summary>The gradient vanishes and no step gains more than the tolerance.</summary>
    Converged,

    IterationLimit,

    /// <summary>No step helps although the gradient is not small, as at the edge of the domain.</summary>
    Stalled,

    /// <summary>The objective exists at none of the starts.</summary>
    Infeasible,
}

/// <summary>Where a search ended. <paramref name="Iterations"/> counts the steps from all starts.</summary>
internal sealed record Maximum(double[] Point, double Value, int Iterations, SearchStatus Status);

internal sealed record SearchOptions
{
    /// <summary>The most steps from one start.</summary>
    public int MaxIterations { get; init; } = 1000;

    /// <summary>The gain in the objective, made and expected, below which the search ends.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>Rough positive values of minus the second derivative by each parameter, where their scales differ.</summary>
    public double[]? Curvature { get; init; }

    public CancellationToken Cancellation { get; init; }
}
