using System.Numerics.Tensors;
using Almanac.Models.Regression.Estimation;
using Almanac.Models.Regression.Forecasting;
using Almanac.Models.Results;
using Almanac.Numerics.Optimisation;

namespace Almanac.Models.Regression.Reporting;

/// <summary>Turns a regression's forecasts into a model result.</summary>
internal static class RegressionReport
{
    public static ModelResult Of(FittedRegression fitted, IReadOnlyList<UnitForecast> units, ModelContext context)
    {
        var made = units.Index().Where(unit => unit.Item.Runs.Count > 0).ToList();

        // A constant regressor in one unit is a fact of its data. If no unit can be estimated, it is a mistake in the model.
        Fit Missing(UnitForecast unit) =>
            made.Count == 0 && unit.IsMisspecified ? Fit.Failed(unit.Unit, unit.Obstacle!) : Fit.Skipped(unit.Unit, unit.Obstacle!);
        var result = new ModelResult
        {
            Forecasts = [.. made.Select(unit => unit.Item.Path!)],
            Fits = [.. units.Select((unit, index) => unit.Runs.Count > 0 ? FitOf(unit, index) : Missing(unit))],
            Warnings = [.. Warnings(fitted.Specification.Settings, units, [.. made.Select(unit => unit.Item)])],
        };
        return !context.Detailed || made.Count == 0 ? result : ModelResult.Join(
        [
            result,
            .. made.Select((unit, rank) => new UnitDetails(unit.Item, unit.Index, context).Describe(withShared: rank == 0)),
            Poolability.Of(made.GroupBy(unit => unit.Item.Fit!).MaxBy(group => group.Count())!.Key.Design,
                made[0].Item.Choice.Values.Shrinkage, context.Cancellation),
        ]);
    }

    /// <summary>The evidence that the unit's coefficients follow through time.</summary>
    public static RunningEvidence RunningEvidenceOf(UnitForecast unit, int index) =>
        unit.Fit!.Evidence(unit.Choice.Values.Memory) is var panel && panel.Own.Count > 0 ? panel.Own[index] : panel.Pooled!;

    private static Fit FitOf(UnitForecast unit, int index)
    {
        var (run, specification) = (unit.Runs[0], unit.Fit!.Design.Specification);
        var message = unit.Obstacle is null ? null : $"only {unit.Means.Count} steps: {unit.Obstacle}";
        if (RunningEvidenceOf(unit, index) is { Estimated: { } estimated } running)
        {
            return new(unit.Unit, estimated.Maximum.Status == SearchStatus.IterationLimit ? FitStatus.IterationLimit : FitStatus.Converged)
            {
                Iterations = estimated.Maximum.Iterations,
                LogLikelihood = estimated.LogLikelihood,
                ParameterCount = specification.Count + estimated.Maximum.Point.Length,
                Observations = running.Evidence.Count,
                Message = message,
            };
        }

        var squares = TensorPrimitives.SumOfSquares<double>(run.Rows.Residuals(run.Estimate.Coefficients));
        var fit = Fit.OfErrors(unit.Unit, squares, run.Rows.Count, (int)Math.Round(run.Estimate.Uncertainty.Parameters)) with { Message = message };

        // Residuals at the last coefficients, or with endogenous regressors, give no likelihood.
        return run.Estimate.Uncertainty.Step is null && specification.Settings.Method == RegressionMethod.Ols ? fit : fit with { LogLikelihood = null };
    }

    private static IEnumerable<string> Warnings(RegressionSettings settings, IReadOnlyList<UnitForecast> units, IReadOnlyList<UnitForecast> made)
    {
        if (settings.Pooling.Blocks.Values.SelectMany(block => block).Except(units.Select(unit => unit.Unit)).ToList() is [_, ..] strangers)
        {
            yield return $"'pooling.blocks' names units that the data lack: {string.Join(", ", strangers)}";
        }

        if (units.Count == 1 && (settings.Pooling.UsesPooledEstimate || settings.Pooling.WeighsErrors || settings.Pooling.Eta is not null)
            && settings.Pooling.Hierarchical is null)
        {
            yield return $"'{settings.Target}' has only one unit, so there is nothing to pool";
        }

        var tuned = settings.Pooling.Numbers.Concat(settings.Coefficients.Numbers)
            .Where(number => number.Value.IsTuned).Select(number => $"'{number.Key}'").ToList();
        if (tuned.Count > 0 && made.Count > 0 && made.All(unit => unit.Choice.Forecasts == 0))
        {
            yield return $"the sample is too short to choose {string.Join(" and ", tuned)}, so the first value is used";
        }
    }
}
