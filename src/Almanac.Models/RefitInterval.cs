namespace Almanac.Models;

/// <summary>How often a backtest estimates anew. In between, the last parameters are applied to the newer data.</summary>
public enum RefitInterval
{
    /// <summary>At every origin.</summary>
    Always,

    /// <summary>At the first origin of each month.</summary>
    Month,

    /// <summary>At the first origin of each quarter.</summary>
    Quarter,

    /// <summary>At the first origin of each year.</summary>
    Year,
}
