using Almanac.Models.Regression.Designs;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Regression.Estimation;

/// <summary>Evidence that ages as time passes: one unit's, or all units' together.</summary>
internal sealed class RunningEvidence
{
    // Zellner and Palm (2004), ch. 16, A.2: drifting coefficients start at 0 with covariance 10⁶ σ² I.
    private const double StartPrecision = 1e-6;
    private readonly double discount;

    /// <param name="design">The observations to come.</param>
    /// <param name="discount">The weight that a period's ageing leaves.</param>
    /// <param name="drift">Each coefficient's step variance over the error variance, or null.</param>
    /// <param name="estimated">Those ratios by maximum likelihood instead, which start from an exactly diffuse state.</param>
    public RunningEvidence(Design design, double discount, double[]? drift, DriftVariances? estimated)
    {
        (Evidence, this.discount, Drift, Estimated) = (new(design.Width), discount, estimated?.Ratios ?? drift, estimated);
        for (var column = 0; drift is not null && column < design.Width; column++)
        {
            Evidence.AddPrior(column, 0, StartPrecision);
        }
    }

    public Evidence Evidence { get; }

    public double[]? Drift { get; }

    public DriftVariances? Estimated { get; }

    /// <summary>The period whose coefficients the evidence is about.</summary>
    public int Time { get; private set; }

    public void AgeTo(int time)
    {
        if (time > Time && Evidence.Count > 0)
        {
            if (Drift is not null)
            {
                Evidence.Drift(Drift, time - Time);
            }
            else if (discount < 1)
            {
                Evidence.Discount(Math.Pow(discount, time - Time));
            }
        }

        Time = time;
    }

    /// <summary>Adds how the coefficients' covariance grows after the last observation.</summary>
    public Uncertainty Dated(Uncertainty uncertainty) => uncertainty with
    {
        AsOf = Time,
        Step = Drift is not null
            ? [.. uncertainty.Covariance.Select((_, cell) => cell % (Drift.Length + 1) == 0 ? uncertainty.Variance * Drift[cell % Drift.Length] : 0)]
            : discount < 1 ? Array.ConvertAll(uncertainty.Covariance, cell => cell * ((1 / discount) - 1))
            : null,
    };
}
