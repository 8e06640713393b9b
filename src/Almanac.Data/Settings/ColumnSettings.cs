using Almanac.Series.Settings;

namespace Almanac.Data.Settings;

/// <summary>Columns by their names in the header, in any letter case, or by their numbers from 1.</summary>
internal sealed record ColumnSettings : IChecked
{
    /// <summary>The column of periods, or the columns that a period is split over: <c>[year, quarter]</c>, <c>[year, month, day]</c>.</summary>
    public IReadOnlyList<string> Period { get; init; } = [];

    /// <summary>The column of countries, regions or other units, or <c>none</c>.</summary>
    public string? Unit { get; init; }

    /// <summary>The column that says when each row was published, or <c>none</c>.</summary>
    public string? Vintage { get; init; }

    /// <summary>The column or columns that name each row's series in a long table. Several are joined by <c>_</c>.</summary>
    public IReadOnlyList<string> Series { get; init; } = [];

    /// <summary>The column or columns of values. Default: every column of numbers.</summary>
    public IReadOnlyList<string> Value { get; init; } = [];

    /// <summary>Columns to leave out.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    internal string ReadingKey =>
        string.Join(';', string.Join(',', Period), Unit, Vintage, string.Join(',', Series), string.Join(',', Value), string.Join(',', Ignore));

    internal static bool IsNone(string? name) => name == "none";

    public IEnumerable<SettingProblem> Check()
    {
        if (Period.Count > 3)
        {
            yield return new("period", "a period is split over at most three columns: year, month and day");
        }

        string?[] named = [.. Period, Unit, Vintage, .. Series, .. Value, .. Ignore];
        foreach (var twice in named.Where(name => name is not null && !IsNone(name)).CountBy(name => name!, StringComparer.OrdinalIgnoreCase)
            .Where(name => name.Value > 1))
        {
            yield return new("", $"the column '{twice.Key}' is named twice; give it one role");
        }
    }
}
