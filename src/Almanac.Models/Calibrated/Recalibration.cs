using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models.Calibrated;

/// <summary>Rescales one origin's bands from the errors whose outturns were known at that origin.</summary>
internal sealed class Recalibration(CalibratedSettings settings, ModelContext context)
{
    // Student's t needs more than 2 degrees of freedom for a variance, and a few more for bands worth showing.
    private const double FewestForPoint = 4;

    private readonly ILookup<(string Variable, int Horizon), PastForecast> byHorizon =
        Usable(settings, context).ToLookup(past => (past.Variable, past.Horizon));
    private readonly ILookup<(string Variable, int Months), PastForecast> byMonths = Usable(settings, context)
        .Where(_ => settings.By == CalibrationLead.MonthsAhead).ToLookup(past => (past.Variable, past.Period.MonthsAhead(past.Origin)));

    private readonly Dictionary<IEnumerable<PastForecast>, ILookup<string, PastForecast>> byUnit = [];
    private readonly Dictionary<IEnumerable<PastForecast>, ErrorVariance> pooled = [];
    private readonly List<Parameter> parameters = [];
    private readonly HashSet<string> rescaled = [];

    public ModelResult Run()
    {
        var member = context.Inputs[settings.Of];
        List<ForecastPath> paths = [.. member.Forecasts.Where(path => path.FirstHorizon <= context.Horizon).Select(RescalePath)];
        if (paths.Count == 0)
        {
            throw new MissingDataException($"the model '{settings.Of}' gave no forecast to calibrate");
        }

        var units = paths.Select(path => path.Unit).Distinct().ToList();
        var unchanged = $"too few errors of '{settings.Of}' are known yet, so its bands are unchanged; start the backtest earlier";
        return new ModelResult
        {
            Forecasts = paths,
            Fits =
            [
                .. units.Select(unit => new Fit(unit, FitStatus.Converged) { Message = rescaled.Contains(unit) ? null : unchanged }),
                .. member.Fits.Where(fit => fit.Status is FitStatus.Skipped or FitStatus.Failed && !units.Contains(fit.Unit))
                    .Select(fit => Fit.Skipped(fit.Unit, $"the model '{settings.Of}' gave no forecast to calibrate")),
            ],
            Parameters = parameters,
            Warnings = context.Detailed && rescaled.Count == 0 ? [unchanged] : [],
        };
    }

    private static IEnumerable<PastForecast> Usable(CalibratedSettings settings, ModelContext context) =>
        context.Record.GetValueOrDefault(settings.Of, []).Where(past => context.Sample.Includes(past.Period));

    private ForecastPath RescalePath(ForecastPath path)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var (steps, all) = (Math.Min(path.Steps.Count, context.Horizon - path.FirstHorizon + 1), path.Steps.Count);
        return path with
        {
            Steps = [.. Enumerable.Range(0, steps).Select(step => Rescale(path, step))],
            Correlation = path.Correlation?.Where((_, cell) => cell / all < steps && cell % all < steps).ToList(),
        };
    }

    private Predictive Rescale(ForecastPath path, int step)
    {
        var (density, horizon) = (path.Steps[step], path.FirstHorizon + step);
        var raw = settings.Errors == CalibrationErrors.Raw || density.Sd == 0;
        var errors = ErrorsFor(path, step, raw);
        if (errors.Weight == 0 || (density.Sd == 0 && errors.Weight < FewestForPoint))
        {
            return density;
        }

        var size = Math.Sqrt(errors.With(raw ? density.Sd * density.Sd : 1, density.Sd == 0 ? 0 : settings.Prior));
        var scale = raw && density.Sd > 0 ? size / density.Sd : size;
        rescaled.Add(path.Unit);
        if (context.Detailed)
        {
            parameters.Add(new(path.Unit, $"scale.{path.Variable}.{horizon}", scale));
            parameters.Add(new(path.Unit, $"errors.{path.Variable}.{horizon}", errors.Weight));
        }

        return density.Sd == 0 || scale == 0 ? Predictive.StudentT(density.Mean, scale, errors.Weight) : density.Affine(density.Mean * (1 - scale), scale);
    }

    private ErrorVariance ErrorsFor(ForecastPath path, int step, bool raw)
    {
        var months = (path.Variable, (path.First + step).MonthsAhead(context.Origin));
        var alike = byMonths.Contains(months) ? byMonths[months] : byHorizon[(path.Variable, path.FirstHorizon + step)];
        if (!raw && settings.Pooled != false)
        {
            return pooled.GetValueOrDefault(alike) ?? (pooled[alike] = Weigh(alike, raw));
        }

        return Weigh((byUnit.GetValueOrDefault(alike) ?? (byUnit[alike] = alike.ToLookup(past => past.Unit)))[path.Unit], raw);
    }

    // Several forecasts of one value share its surprise, so together they count once.
    private ErrorVariance Weigh(IEnumerable<PastForecast> alike, bool raw)
    {
        var values = alike.Where(past => raw || past.Density.Sd > 0).GroupBy(past => (past.Unit, past.Period)).ToList();
        var newest = values.Count > 0 ? values.Max(value => value.Key.Period) : default(Period);
        return new(
            [.. values.SelectMany(value => value).Select(past => (past.Actual - past.Density.Mean) / (raw ? 1 : past.Density.Sd))],
            [.. values.SelectMany(value => Enumerable.Repeat(Math.Pow(settings.Discount, newest - value.Key.Period) / value.Count(), value.Count()))],
            settings.Robust);
    }
}
