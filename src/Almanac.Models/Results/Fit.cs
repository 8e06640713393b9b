namespace Almanac.Models.Results;

internal enum FitStatus
{
    Converged,
    IterationLimit,
    Skipped,
    Failed,
}

/// <summary>How one estimation went.</summary>
internal sealed record Fit(string Unit, FitStatus Status)
{
    /// <summary>E-steps or optimiser steps; null for a closed form.</summary>
    public int? Iterations { get; init; }

    public double? LogLikelihood { get; init; }

    /// <summary>The number of estimated parameters, for information criteria.</summary>
    public int? ParameterCount { get; init; }

    /// <summary>The number of observations behind the likelihood, for information criteria.</summary>
    public int? Observations { get; init; }

    /// <summary>The whole estimation's time. When null, the backtest shares the model's time among its fits.</summary>
    public double? Seconds { get; init; }

    public string? Message { get; init; }

    /// <summary>A closed-form fit with normal errors, whose variance counts as one more parameter.</summary>
    public static Fit OfErrors(string unit, double sumOfSquares, int observations, int coefficients) => new(unit, FitStatus.Converged)
    {
        LogLikelihood = sumOfSquares > 0 ? -0.5 * observations * (Math.Log(2 * Math.PI * sumOfSquares / observations) + 1) : null,
        ParameterCount = coefficients + 1,
        Observations = observations,
    };

    public static Fit Skipped(string unit, string reason) => new(unit, FitStatus.Skipped) { Message = reason };

    public static Fit Failed(string unit, string reason) => new(unit, FitStatus.Failed) { Message = reason };
}
