namespace Almanac.Series;

/// <summary>How often a series is observed. A later member is a higher frequency.</summary>
public enum Frequency
{
    /// <summary>Calendar years.</summary>
    Annual,

    /// <summary>Calendar quarters.</summary>
    Quarterly,

    /// <summary>Calendar months.</summary>
    Monthly,

    /// <summary>ISO weeks, Monday to Sunday.</summary>
    Weekly,

    /// <summary>Calendar days.</summary>
    Daily,
}

internal static class FrequencyExtensions
{
    public static int PeriodsPerYear(this Frequency frequency) => frequency switch
    {
        Frequency.Annual => 1,
        Frequency.Quarterly => 4,
        Frequency.Monthly => 12,
        Frequency.Weekly => 52,
        _ => 365,
    };

    /// <summary>The word for messages: "quarterly".</summary>
    public static string Word(this Frequency frequency) => frequency.ToString().ToLowerInvariant();
}
