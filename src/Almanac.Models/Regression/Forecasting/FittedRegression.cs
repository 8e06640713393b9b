using Almanac.Models.Regression.Designs;
using Almanac.Models.Regression.Estimation;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;

namespace Almanac.Models.Regression.Forecasting;

/// <summary>
/// A regression estimated on one origin's data, for whichever layouts of lags are asked of it. It can forecast from other data
/// than it was estimated on, which is how news is told from re-estimation.
/// </summary>
internal sealed class FittedRegression
{
    private readonly Histories estimation;
    private readonly ModelContext context;
    private readonly Dictionary<Term, BridgeIndicator> bridges;
    private readonly Dictionary<Layout, PanelFit> fits = [];
    private Choice[]? choices;

    public FittedRegression(RegressionSettings settings, RegressionData data, ModelContext context)
    {
        (Specification, estimation, this.context) = (new(settings), new(data), context);
        bridges = Specification.Terms.Where(term => term.Kind == TermKind.Bridge)
            .ToDictionary(term => term, term => new BridgeIndicator(term, estimation, settings, context));
    }

    public Specification Specification { get; }

    /// <summary>A result for each unit that was estimated, in their order. The first call tunes the model.</summary>
    public IReadOnlyList<UnitForecast> Forecast(RegressionData data, int horizon)
    {
        var outlooks = Outlooks(ReferenceEquals(data, estimation.Data) ? estimation : new(data), horizon);
        Layout[][] plans = [.. outlooks.Select(outlook => outlook.Obstacle() is null ? outlook.Plan(horizon) : [])];
        choices ??= plans.Any(plan => plan.Length > 0)
            ? Tuner.Choose(Fit(plans.Where(plan => plan.Length > 0).CountBy(plan => plan[0]).MaxBy(layout => layout.Value).Key).Design, context.Cancellation)
            : [.. plans.Select(_ => new Choice(Hyperparameters.Neutral, 0))];

        var forecasts = new UnitForecast[plans.Length];
        foreach (var alike in Enumerable.Range(0, plans.Length).GroupBy(unit => choices[unit].Values))
        {
            // Shrinking towards the mean needs every unit's forecast under the same values.
            var made = (alike.Key.Eta > 0 ? Enumerable.Range(0, plans.Length) : alike)
                .ToDictionary(unit => unit, unit => Forecast(unit, outlooks[unit], plans[unit], alike.Key));
            var means = made.Values.SelectMany(unit => unit.Means.Select((mean, step) => (Period: unit.First + step, Mean: mean)))
                .GroupBy(step => step.Period, step => step.Mean).ToDictionary(period => period.Key, period => period.Average());
            foreach (var unit in alike)
            {
                var shrunk = made[unit].Means.Select((mean, step) => double.Lerp(mean, means[made[unit].First + step], alike.Key.Eta));
                forecasts[unit] = made[unit] with { Means = [.. shrunk] };
            }
        }

        return forecasts;
    }

    /// <summary>By unit, the value that the model takes a regressor to have in a period that is not yet published.</summary>
    public Dictionary<string, double> Expected(RegressionData data, Formula formula, Period period)
    {
        var bridge = bridges.FirstOrDefault(pair => pair.Key.Formula.Equals(formula)).Value;
        var paths = bridge?.Complete(new(data), period) ?? data.Inputs.GetValueOrDefault(formula);
        return paths?.ToDictionary(pair => pair.Key, pair => pair.Value.At(period)?.Mean ?? double.NaN) ?? [];
    }

    private UnitForecast Forecast(int unit, Outlook outlook, Layout[] plan, Hyperparameters values)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var data = estimation.Data;
        var result = new UnitForecast(data.Outcome.Name, data.Units[unit], outlook.Target.End + 1, choices![unit]) { Obstacle = outlook.Obstacle() };
        while (result.Obstacle is null && result.Means.Count is var step && step < plan.Length)
        {
            var fit = Fit(plan[step]);
            var estimate = fit.Estimate(values, unit, overlap: step);
            if (estimate.Problem is not null)
            {
                return result with { Obstacle = estimate.Problem, IsMisspecified = estimate.IsMisspecified };
            }

            var count = step == 0 ? plan.TakeWhile(layout => layout == plan[0]).Count() : 1;
            var run = new IteratedSteps(fit.Design, unit, estimate, outlook, result.First + step, count);
            result = result with
            {
                Runs = run.Means.Count > 0 ? [.. result.Runs, run] : result.Runs,
                Fit = result.Fit ?? fit,
                Means = [.. result.Means, .. run.Means],
                Obstacle = run.Obstacle,
            };
        }

        return result;
    }

    private PanelFit Fit(Layout layout) =>
        fits.GetValueOrDefault(layout) ?? (fits[layout] = new(new(Specification, estimation, layout, context.Sample), context.Cancellation));

    private Outlook[] Outlooks(Histories histories, int horizon)
    {
        var target = histories.Data.Outcome.Panel;
        var last = target.Units.Max(unit => target[unit].End) + horizon;
        var projectors = Specification.Terms.Select(term =>
        {
            var bridge = bridges.GetValueOrDefault(term);
            var paths = bridge?.Complete(histories, last) ?? (term.Kind == TermKind.Plain ? histories.Data.Inputs.GetValueOrDefault(term.Formula) : null);
            ForecastPath? Path(string unit) => paths?.GetValueOrDefault(unit);
            Projection Project(string unit) => bridge?.Aggregate(histories, unit, Path(unit)) ?? Projection.Of(histories.Of(term)[unit], Path(unit));
            var common = histories.Data.Variables[term.Formula].Panel.IsCommon ? Project(Panel.NoUnit) : null;
            return (Func<string, Projection>)(unit => common ?? Project(unit));
        }).ToList();
        return [.. estimation.Data.Units.Select(unit =>
            new Outlook(Specification, target[unit], [.. projectors.Select(project => project(unit))], context.Sample))];
    }
}
