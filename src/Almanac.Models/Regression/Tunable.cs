using Almanac.Series.Settings;

namespace Almanac.Models.Regression;

/// <summary>A number, a list to choose from at each origin, or auto.</summary>
public sealed record Tunable
{
    private Tunable(IReadOnlyList<double>? values) => Values = values;

    /// <summary>Null for auto.</summary>
    internal IReadOnlyList<double>? Values { get; }

    internal bool IsTuned => Values is not [_];

    /// <summary>One value.</summary>
    public static implicit operator Tunable(double value) => Of(value);

    /// <summary>One value.</summary>
    [Form]
    public static Tunable Of(double value) => new([value]);

    /// <summary>Values to choose from at each origin.</summary>
    [Form]
    public static Tunable Among(IReadOnlyList<double> values) => new(values);

    /// <summary>Chosen at each origin from a grid that spans the useful values.</summary>
    [Form]
    internal static Tunable FromData(Auto _) => new(values: null);

    internal static IEnumerable<(string Key, Tunable Value)> Given(params (string Key, Tunable? Value)[] settings) =>
        settings.Where(setting => setting.Value is not null).Select(setting => (setting.Key, setting.Value!));

    internal IEnumerable<SettingProblem> Check(string key, Func<double, bool> allowed, string range) =>
        Values is null || (Values.Count > 0 && Values.All(value => double.IsFinite(value) && allowed(value)))
            ? []
            : [new(key, $"'{key}' must be a number {range}, a list of such numbers, or auto")];
}
