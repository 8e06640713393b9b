using Almanac.Models.Regression.Designs;
using Almanac.Models.Regression.Estimation;
using Almanac.Models.Regression.Forecasting;
using Almanac.Models.Results;
using Almanac.Numerics.Polynomials;
using Almanac.Series;

namespace Almanac.Models.Regression.Reporting;

/// <summary>The parameters, residuals, roots and coefficient paths of the regression behind one unit's first step.</summary>
internal sealed class UnitDetails(UnitForecast forecast, int index, ModelContext context)
{
    private readonly Design design = forecast.Fit!.Design;
    private readonly UnitEstimate estimate = forecast.Runs[0].Estimate;
    private readonly PanelEvidence panel = forecast.Fit.Evidence(forecast.Choice.Values.Memory);
    private readonly RunningEvidence running = RegressionReport.RunningEvidenceOf(forecast, index);

    private RegressionSettings Settings => design.Specification.Settings;

    private string Unit => forecast.Unit;

    /// <summary>What all units have in common is reported once, without a unit, if <paramref name="withShared"/>.</summary>
    public ModelResult Describe(bool withShared)
    {
        var shared = Settings.Pooling.IsComplete && Settings.Tuning?.Per != ErrorScope.Unit;
        var drifts = running.Drift is not null && (withShared || !shared);
        var paths = drifts ? new CoefficientPaths(design, panel.Own.Count > 0 ? [design.Units[index]] : design.Units, running, panel.Scatter) : null;
        var ownLags = design.Specification.Terms.Where(term => term.Kind == TermKind.Own).Sum(term => term.Lags.Count);
        return new()
        {
            Parameters = [.. Coefficients(), .. drifts || running.Estimated is null ? Deviations(shared) : [], .. Chosen(withShared), .. VarianceSplit()],
            Residuals = Errors() is [_, ..] errors ? [new(forecast.Variable, Unit, errors, ownLags)] : [],
            Diagnostics = [.. Roots()],
            Components = paths?.Components(shared ? Panel.NoUnit : Unit, forecast.Variable) ?? [],
        };
    }

    private IEnumerable<Parameter> Coefficients() =>
        design.Names.Select((name, column) =>
            new Parameter(Unit, name, estimate.Coefficients[column], Math.Sqrt(estimate.Uncertainty.Covariance[column * (design.Width + 1)])));

    private IEnumerable<Parameter> Deviations(bool shared)
    {
        string[] names = ["sigma", .. design.Specification.Drifting.Select(column => $"drift_sd.{design.Names[column]}")];
        return running.Estimated is null
            ? [new(Unit, "sigma", Math.Sqrt(estimate.Uncertainty.Variance))]
            : names.Zip(running.Estimated.Deviations(context.Cancellation), (name, found) =>
                new Parameter(shared ? Panel.NoUnit : Unit, name, found.Estimate, found.StdError));
    }

    private IEnumerable<Parameter> Chosen(bool withShared)
    {
        var each = Settings.Tuning?.Per == ErrorScope.Unit;
        foreach (var (key, _) in Settings.Coefficients.Numbers.Concat(Settings.Pooling.Numbers).Where(_ => each || withShared))
        {
            yield return new(each ? Unit : Panel.NoUnit, key, forecast.Choice.Values[key]);
        }

        if (withShared && Settings.Pooling is { Covariance: CovarianceForm.Shrunk, Shrinkage: null })
        {
            foreach (var block in CorrelatedErrors.Of(panel, 0).Where(block => block.Members.Count > 1))
            {
                var name = Settings.Pooling.Blocks.FirstOrDefault(named => named.Value.Contains(block.Members[0].Unit)).Key;
                yield return new(Panel.NoUnit, name is null ? "shrinkage" : $"shrinkage.{name}", block.Shrinkage);
            }
        }
    }

    private Parameter[] VarianceSplit() => Settings.Coefficients.IsFixed ? [] :
        [new(Unit, "forecast_variance.coefficients", forecast.Runs[0].Split.Coefficients), new(Unit, "forecast_variance.noise", forecast.Runs[0].Split.Noise)];

    private double[] Errors()
    {
        var rows = design.Units[index];
        return estimate.Uncertainty.Step is null
            ? [.. rows.Residuals(estimate.Coefficients).Select((error, row) => error / Math.Sqrt(Uncertainty.Inflation(panel.Scatter, rows.Row(row))))]
            : [.. panel.Surprises[index].Skip(design.Width)];
    }

    // The reciprocals of the lag polynomial's roots, so that a modulus below 1 is stationary. A complex pair is reported once, with its cycle.
    private IEnumerable<Diagnostic> Roots()
    {
        foreach (var term in design.Specification.Terms.Where(term => term.Kind == TermKind.Own))
        {
            var weights = new double[term.Lags.Max()];
            foreach (var (column, lag) in term.Columns.Zip(term.Lags))
            {
                weights[lag - 1] = estimate.Coefficients[column];
            }

            foreach (var (rank, root) in LagPolynomial.Autoregressive(weights).InverseRoots().Where(root => root.Imaginary >= 0).Index())
            {
                yield return new(Unit, "ar_root_modulus", $"root {rank + 1}", root.Magnitude);
                if (root.Imaginary > 0)
                {
                    yield return new(Unit, "ar_root_period", $"root {rank + 1}", 2 * Math.PI / root.Phase);
                }
            }
        }
    }
}
