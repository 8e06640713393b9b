using System.Numerics.Tensors;
using Almanac.Models.Regression.Designs;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Regression.Estimation;

/// <summary>
/// Every unit's coefficients from the evidence read so far, under the model's kind of pooling. What does not depend on the
/// amount of shrinkage is computed once. The estimates hold only until the evidence reads on.
/// </summary>
internal sealed class PanelEstimator
{
    private readonly PanelEvidence panel;
    private readonly CancellationToken cancellation;
    private readonly (UnitEstimate Estimate, Evidence? Evidence)[] own;
    private readonly UnitEstimate[] centres;

    public PanelEstimator(PanelEvidence panel, CancellationToken cancellation)
    {
        (this.panel, this.cancellation) = (panel, cancellation);
        own = [.. panel.Own.Select((running, unit) => Fit(running, [unit]))];
        if (panel.Pooled is { } running)
        {
            // No unit's own data are spent on the shared coefficients.
            var pooled = Fit(running, Enumerable.Range(0, Design.Units.Count)).Estimate.With(given => given with { Parameters = 0, Scatter = panel.Scatter });
            centres = [.. Enumerable.Repeat(Pooling.IsComplete ? pooled.With(running.Dated) : pooled, Design.Units.Count)];
        }
        else
        {
            centres = Pooling is { UsesPooledEstimate: true, WeighsErrors: false }
                ? JointFit.Pool([.. panel.Own.Select(unit => unit.Evidence)], Sharing, Design.Names)
                : [];
        }
    }

    /// <summary>The restriction that the model imposes or shrinks towards; for an unpooled model, that all coefficients are shared.</summary>
    public Sharing Sharing => new(Design.Width, Design.Specification.Pooled);

    private Design Design => panel.Design;

    private PoolingSettings Pooling => Design.Specification.Settings.Pooling;

    public UnitEstimate[] Estimate(double shrinkage)
    {
        if (Pooling.IsComplete || Pooling.WeighsErrors)
        {
            return Pooling.IsComplete ? centres : Generalised(shrinkage);
        }

        var estimates = new UnitEstimate[own.Length];
        for (var unit = 0; unit < own.Length; unit++)
        {
            var (alone, evidence) = own[unit];
            var estimate = Pooling switch
            {
                { Method: PoolingMethod.Complete } => centres[unit],
                _ when evidence is null => alone,
                { Gamma: not null } => Shrinkage.Gamma(evidence, alone, centres[unit], shrinkage),
                { LindleySmith: not null } => Shrinkage.Penalised(evidence, centres[unit], shrinkage, Design.Specification.Pooled, Design.Names),
                { Ridge: not null } => Shrinkage.Penalised(evidence, null, shrinkage, Design.Specification.Pooled, Design.Names),
                _ => alone,
            };
            estimates[unit] = Design.Specification.Settings.Coefficients.IsFixed ? estimate : estimate.With(panel.Own[unit].Dated);
        }

        return estimates;
    }

    private (UnitEstimate Estimate, Evidence? Evidence) Fit(RunningEvidence running, IEnumerable<int> units) =>
        Design.Specification.Settings.Method == RegressionMethod.Ols
            ? (UnitEstimate.LeastSquares(running.Evidence, Design.Names), running.Evidence)
            : new Instrumented(Design, [.. units.Select(unit => (Design.Units[unit], panel.Read[unit]))]).Fit();

    private UnitEstimate[] Generalised(double shrinkage)
    {
        var sharing = Pooling.Method == PoolingMethod.Gls ? Sharing : new(Design.Width, []);
        Block[] blocks = [.. CorrelatedErrors.Of(panel, shrinkage).Select(errors => errors.Weigh(sharing, cancellation))];
        var fit = new JointFit(blocks, sharing);
        var (weighed, problem) = (blocks.SelectMany(block => block.Units).ToHashSet(), fit.Problem(sharing, Design.Names));
        UnitEstimate Joint(int unit) => problem ?? new(fit.Coefficients(unit), () => Assess(fit, unit, sharing.Own.Length));
        return [.. own.Select((alone, unit) => weighed.Contains(unit) ? Joint(unit) : alone.Estimate)];
    }

    private Uncertainty Assess(JointFit fit, int unit, int parameters)
    {
        var count = panel.Read[unit];
        var variance = TensorPrimitives.SumOfSquares<double>(Design.Units[unit].Residuals(fit.Coefficients(unit), count)) / (count - parameters);

        // Σ has divisor n, which leaves the covariance too small by (n − k) / n.
        return new(variance, count - parameters, parameters, Array.ConvertAll(fit.Unscaled(unit), cell => cell * count / (count - Design.Width)));
    }
}
