using Almanac.Models.Regression.Designs;

namespace Almanac.Models.Regression.Estimation;

/// <summary>The estimates from a whole design, kept for each set of hyperparameters that some unit uses.</summary>
internal sealed class PanelFit(Design design, CancellationToken cancellation)
{
    private readonly Dictionary<Memory, (PanelEvidence Evidence, PanelEstimator Estimator)> read = [];
    private readonly Dictionary<Hyperparameters, UnitEstimate[]> estimates = [];

    public Design Design => design;

    public PanelEvidence Evidence(Memory memory) => Read(memory).Evidence;

    /// <summary>A unit's estimate for a regression whose errors overlap those of that many earlier periods, as a direct forecast's do.</summary>
    public UnitEstimate Estimate(Hyperparameters values, int unit, int overlap) => overlap == 0
        ? Estimates(values)[unit]
        : Estimates(values)[unit].With(given => Widened(given, [.. Evidence(values.Memory).Surprises[unit].Skip(design.Width)], overlap));

    // Changing coefficients rest on a few neighbouring errors, so their covariance grows with the long-run variance of those.
    private Uncertainty Widened(Uncertainty given, double[] errors, int overlap)
    {
        double Product(int lag) => errors.Zip(errors.Skip(lag), (earlier, later) => earlier * later).Sum();
        if (given.Step is not { } step || !(Product(0) > 0))
        {
            return given;
        }

        // The share of what is known of the coefficients that is lost over the sample's length, so that no change means no correction.
        var diagonal = Enumerable.Range(0, design.Width).Select(column => column * (design.Width + 1));
        var turnover = Math.Min(1, errors.Length * diagonal.Average(cell => step[cell] / given.Covariance[cell]));
        var factor = 1 + (turnover * Math.Max(0, 2 * Enumerable.Range(1, overlap).Sum(Product) / Product(0)));
        return given with { Covariance = Array.ConvertAll(given.Covariance, cell => factor * cell) };
    }

    private UnitEstimate[] Estimates(Hyperparameters values)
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
