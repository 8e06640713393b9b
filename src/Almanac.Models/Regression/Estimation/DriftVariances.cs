using Almanac.Models.Distributions;
using Almanac.Models.Regression.Designs;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.Regression.Estimation;

/// <summary>A drift variance for each coefficient, by maximum likelihood (Kim and Nelson 1999, section 3.4).</summary>
internal sealed class DriftVariances
{
    // An error variance of exactly 0 has no ratios. This share of the fixed model's is as good as 0.
    private const double Floor = 1e-8;
    private readonly DriftSystem system;
    private readonly int[] drifting;
    private readonly double fixedVariance;
    private readonly StateSpaceLikelihood likelihood;

    private DriftVariances(DriftSystem system, int[] drifting, double fixedVariance, CancellationToken cancellation)
    {
        (this.system, this.drifting, this.fixedVariance) = (system, drifting, fixedVariance);
        likelihood = new(system.Model, system.Data, (free, _) => system.Set(Variance(free), RatiosAt(free)));

        // The likelihood often has one maximum with nearly fixed coefficients and another with little noise.
        (double Noise, double Step)[] starts = [(1, 0.02), (0.8, 0.15), (0.4, 0.5)];
        Maximum = Maximiser.Maximise(likelihood, starts.Select(start => (double[])[start.Noise, .. drifting.Select(_ => start.Step)]),
            new() { Cancellation = cancellation });
        Ratios = RatiosAt(Maximum.Point);
    }

    public Maximum Maximum { get; }

    /// <summary>Each coefficient's step variance over the error variance.</summary>
    public double[] Ratios { get; }

    public double LogLikelihood => Maximum.Value + system.LogJacobian;

    /// <summary>Null where the data are too few or fit exactly, so that there is nothing to estimate.</summary>
    public static DriftVariances? Estimate(Design design, IReadOnlyList<UnitRows> units, double[]? scatter, CancellationToken cancellation)
    {
        if (units.Sum(unit => unit.Count) < design.Width + StudentPredictive.LeastFreedom)
        {
            return null;
        }

        var system = new DriftSystem(units, scatter);
        system.Set(1, new double[design.Width]);
        var filter = new KalmanFilter(system.Model);
        filter.LogLikelihood(system.Data);
        return filter.SumOfSquares > 0 ? new(system, design.Specification.Drifting, filter.SumOfSquares / filter.Count, cancellation) : null;
    }

    /// <summary>The standard deviations of the error and then of each drifting coefficient's step, with their standard errors.</summary>
    public IReadOnlyList<(double Estimate, double? StdError)> Deviations(CancellationToken cancellation)
    {
        double[] Report(double[] free) => [Math.Sqrt(Variance(free)), .. drifting.Select(column => Math.Sqrt(Variance(free) * RatiosAt(free)[column]))];
        return [.. Report(Maximum.Point).Zip(StandardErrors.Of(likelihood, Maximum.Point, Report, cancellation))];
    }

    private double Variance(ReadOnlySpan<double> free) => fixedVariance * (Floor + Constraints.Positive(free[0]));

    private double[] RatiosAt(ReadOnlySpan<double> free)
    {
        var ratios = new double[system.Sizes.Length];
        foreach (var (index, column) in drifting.Index())
        {
            ratios[column] = fixedVariance * Constraints.Positive(free[index + 1] / system.Sizes[column]) / Variance(free);
        }

        return ratios;
    }
}
