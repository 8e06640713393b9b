namespace Almanac.Series;

/// <summary>How a value relates to the values of a higher frequency inside its period.</summary>
public enum Aggregation
{
    /// <summary>A growth rate: a triangular sum of the higher frequency's growth rates, 1, 2, 3, 2, 1 for a quarter.</summary>
    Growth,

    /// <summary>A flow: their sum.</summary>
    Sum,

    /// <summary>Their mean.</summary>
    Average,

    /// <summary>A stock: the last of them.</summary>
    Last,
}
