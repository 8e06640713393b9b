namespace Almanac.Numerics.StateSpace;

/// <summary>What is known of a state in the first period, before any data.</summary>
internal enum StateStart
{
    /// <summary>The unconditional distribution of all such states together, under the first period's matrices.</summary>
    Stationary,

    /// <summary>Nothing: an infinite variance, treated exactly.</summary>
    Diffuse,

    /// <summary>The model's initial mean and covariance.</summary>
    Given,
}

/// <summary>
/// y(t) = d + Z a(t) + e(t) and a(t) = c + T a(t−1) + u(t), with e ~ N(0, H) and u ~ N(0, Q) independent of each other. Any
/// matrix may change over time. All start as zeros, and may be rewritten between runs of a filter.
/// Data for it are laid out period by period, <c>data[period * Series + series]</c>, with NaN for a missing value.
/// </summary>
internal sealed class StateSpaceModel(int series, int states)
{
    public int Series => series;

    public int States => states;

    /// <summary>Z: series × states.</summary>
    public SystemMatrix Design { get; init; } = new(series, states);

    /// <summary>d: series × 1.</summary>
    public SystemMatrix Intercept { get; init; } = new(series, 1);

    /// <summary>H: series × 1 variances of independent noise, or a series × series covariance.</summary>
    public SystemMatrix Noise { get; init; } = new(series, 1);

    /// <summary>T: states × states. A period's slice leads into that period.</summary>
    public SystemMatrix Transition { get; init; } = new(states, states);

    /// <summary>c: states × 1.</summary>
    public SystemMatrix Drift { get; init; } = new(states, 1);

    /// <summary>Q: states × states, symmetric and possibly singular.</summary>
    public SystemMatrix Shocks { get; init; } = new(states, states);

    public StateStart[] Starts { get; } = new StateStart[states];

    /// <summary>The first period's mean, states × 1, read for states that are not <see cref="StateStart.Stationary"/>.</summary>
    public SystemMatrix InitialMean { get; } = new(states, 1);

    /// <summary>The first period's covariance, read between states that are not <see cref="StateStart.Stationary"/>.</summary>
    public SystemMatrix InitialCovariance { get; } = new(states, states);

    public bool HasCorrelatedNoise => Noise.Columns > 1;

    /// <summary>Whether the filter's variances can settle: the intercepts may still change.</summary>
    public bool IsTimeInvariant => Design.Slices == 1 && Noise.Slices == 1 && Transition.Slices == 1 && Shocks.Slices == 1;

    public SystemMatrix[] Matrices => [Design, Intercept, Noise, Transition, Drift, Shocks, InitialMean, InitialCovariance];

    /// <summary>A model of zeros with the same shapes and starts.</summary>
    public StateSpaceModel Blank()
    {
        var blank = new StateSpaceModel(series, states)
        {
            Design = Design.Blank(),
            Intercept = Intercept.Blank(),
            Noise = Noise.Blank(),
            Transition = Transition.Blank(),
            Drift = Drift.Blank(),
            Shocks = Shocks.Blank(),
        };
        Starts.CopyTo(blank.Starts, 0);
        return blank;
    }
}
