using Almanac.Models.Exogenous;
using Almanac.Models.Results;
using Almanac.Numerics.Regression;
using Almanac.Numerics.StateSpace;
using Almanac.Series;

namespace Almanac.Models.Arima;

/// <summary>One unit's ARIMA model at one origin.</summary>
internal sealed class ArimaRun
{
    private readonly ArimaSettings settings;
    private readonly ModelContext context;
    private readonly string name;
    private readonly string unit;
    private readonly TimeSeries series;
    private readonly IReadOnlyList<LinearTerm> terms;
    private readonly Dictionary<string, ExogenousVariable> variables;

    public ArimaRun(ArimaSettings settings, ModelContext context, Variable target, string unit)
    {
        (this.settings, this.context, name, this.unit, series) = (settings, context, target.Name, unit, EachUnit.Series(target, unit));
        var reader = new LinearReader(settings.Sources.Variables);
        terms = LinearTerm.Of(settings.Regressors, reader);
        variables = terms.SelectMany(term => term.Form.Variables).Distinct()
            .ToDictionary(variable => variable, variable => new ExogenousVariable(variable, settings.Sources, context, unit, series.Frequency));
    }

    public ModelResult Result()
    {
        var fit = Estimate();
        var result = new ModelResult { Forecasts = [Forecast(fit)], Fits = [fit.Summary(unit)], Warnings = [.. Warnings(fit)] };
        return !context.Detailed ? result : result with
        {
            Parameters = [.. fit.Parameters(unit, context.Cancellation)],
            Residuals = fit.Variance > 0 ? [new(name, unit, fit.Profile.Residuals, fit.Estimate.Form.Count)] : [],
            Findings = [$"{name} follows {(terms.Count > 0 ? "a regression whose errors are " : "")}an {fit.Name}."],
        };
    }

    private ArimaFit Estimate()
    {
        Regressor[] regressors = [.. terms.Select(term => new Regressor(term.Name, Evaluate(term.Form, series.End, variable => variables[variable].Series)))];
        double[] values = [.. series.Values.ToArray().Select((value, row) =>
            context.Sample.Excludes(series.Start + row) || regressors.Any(regressor => double.IsNaN(regressor.Values[row])) ? double.NaN : value)];
        return Estimator().Fit(values, Math.Min(values.Length, context.Sample.First(series.Start) - series.Start), regressors, context.Cancellation);
    }

    private ArimaEstimator Estimator()
    {
        var automatic = ArimaEstimator.Automatic(series.Frequency);
        var order = settings.Order ?? automatic.Order;
        var seasonal = settings.Seasonal ?? (order is { Ar: null, Ma: null } ? automatic.Seasonal : SeasonalOrder.None);
        var season = seasonal.Period ?? automatic.Season;
        if (season == 1 && (seasonal.Ar > 0 || seasonal.Differences > 0 || seasonal.Ma > 0))
        {
            throw new InputException($"'{name}' is annual and has no seasons; remove 'seasonal', or give the cycle's length as its fourth number");
        }

        return new(order, season == 1 ? SeasonalOrder.None : seasonal, season) { Constant = settings.Constant, Criterion = settings.Criterion ?? default };
    }

    private ForecastPath Forecast(ArimaFit fit)
    {
        var (steps, last) = (context.Horizon, series.End + context.Horizon);
        var effect = terms.Zip(fit.Slopes, (term, slope) => slope * term.Form).Aggregate(LinearForm.Zero, (sum, form) => sum + form);
        var paths = effect.Variables.ToDictionary(variable => variable, variable => variables[variable].Through(last - effect[variable].Lags.Min()));
        var effects = Evaluate(effect, last, variable => paths[variable].Expected);
        if (effects[^steps..].Any(double.IsNaN))
        {
            throw new MissingDataException("a regressor has a gap where the forecast needs its value");
        }

        var rest = series.Slice(series.Start, last).Zip(effects, (value, explained) => value - explained).ToArray();
        var (mean, covariance) = fit.Predict(rest[Array.FindIndex(rest, double.IsFinite)..], steps);
        foreach (var (variable, path) in paths)
        {
            Vectors.Add(covariance, 1, path.CovarianceOf(effect[variable], series.End + 1, steps));
        }

        return ForecastPath.Gaussian(name, unit, series.End + 1, [.. mean.Zip(effects[^steps..], (error, explained) => error + explained)], covariance);
    }

    private double[] Evaluate(LinearForm form, Period last, Func<string, TimeSeries> read) =>
        form.Evaluate(variable => read(variable).Slice(series.Start - form[variable].Degree, last), last - series.Start + 1);

    private IEnumerable<string> Warnings(ArimaFit fit)
    {
        if (fit.Variance == 0)
        {
            yield return $"{name} is fitted exactly, so its forecasts have no uncertainty";
        }
        else if (!fit.Estimate.IsWellInside)
        {
            yield return $"the {fit.Name} of {name} has an {(fit.Estimate.HasUnitMaRoot ? "MA" : "AR")} root on or near the unit circle; "
                + (fit.Estimate.HasUnitMaRoot ? "try a difference or a term less" : "try a difference more");
        }

        if (fit.Estimate.PassedOver > 0.01)
        {
            yield return $"the {fit.Name} of {name} has another maximum, with an MA root on the unit circle and a log-likelihood only "
                + $"{fit.Estimate.PassedOver:0.00} higher, which was passed over; the data hardly determine these orders, so try lower ones";
        }
    }
}
