using Almanac.Series;

namespace Almanac.Models.StateSpaceForm;

/// <summary>Published values of one of a model's series, at the model's frequency or a lower one.</summary>
/// <param name="Series">The place of the series in the model.</param>
/// <param name="Values">What was published.</param>
/// <param name="Aggregation">How a value relates to the model's periods inside its own.</param>
internal sealed record Column(int Series, TimeSeries Values, Aggregation Aggregation)
{
    /// <summary>Whether a value sums several of the model's periods.</summary>
    public bool IsCumulated(Frequency frequency) => !Values.IsEmpty && Values.Frequency < frequency && Aggregation != Aggregation.Last;

    /// <summary>The last period of a higher frequency that ends inside this one. A week counts for the month in which it ends.</summary>
    public static Period Closing(Period period, Frequency frequency) =>
        period.LastIn(frequency) is var last && last.End > period.End ? last - 1 : last;

    /// <summary>The first of the model's periods on which the value for a period depends.</summary>
    public Period Opening(Period period, Frequency frequency) => !IsCumulated(frequency)
        ? Closing(period, frequency)
        : Closing(period - (Aggregation == Aggregation.Growth ? 2 : 1), frequency) + 1;

    /// <summary>
    /// Splits off the beginning of a flow or an average that has one value a year or a quarter before it has one each period.
    /// Null if it does not begin like that.
    /// </summary>
    public (Column Early, Column Late)? SplitAtChangeOfFrequency()
    {
        const int Fewest = 4;
        if (Aggregation is not (Aggregation.Sum or Aggregation.Average))
        {
            return null;
        }

        foreach (var lower in new[] { Frequency.Annual, Frequency.Quarterly }.Where(lower => lower < Values.Frequency))
        {
            var groups = Values.Observations().GroupBy(observation => observation.Period.LastIn(lower)).ToList();
            var early = groups.TakeWhile((group, place) => group.Count() == 1 && group.Key == groups[0].Key + place).ToList();
            if (early.Count >= Fewest && early.Count < groups.Count)
            {
                var next = groups[early.Count].First().Period;
                return (
                    this with { Values = new(early[0].Key, [.. early.Select(group => group.First().Value)]) },
                    this with { Values = new(next, Values.Slice(next, Values.End)) });
            }
        }

        return null;
    }
}
