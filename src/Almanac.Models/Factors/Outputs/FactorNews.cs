using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models.Factors.Outputs;

/// <summary>
/// Why forecasts moved between two origins (Bańbura and Modugno 2014). Under the earlier parameters and scaling, the data change in
/// three steps: values are withdrawn, revised, and added. A mean is linear in the data, so each step is exactly a sum of weights times
/// surprises, and the weights of values that arrive together allow for their correlation. Then the parameters change.
/// </summary>
internal sealed class FactorNews
{
    // A revision of a whole history gets a row for each series' newest values, and one for all its others.
    private const int ListedRevisions = 3;

    private readonly FittedFactors fitted;
    private readonly FactorPanel before, now;
    private readonly List<Cell> withdrawn = [], revised = [], added = [], screened = [];

    private FactorNews(FittedFactors fitted, IEnumerable<Indicator> latest)
    {
        var (old, byName) = (fitted.Panel.Indicators, latest.ToDictionary(one => one.Name));
        var current = old.Select(one => one with
        {
            Published = byName.GetValueOrDefault(one.Name)?.Published is { IsEmpty: false } values && values.Frequency == one.Frequency
                ? values
                : TimeSeries.Empty(one.Frequency),
        }).ToList();
        var lead = fitted.Structure.Series.Max(shape => Math.Max(shape.Ma, shape.LongestLag));
        var axis = FactorPanel.Of([.. old, .. current], fitted.Panel.Start.Frequency, lead);
        (this.fitted, before, now) = (fitted, axis.Holding(old), axis.Holding(current));
        for (var series = 0; series < old.Count; series++)
        {
            Compare(series);
        }
    }

    public static IReadOnlyList<NewsItem> Explain(FactorPlan before, ModelResult earlier, FactorPlan now, ModelResult later)
    {
        // A rolling window that has moved on counts as re-estimation, not as data withdrawn.
        var sameWindow = new FactorPlan(now.Settings, now.Context with { Sample = before.Context.Sample });
        var shared = later.Forecasts.SelectMany(path => path.Steps.Select((step, index) => new Change(path.Variable, path.Unit, path.First + index, step.Mean)))
            .Where(forecast => earlier.Find(forecast.Variable, forecast.Unit)?.At(forecast.Period) is not null);
        return [.. shared.GroupBy(forecast => forecast.Unit).SelectMany(unit =>
        {
            var fitted = new SavedFactors(earlier.State!, unit.Key).Restore(before)
                ?? throw new InvalidOperationException("the earlier result was not estimated on the earlier data");
            return new FactorNews(fitted, sameWindow.Indicators(unit.Key)).Explain([.. unit], now.Context.Cancellation);
        })];
    }

    private void Compare(int series)
    {
        for (var period = 0; period < before.Periods; period++)
        {
            var (cell, old, current) = (new Cell(series, period), before.Values[series][period], now.Values[series][period]);
            var list = double.IsNaN(old) ? double.IsNaN(current) ? null : added : double.IsNaN(current) ? withdrawn : old == current ? null : revised;
            list?.Add(cell);
        }

        var (earlier, later) = (before.Indicators[series].Published, now.Indicators[series].Published);
        screened.AddRange(later.Observations().Where(one => double.IsNaN(earlier[one.Period]))
            .Select(one => new Cell(series, now.IndexOf(one.Period))).Where(cell => double.IsNaN(now[cell])));
    }

    private List<NewsItem> Explain(List<Change> changes, CancellationToken cancellation)
    {
        var targets = changes.ConvertAll(change => new Cell(fitted.Structure.IndexOf(change.Variable), before.IndexOf(change.Period)));
        var kept = before.With([.. withdrawn.Select(cell => (cell, double.NaN))]);
        Posterior Given(FactorPanel panel, IEnumerable<Cell> cells) => Posterior.OfCells(fitted.Structure, fitted.Point, panel, [.. targets, .. cells]);
        var (original, reduced) = (Given(before, []), Given(kept, withdrawn));
        var (corrected, complete) = (Given(kept.With([.. revised.Select(cell => (cell, now[cell]))]), added), Given(now, []));
        var replacements = withdrawn.ConvertAll(cell => new Surprise(cell, reduced.Mean(reduced.Value(cell)), before[cell]));
        var corrections = revised.ConvertAll(cell => new Surprise(cell, now[cell], before[cell]));
        var arrivals = added.Select(cell => new Surprise(cell, now[cell], corrected.Mean(corrected.Value(cell))))
            .ToLookup(one => double.IsNaN(before.Indicators[one.Cell.Series].Published[before.PeriodOf(one.Cell)]));
        List<NewsItem> items = [];
        foreach (var (change, target) in changes.Zip(targets))
        {
            cancellation.ThrowIfCancellationRequested();
            var weights = complete.Weights(complete.Value(target));
            items.AddRange(Rows(change, target, NewsKind.Revision, replacements, withdrawn.Count == 0 ? [] : original.Weights(original.Value(target)))
                .Select(item => item with { Actual = null, Weight = null }));
            items.AddRange(Rows(change, target, NewsKind.Revision, corrections, revised.Count == 0 ? [] : reduced.Weights(reduced.Value(target))));
            items.AddRange(Rows(change, target, NewsKind.Revision, arrivals[false], weights));
            items.AddRange(Rows(change, target, NewsKind.Release, arrivals[true], weights));
            items.AddRange(screened.Select(cell =>
                Item(change, NewsKind.Release, cell, 0) with { Actual = now.Indicators[cell.Series].Published[now.PeriodOf(cell)], Weight = 0 }));
            var unrefitted = before.Indicators[target.Series].Scaling.Undo(complete.Mean(complete.Value(target)));
            items.Add(new(change.Variable, change.Unit, change.Period, NewsKind.Reestimation, change.LaterMean - unrefitted));
        }

        return items;
    }

    private IEnumerable<NewsItem> Rows(Change change, Cell target, NewsKind kind, IEnumerable<Surprise> surprises, double[][] weights)
    {
        var scale = before.Indicators[target.Series].Scaling.Scale;
        double Impact(Surprise one) => scale * weights[one.Cell.Series][one.Cell.Period] * (one.Actual - one.Expected);
        foreach (var series in surprises.GroupBy(one => one.Cell.Series))
        {
            var (all, scaling) = (series.ToList(), before.Indicators[series.Key].Scaling);
            var summed = kind == NewsKind.Release || all.Count <= ListedRevisions + 1 ? 0 : all.Count - ListedRevisions;
            if (summed > 0)
            {
                yield return Item(change, kind, all[0].Cell, all.Take(summed).Sum(Impact)) with { SeriesPeriod = null };
            }

            foreach (var one in all.Skip(summed))
            {
                yield return Item(change, kind, one.Cell, Impact(one)) with
                {
                    Actual = scaling.Undo(one.Actual),
                    Expected = scaling.Undo(one.Expected),
                    Weight = weights[one.Cell.Series][one.Cell.Period] * scale / scaling.Scale,
                };
            }
        }
    }

    private NewsItem Item(Change change, NewsKind kind, Cell cell, double impact) =>
        new(change.Variable, change.Unit, change.Period, kind, impact) { Series = before.Indicators[cell.Series].Name, SeriesPeriod = before.PeriodOf(cell) };

    private sealed record Change(string Variable, string Unit, Period Period, double LaterMean);

    /// <summary>In scaled units. A withdrawn value counts as revised to what the other data imply.</summary>
    private readonly record struct Surprise(Cell Cell, double Actual, double Expected);
}
