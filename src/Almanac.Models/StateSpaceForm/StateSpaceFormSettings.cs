using System.ComponentModel.DataAnnotations;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models.StateSpaceForm;

/// <summary>What the families that are estimated by maximum likelihood in state-space form have in common.</summary>
public abstract record StateSpaceFormSettings : ModelSettings
{
    private protected StateSpaceFormSettings()
    {
    }

    /// <summary>The frequency at which the model runs, to interpolate above that of the data. Default: the highest among its series.</summary>
    public Frequency? Frequency { get; init; }

    /// <summary>The number of points from which the maximum is sought. Default: 3.</summary>
    [Range(1, 100)]
    public int Starts { get; init; } = 3;

    /// <summary>The most optimiser steps from one start. Default: 1000.</summary>
    [Range(1, 100_000)]
    public int MaxIterations { get; init; } = 1000;

    /// <summary>How often a backtest estimates anew. Default: always.</summary>
    public RefitInterval Refit { get; init; }

    /// <summary>Starts every state at 0 with this variance, one period before the data. Default: the exact diffuse or stationary start.</summary>
    [Range(1e-12, 1e12)]
    public double? InitialVariance { get; init; }

    /// <summary>The number of first periods that are filtered but left out of the likelihood. Default: 0.</summary>
    [Range(0, 100_000)]
    public int BurnIn { get; init; }

    internal override RefitInterval? WarmStarts => Refit == RefitInterval.Always ? null : Refit;

    internal override ModelResult Run(ModelContext context) => SystemRun.ForEachUnit(this, context);

    /// <summary>What the family reads and forecasts at an origin.</summary>
    internal abstract SystemInputs Inputs(ModelContext context);

    /// <summary>The family's model of one unit's data.</summary>
    /// <exception cref="MissingDataException">They are too few.</exception>
    internal abstract ParametricSystem Create(Grid grid, Sketches sketches);
}
