using Almanac.Models.Arima;
using Almanac.Models.Results;
using Almanac.Models.StateSpaceForm;
using Almanac.Series;

namespace Almanac.Models.VectorAutoregression;

/// <summary>One unit's VAR at one origin.</summary>
internal sealed class VarRun(VarSettings settings, SystemInputs inputs, ModelContext context, string unit, List<string> warnings)
{
    public ModelResult Result()
    {
        var (published, start) = Align();
        var levels = settings.Outliers is { } ranges ? published.WithoutOutliers(ranges) : published;
        int[] targets = [.. Enumerable.Range(0, levels.Size).Where(series => inputs.IsTarget(levels.Names[series]))];
        var data = settings.Differences > 0 ? levels.Differenced() : levels;
        var estimate = Estimate(data, ArimaEstimator.SeasonOf(start.Frequency));
        var forecasts = new VarForecasts(estimate.System, settings.Differences > 0, levels, published, start);
        var result = new ModelResult { Fits = [estimate.Fit with { Unit = unit }], Forecasts = forecasts.Paths(targets, unit, context.Horizon, []) };
        if (!context.Detailed)
        {
            return result;
        }

        var details = estimate.Details();
        return ModelResult.Join(
        [
            result with { Scenarios = [.. Scenarios(forecasts, levels, targets)] },
            details with
            {
                Parameters = [.. details.Parameters.Select(row => row with { Unit = unit })],
                Residuals = [.. details.Residuals.Select(row => row with { Unit = unit })],
                Diagnostics = [.. details.Diagnostics.Select(row => row with { Unit = unit })],
                Findings = [$"The model is a {estimate.Fit.Message}{(settings.Differences > 0 ? " in differences" : "")}.", .. details.Findings],
            },
            new VarAnalysis(settings, estimate, data, targets, unit, start.Frequency).Run(context),
        ]);
    }

    private (VarData Data, Period Start) Align()
    {
        var usable = inputs.Series.Where(IsUsable).ToList();
        if (!usable.Exists(variable => inputs.IsTarget(variable.Name)))
        {
            throw new MissingDataException("no target has varying values in the sample");
        }

        var series = usable.ConvertAll(variable => EachUnit.Series(variable, unit, usable[0].Panel.Frequency));
        var (first, last) = (series.Min(one => one.Start), series.Max(one => one.End));
        bool[] included = [.. Enumerable.Range(0, last - first + 1).Select(row => context.Sample.Includes(first + row))];
        return (new([.. usable.Select(variable => variable.Name)], [.. series.Select(one => one.Slice(first, last))], included), first);
    }

    private bool IsUsable(Variable variable)
    {
        var distinct = variable.Panel[unit].Observations().Where(one => context.Sample.Includes(one.Period))
            .Select(one => one.Value).Distinct().Take(2).Count();
        if (distinct < 2)
        {
            warnings.Add($"{variable.Name} {(distinct == 0 ? "has no values" : "is constant")} in the sample, and is left out");
        }

        return distinct == 2;
    }

    private VarEstimate Estimate(VarData data, int season)
    {
        if (settings.Prior is { } prior)
        {
            return MinnesotaVar.Fit(data, settings.Order?.Lags ?? Math.Clamp(season, 2, 12), settings.Intercept, prior, context.Cancellation);
        }

        var lags = settings.Order?.Lags ?? LeastSquaresVar.ChooseOrder(data, settings.Order ?? new(), settings.Intercept, season);
        return settings.ErrorCorrection is { } correction ? new Johansen(data, lags, correction).Fit()
            : settings.Ma > 0 ? new Varma(data, lags, settings.Ma, settings.Intercept).Fit(context.Cancellation)
            : LeastSquaresVar.Fit(data, lags, settings.Intercept);
    }

    private IEnumerable<ScenarioForecast> Scenarios(VarForecasts forecasts, VarData data, int[] targets)
    {
        var names = data.Names.ToList();
        foreach (var scenario in inputs.Scenarios.GroupBy(path => path.Scenario))
        {
            if (scenario.FirstOrDefault(path => !names.Contains(path.Series)).Series is { } absent)
            {
                warnings.Add($"the scenario '{scenario.Key}' is left out, as {absent} is");
                continue;
            }

            var assumed = scenario.SelectMany(path =>
                path.Path.After(forecasts.Last(names.IndexOf(path.Series))).Select(one => (names.IndexOf(path.Series), one.Period, one.Value)));
            foreach (var path in forecasts.Paths(targets, unit, context.Horizon, [.. assumed]))
            {
                yield return new(scenario.Key, path);
            }
        }
    }
}
