using Almanac.Models.Regression.Designs;
using Almanac.Models.Regression.Forecasting;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;

namespace Almanac.Models.Regression.Reporting;

/// <summary>
/// Why a regression's forecasts changed. With the earlier estimates held fixed, the data move from the earlier to the later origin one
/// change at a time: each series' revisions, then the releases in the order of their periods, then the inputs' new forecasts. Each change
/// is credited with the move that it causes, and what is left is re-estimation, so the impacts add up exactly.
/// </summary>
internal sealed class RegressionNews
{
    private const double Negligible = 1e-12;
    private readonly RegressionSettings settings;
    private readonly FittedRegression fitted;
    private readonly int horizon;
    private readonly (int Unit, Period Period, double Later)[] targets;
    private readonly List<NewsItem> items = [];
    private readonly double[] reached;
    private RegressionData data;
    private IReadOnlyList<UnitForecast> forecasts;

    public RegressionNews(RegressionSettings settings, ModelContext before, ModelResult earlier, ModelResult later)
    {
        (this.settings, horizon, data) = (settings, before.Horizon, RegressionData.Read(settings, before));
        fitted = new(settings, data, before);
        forecasts = fitted.Forecast(data, horizon);
        targets = [.. forecasts.SelectMany((unit, index) =>
            later.Find(unit.Variable, unit.Unit) is { } path && earlier.Find(unit.Variable, unit.Unit) is { } old
            ? path.Steps.Select((step, offset) => (Unit: index, Period: path.First + offset, Later: step.Mean)).Where(step => old.At(step.Period) is not null)
            : [])];
        reached = [.. targets.Select(target => forecasts[target.Unit].MeanAt(target.Period))];
    }

    public IReadOnlyList<NewsItem> Explain(RegressionData now, IReadOnlyDictionary<ModelName, IReadOnlyList<NewsItem>> inputNews)
    {
        if (targets.Length == 0)
        {
            return [];
        }

        // A regressor that has vanished since brings no news; doing without it counts as re-estimation.
        now = now with
        {
            Variables = now.Variables.UnionBy(data.Variables, pair => pair.Key).ToDictionary(),
            Inputs = now.Inputs.UnionBy(data.Inputs, pair => pair.Key).ToDictionary(),
        };
        Formula[] read = [.. fitted.Specification.Terms.Select(term => term.Formula).Prepend(settings.Target).Distinct()];
        foreach (var formula in read)
        {
            var (old, revised) = (data.Variables[formula].Panel, now.Variables[formula].Panel);
            Move(Updated(formula, revised, unit => old[unit].End), (_, item) =>
                [item with { Kind = NewsKind.Revision, Series = now.Variables[formula].Name }]);
        }

        var releases = read.SelectMany(formula => NewPeriods(formula, now).Select(period => (formula, period))).ToList();
        foreach (var (formula, period) in releases.OrderBy(release => release.period.End))
        {
            Release(formula, now.Variables[formula], period);
        }

        foreach (var (formula, model) in settings.Inputs)
        {
            FollowInput(formula, now, inputNews.GetValueOrDefault(model, []));
        }

        return [.. items, .. targets.Select((target, index) => Item(index, NewsKind.Reestimation, target.Later - reached[index]))];
    }

    private IEnumerable<Period> NewPeriods(Formula formula, RegressionData now)
    {
        var (old, panel) = (data.Variables[formula].Panel, now.Variables[formula].Panel);
        return old.Units.SelectMany(unit => panel[unit].Observations().Select(value => value.Period).Where(period => period > old[unit].End)).Distinct();
    }

    // The later values of a variable up to a period for each unit. A unit that the later data lack keeps its values.
    private RegressionData Updated(Formula formula, Panel later, Func<string, Period> last)
    {
        var old = data.Variables[formula].Panel;
        return data.With(formula, new(old.Frequency, old.Units.Select(unit =>
            KeyValuePair.Create(unit, later[unit].Through(last(unit)) is { IsEmpty: false } series ? series : old[unit]))));
    }

