using Almanac.Models.Regression.Designs;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;

namespace Almanac.Models.Regression.Forecasting;

/// <summary>Completes an indicator's unpublished periods by forecasts and aggregates it to the target's frequency, uncertainty included.</summary>
internal sealed class BridgeIndicator(Term term, Histories estimation, RegressionSettings settings, ModelContext context)
{
    private const int DefaultOrder = 3;
    private FittedRegression? autoregression;

    /// <summary>The indicator's own forecasts up to the end of a period of the target, by unit.</summary>
    public IReadOnlyDictionary<string, ForecastPath> Complete(Histories histories, Period last)
    {
        if (histories.Data.Inputs.TryGetValue(term.Formula, out var given))
        {
            return given;
        }

        var order = settings.BridgeOrder ?? DefaultOrder;
        var lags = order == 0 ? [] : new Dictionary<Formula, IReadOnlyList<int>> { [term.Formula] = [.. Enumerable.Range(1, order)] };
        autoregression ??= new(new() { Target = term.Formula, Regressors = lags, Clip = settings.Clip, Outliers = settings.Outliers }, Alone(estimation), context);
        var panel = histories.Indicator(term);
        var horizon = last.LastIn(panel.Frequency) - panel.Units.Min(unit => panel[unit].End);
        return horizon <= 0 ? [] : autoregression.Forecast(Alone(histories), horizon).Select(unit => unit.Path)
            .OfType<ForecastPath>().ToDictionary(path => path.Unit);
    }

    public Projection Aggregate(Histories histories, string unit, ForecastPath? path)
    {
        var (known, indicator) = (histories.Of(term)[unit], Projection.Of(histories.Indicator(term)[unit], path));
        List<double> means = [];
        List<double[]> loadings = [];
        for (var period = known.End + 1; !known.IsEmpty && period.LastIn(indicator.Known.Frequency) <= indicator.End; period += 1)
        {
            var (first, weights) = histories.Aggregator(term, period);
            var loading = new double[Math.Max(0, indicator.End - indicator.First + 1)];
            for (var step = 0; step < weights.Length; step++)
            {
                var effects = indicator.Loadings(first + step);
                for (var shock = 0; shock < effects.Length; shock++)
                {
                    loading[shock] += weights[step] * effects[shock];
                }
            }

            means.Add(weights.Select((weight, step) => weight * indicator[first + step]).Sum());
            loadings.Add(loading);
        }

        return new(known, [.. means], [.. loadings], indicator);
    }

    private RegressionData Alone(Histories histories)
    {
        var panel = histories.Indicator(term);
        return histories.Data.With(term.Formula, panel) with { Target = term.Formula, Units = panel.IsCommon ? panel.Units : estimation.Data.Units };
    }
}
