using Almanac.Series.Settings;

namespace Almanac.Models.Regression;

/// <summary>How a regression's coefficients change over time.</summary>
public sealed record CoefficientSettings : IChecked
{
    internal enum Constancy
    {
        /// <summary>They do not change.</summary>
        Fixed,
    }

    /// <summary>
    /// A random walk whose step variance is this multiple of the error variance; ml estimates a variance for each coefficient by
    /// maximum likelihood. Default: no drift.
    /// </summary>
    public DriftRatio? Drift { get; init; }

    /// <summary>Weighted least squares with weight discount^age, above 0 and at most 1. Default: 1.</summary>
    public Tunable? Discount { get; init; }

    /// <summary>The coefficients that drift: intercept, trend, a regressor, or one lag such as growth[1]. Default: all.</summary>
    public IReadOnlyList<string> Only { get; init; } = [];

    internal bool IsFixed => Drift is null && Discount is null;

    internal bool IsEstimated => Drift is { Ratio: null };

    internal IEnumerable<(string Key, Tunable Value)> Numbers => Tunable.Given(("drift", Drift?.Ratio), ("discount", Discount));

    /// <summary>The coefficients do not change.</summary>
    [Form]
    internal static CoefficientSettings Unchanging(Constancy _) => new();

    IEnumerable<SettingProblem> IChecked.Check()
    {
        (bool Broken, string Key, string Message)[] rules =
        [
            (Drift is not null && Discount is not null, "discount", "drift and discount are two ways to forget the past; keep one"),
            (Drift is null && Only.Count > 0, "only", "'only' names the coefficients that drift; add 'drift'"),
        ];
        return
        [
            .. Drift?.Ratio?.Check("drift", value => value >= 0, "of 0 or more") ?? [],
            .. Discount?.Check("discount", value => value is > 0 and <= 1, "above 0 and at most 1") ?? [],
            .. rules.Where(rule => rule.Broken).Select(rule => new SettingProblem(rule.Key, rule.Message)),
        ];
    }
}

/// <summary>The variance of a coefficient's step over the error variance: a number, a list, auto, or ml.</summary>
public sealed record DriftRatio
{
    private DriftRatio(Tunable? ratio) => Ratio = ratio;

    internal enum Choice
    {
        /// <summary>One ratio for all coefficients, chosen from a grid at each origin.</summary>
        Auto,

        /// <summary>A variance for each coefficient, by maximum likelihood.</summary>
        Ml,
    }

    /// <summary>Null for maximum likelihood.</summary>
    internal Tunable? Ratio { get; }

    /// <summary>One ratio.</summary>
    public static implicit operator DriftRatio(double value) => Of(value);

    /// <summary>One ratio.</summary>
    [Form]
    public static DriftRatio Of(double value) => new(Tunable.Of(value));

    /// <summary>Ratios to choose from at each origin.</summary>
    [Form]
    public static DriftRatio Among(IReadOnlyList<double> values) => new(Tunable.Among(values));

    /// <summary>Found from the data at each origin.</summary>
    [Form]
    internal static DriftRatio FromData(Choice choice) => new(choice == Choice.Auto ? Tunable.FromData(Auto.FromData) : null);
}
