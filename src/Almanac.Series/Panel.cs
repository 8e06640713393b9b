namespace Almanac.Series;

/// <summary>One quantity at one frequency: a series for each unit (a country, a sector), or one series common to all units.</summary>
public sealed class Panel
{
    /// <summary>The unit of a series that belongs to no unit. Output tables write it as null.</summary>
    public const string NoUnit = "";

    private readonly Dictionary<string, TimeSeries> byUnit;

    /// <summary>A series common to all units.</summary>
    public Panel(TimeSeries series)
        : this(series.Frequency, [KeyValuePair.Create(NoUnit, series)])
    {
    }

    /// <summary>A series for each unit. Empty series are left out.</summary>
    /// <exception cref="ArgumentException">A series has another frequency.</exception>
    public Panel(Frequency frequency, IEnumerable<KeyValuePair<string, TimeSeries>> series)
    {
        byUnit = new(series.Where(pair => !pair.Value.IsEmpty));
        if (byUnit.Values.Any(one => one.Frequency != frequency))
        {
            throw new ArgumentException($"every series must be {frequency.Word()}", nameof(series));
        }

        Frequency = frequency;
        Units = [.. byUnit.Keys.Order(StringComparer.Ordinal)];
    }

    /// <summary>The frequency of all its series.</summary>
    public Frequency Frequency { get; }

    /// <summary>The units that have a value, in ordinal order; only <see cref="NoUnit"/> for a common series.</summary>
    public IReadOnlyList<string> Units { get; }

    /// <summary>Stands for a series that a vintage lacks. Its frequency means nothing.</summary>
    internal static Panel Empty { get; } = new(Frequency.Annual, []);

    internal bool IsEmpty => Units.Count == 0;

    internal bool IsCommon => Units is [NoUnit];

    /// <summary>The unit's series, the common series whatever the unit, or else an empty series.</summary>
    public TimeSeries this[string unit] => byUnit.GetValueOrDefault(IsCommon ? NoUnit : unit) ?? TimeSeries.Empty(Frequency);

    internal Panel Map(Func<TimeSeries, TimeSeries> change) => new(Frequency, byUnit.Select(pair => KeyValuePair.Create(pair.Key, change(pair.Value))));
}
