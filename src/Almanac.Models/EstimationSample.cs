using Almanac.Series;

namespace Almanac.Models;

/// <summary>The sample settings as they apply at one origin.</summary>
internal sealed record EstimationSample(DateOnly? From, IReadOnlyList<PeriodRange> Excluded)
{
    public static EstimationSample All { get; } = new(null, []);

    /// <summary>The first period to estimate on, for data that start at <paramref name="available"/>.</summary>
    public Period First(Period available) => From > available.End ? Period.Containing(From.Value, available.Frequency) : available;

    public bool Includes(Period period) => !(From > period.End) && !Excludes(period);

    public bool Excludes(Period period) => Excluded.Count > 0 && Excluded.Any(range => range.Overlaps(period));
}