    private void Release(Formula formula, Variable later, Period period)
    {
        var (old, previous) = (data.Variables[formula].Panel, forecasts);
        var expected = formula.Equals(settings.Target)
            ? forecasts.ToDictionary(unit => unit.Unit, unit => unit.MeanAt(period))
            : fitted.Expected(data, formula, period);
        Move(Updated(formula, later.Panel, unit => old[unit].End > period ? old[unit].End : period), (target, item) =>
        {
            var value = later.Panel[item.Unit][period];
            item = item with { Series = later.Name, SeriesPeriod = period, Actual = double.IsNaN(value) ? null : value };
            var surprise = item.Actual - expected.GetValueOrDefault(old.IsCommon ? Panel.NoUnit : item.Unit, double.NaN);

            // No one weight applies if the release changes which regression forecasts, or if under eta other units' releases are in the impact.
            var (before, after) = (previous[target], forecasts[target]);
            var isLinear = before.Fit == after.Fit && before.Runs is [var iterated, ..] && item.Period - before.First < iterated.Means.Count
                && (after.Choice.Values.Eta == 0 || old.IsCommon);
            return [Math.Abs(surprise ?? 0) > 0 ? item with { Expected = item.Actual - surprise, Weight = isLinear ? item.Impact / surprise : null } : item];
        });
    }

    private void FollowInput(Formula formula, RegressionData now, IReadOnlyList<NewsItem> news)
    {
        var (later, variable) = (now.Inputs[formula], now.Variables[formula]);
        var causes = news.Where(item => item.Variable == variable.Name).ToLookup(item => (item.Unit, item.Period));
        foreach (var period in later.Values.SelectMany(path => path.Steps.Select((_, step) => path.First + step)).Distinct().Order())
        {
            var old = data.Inputs[formula];
            var paths = later.ToDictionary(pair => pair.Key, pair => Spliced(pair.Value, old.GetValueOrDefault(pair.Key), period));
            var inputs = new Dictionary<Formula, IReadOnlyDictionary<string, ForecastPath>>(data.Inputs) { [formula] = paths };
            Move(data with { Inputs = inputs }, (_, item) =>
            {
                var own = causes[(variable.Panel.IsCommon ? Panel.NoUnit : item.Unit, period)];
                var change = own.Sum(cause => cause.Impact);
                return Math.Abs(change) > Negligible
                    ? own.Select(cause => cause.Scaled(item.Impact / change) with { Variable = item.Variable, Unit = item.Unit, Period = item.Period })
                    : [item with { Series = variable.Name, SeriesPeriod = period }];
            });
        }
    }

    // The later forecasts up to a period, and the earlier ones after it for as far as they go.
    private static ForecastPath Spliced(ForecastPath later, ForecastPath? earlier, Period last) => new(later.Variable, later.Unit, later.First,
        [.. later.Steps.Select((step, offset) => later.First + offset <= last ? step : earlier?.At(later.First + offset))
            .TakeWhile(step => step is not null).Select(step => step!)]);

    // A forecast that cannot be made from half-updated data stays where it was, and catches up at a later change.
    private void Move(RegressionData next, Func<int, NewsItem, IEnumerable<NewsItem>> describe)
    {
        (data, forecasts) = (next, fitted.Forecast(next, horizon));
        foreach (var (index, target) in targets.Index())
        {
            var mean = forecasts[target.Unit].MeanAt(target.Period);
            if (Math.Abs(mean - reached[index]) > Negligible)
            {
                items.AddRange(describe(target.Unit, Item(index, NewsKind.Release, mean - reached[index])));
                reached[index] = mean;
            }
        }
    }

    private NewsItem Item(int index, NewsKind kind, double impact) =>
        new(forecasts[targets[index].Unit].Variable, forecasts[targets[index].Unit].Unit, targets[index].Period, kind, impact);
}
