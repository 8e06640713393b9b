using Almanac.Models.Regression.Designs;

namespace Almanac.Models.Regression.Estimation;

/// <summary>The estimates from a whole design, kept for each set of hyperparameters that some unit uses.</summary>
internal sealed class PanelFit(Design design, CancellationToken cancellation)
{
    private readonly Dictionary<Memory, (PanelEvidence Evidence, PanelEstimator Estimator)> read = [];
    private readonly Dictionary<Hyperparameters, UnitEstimate[]> estimates = [];

    public Design Design => design;

    public PanelEvidence Evidence(Memory memory) => Read(memory).Evidence;

    public UnitEstimate[] Estimates(Hyperparameters values)
    {
        if (!estimates.TryGetValue(values, out var found))
        {
            // Residuals at the last coefficients say little about coefficients that change, so those keep their own uncertainty under eta.
            estimates[values] = found = values.Eta == 0 ? Read(values.Memory).Estimator.Estimate(values.Shrinkage)
                : values.Memory is { Drift: 0, Discount: 1 } && !design.Specification.Settings.Coefficients.IsEstimated
                    ? EtaShrinkage.Reassess(design, Estimates(values with { Eta = 0 }), values.Eta)
                    : Estimates(values with { Eta = 0 });
        }

        return found;
    }

    private (PanelEvidence Evidence, PanelEstimator Estimator) Read(Memory memory)
    {
        if (!read.TryGetValue(memory, out var found))
        {
            var evidence = new PanelEvidence(design, memory, cancellation).ReadUntil(int.MaxValue);
            read[memory] = found = (evidence, new(evidence, cancellation));
        }

        return found;
    }
}
