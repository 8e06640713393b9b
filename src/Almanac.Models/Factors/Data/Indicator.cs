using Almanac.Series;

namespace Almanac.Models.Factors.Data;

/// <summary>One of a model's series, as published, from the sample's first period on.</summary>
internal sealed record Indicator(string Name, TimeSeries Published, Aggregation Aggregation)
{
    public Scaling Scaling { get; init; } = new(0, 1);

    public Frequency Frequency => Published.Frequency;
}
