using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.StateSpaceForm;

/// <summary>A component to report: weights × the state.</summary>
internal sealed record NamedState(string Name, string? Variable, double[] Weights);

/// <summary>A number to report.</summary>
internal sealed record Quantity(string Name, double Value)
{
    /// <summary>The unconstrained parameter whose 0 would put it on the edge of its range, if there is one.</summary>
    public int? Bound { get; init; }

    /// <summary>Whether it is known to lie on the edge of its range.</summary>
    public bool OnBound { get; init; }
}

/// <summary>A family's model at one frequency, as a function of unconstrained parameters of order 1.</summary>
internal abstract class ParametricSystem
{
    /// <summary>The fixed matrices, which <see cref="Fill"/> rewrites. It has a series for each of the grid's.</summary>
    public abstract StateSpaceModel Model { get; }

    /// <summary>Whether any series has noise in the observation equation.</summary>
    public abstract bool HasNoise { get; }

    /// <summary>The points to search from, the most promising first.</summary>
    public abstract IReadOnlyList<double[]> Starts { get; }

    /// <summary>Priors on parameters that the data can hardly determine.</summary>
    public virtual IReadOnlyList<Penalty> Penalties => [];

    /// <summary>The degrees of freedom that a test of residual autocorrelation gives up.</summary>
    public virtual int DynamicParameters => 0;

    public abstract void Fill(ReadOnlySpan<double> free);

    public abstract IEnumerable<Quantity> Report(double[] free);

    /// <summary>Further numbers that are not smooth in the parameters, and so get no standard error.</summary>
    public virtual IEnumerable<Quantity> Descriptions(double[] free) => [];

    public abstract IEnumerable<NamedState> Components(double[] free);

    /// <summary>Constants that are estimated as diffuse states, to be reported among the parameters.</summary>
    public virtual IEnumerable<NamedState> Constants(double[] free) => [];

    /// <summary>Conclusions in plain sentences.</summary>
    public virtual IEnumerable<string> Findings(double[] free) => [];

    /// <summary>The weights that pick one state.</summary>
    protected double[] Pick(int state) => [.. Enumerable.Range(0, Model.States).Select(other => other == state ? 1.0 : 0)];
}
