using Almanac.Series;

namespace Almanac.Models;

/// <summary>The periods that models are estimated on.</summary>
public sealed record SampleSettings
{
    /// <summary>The first period estimated on; lags may reach further back. Default: the start of the data.</summary>
    public Period? From { get; init; }

    /// <summary>A rolling window that ends at each origin, such as 20y. Default: the window expands.</summary>
    public CalendarSpan? Window { get; init; }

    /// <summary>
    /// Periods left out of estimation, such as 2020. Forecasts still take their values into account. A range is left out
    /// only at origins after its end, since nobody knew of it before.
    /// </summary>
    public IReadOnlyList<PeriodRange> Exclude { get; init; } = [];

    internal EstimationSample At(DateOnly origin) => new(
        new[] { From?.Start, Window?.Before(origin).AddDays(1) }.Max(),
        [.. Exclude.Where(range => !(range.To?.End >= origin))]);
}
