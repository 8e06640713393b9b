using System.Diagnostics;
using Almanac.Models;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Evaluation.Backtests;

/// <summary>Runs one model at one origin so that its failure costs only its own result, and no NaN gets out.</summary>
internal static class GuardedFit
{
    public static ModelResult Run(ModelSettings settings, ModelContext context)
    {
        var started = Stopwatch.GetTimestamp();
        ModelResult result;
        try
        {
            result = WithoutBrokenForecasts(settings.Run(context));
        }
        catch (MissingDataException missing)
        {
            result = new ModelResult { Fits = [Fit.Skipped(Panel.NoUnit, missing.Message)] };
        }
        catch (Exception error) when (IsModelFault(error))
        {
            result = new ModelResult { Fits = [Fit.Failed(Panel.NoUnit, Describe(error))] };
        }

        var share = Stopwatch.GetElapsedTime(started).TotalSeconds / result.Fits.Count;
        return result with { Fits = [.. result.Fits.Select(fit => fit with { Seconds = fit.Seconds ?? share })] };
    }

    /// <summary>False for trouble with the machine, which must stop the run and never be cached as the model's result.</summary>
    public static bool IsModelFault(Exception error) => error is not (OperationCanceledException or OutOfMemoryException or IOException or UnauthorizedAccessException);

    public static string Describe(Exception error) => error is InputException ? error.Message : $"{error.Message} ({error.GetType().Name})";

    private static ModelResult WithoutBrokenForecasts(ModelResult result)
    {
        var broken = result.Forecasts.Where(path => path.Steps.Any(step => !double.IsFinite(step.Mean) || !double.IsFinite(step.Sd))).Select(path => path.Unit).ToHashSet();
        const string Reason = "the forecast is not a finite number; the model may be explosive, or have too many parameters for its data";
        return broken.Count == 0 ? result : result with
        {
            Forecasts = [.. result.Forecasts.Where(path => !broken.Contains(path.Unit))],
            Fits = [.. result.Fits.Where(fit => !broken.Contains(fit.Unit)), .. broken.Order(StringComparer.Ordinal).Select(unit => Fit.Failed(unit, Reason))],
        };
    }
}
