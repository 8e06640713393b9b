using Almanac.Models.Results;

namespace Almanac.Models.Combinations;

/// <summary>The members' news at the earlier weights. A change of weights counts as re-estimation.</summary>
internal static class CombinationNews
{
    public static IReadOnlyList<NewsItem> Explain(
        ModelContext before, ModelResult earlier, ModelContext now, ModelResult later, IReadOnlyDictionary<ModelName, IReadOnlyList<NewsItem>> inputs)
    {
        var news = inputs.SelectMany(member => member.Value.Select(item => (member.Key, Item: item)))
            .ToLookup(one => (one.Key, one.Item.Variable, one.Item.Unit, one.Item.Period), one => one.Item);
        List<NewsItem> items = [];
        foreach (var weights in earlier.Weights.GroupBy(weight => (weight.Variable, weight.Unit, weight.Period)))
        {
            var (variable, unit, period) = weights.Key;
            double? Mean(ModelResult? result) => result?.At(variable, unit, period)?.Mean;
            if (Mean(later) - Mean(earlier) is not { } change)
            {
                continue;
            }

            // A member that cannot explain itself appears under its own name.
            IEnumerable<NewsItem> Causes(ModelName member) => news.Contains((member, variable, unit, period)) ? news[(member, variable, unit, period)]
                : Mean(now.Inputs.GetValueOrDefault(member)) - Mean(before.Inputs.GetValueOrDefault(member)) is { } moved and not 0
                    ? [new(variable, unit, period, NewsKind.Reestimation, moved) { Series = member.Text }]
                    : [];
            var explained = weights.Where(weight => weight.Value != 0)
                .SelectMany(weight => Causes(weight.On).Select(item => item.Scaled(weight.Value)))
                .Where(item => item is not { Kind: NewsKind.Reestimation, Series: null })
                .GroupBy(item => (item.Kind, item.Series, item.SeriesPeriod, item.Actual))
                .Select(Merge)
                .ToList();
            items.AddRange([.. explained, new(variable, unit, period, NewsKind.Reestimation, change - explained.Sum(item => item.Impact))]);
        }

        return items;
    }

    // The expectation is the one for which impact = weight × (actual − expected) still holds.
    private static NewsItem Merge(IEnumerable<NewsItem> alike)
    {
        var impact = alike.Sum(item => item.Impact);
        var weight = alike.All(item => item.Weight is not null) && alike.Sum(item => item.Weight) is var sum and not 0 ? sum : null;
        return alike.First() with { Impact = impact, Weight = weight, Expected = alike.First().Actual - (impact / weight) };
    }
}
