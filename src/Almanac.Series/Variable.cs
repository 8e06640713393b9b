namespace Almanac.Series;

/// <summary>A formula's values at an origin, under the name that output tables give them.</summary>
internal sealed record Variable(string Name, Panel Panel, Aggregation Aggregation = Aggregation.Growth);
