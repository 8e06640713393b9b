using System.ComponentModel.DataAnnotations;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Factors;

/// <summary>How a factor model's parameters are found.</summary>
public enum FactorMethod
{
    /// <summary>Maximum likelihood: some steps of EM, then quasi-Newton steps on the exact score.</summary>
    Ml,

    /// <summary>Accelerated EM alone, which can be slow to cover the last stretch.</summary>
    Em,

    /// <summary>Principal components and least squares, then one pass of the smoother.</summary>
    TwoStep,
}

/// <summary>The restrictions that give each block's factors a scale and a rotation.</summary>
public enum FactorIdentification
{
    /// <summary>Shocks are independent with variance 1. The block's first series loads only on its first factor, the second on two, and so on.</summary>
    Triangular,

    /// <summary>The loadings' columns are orthonormal. Shocks are independent, the largest first.</summary>
    Orthonormal,
}

/// <summary>A number of factors or trends, given or chosen from the data at each origin.</summary>
public sealed record FactorCount : IChecked
{
    private FactorCount(int? number) => Number = number;

    /// <summary>Chosen from the data.</summary>
    public static FactorCount Automatic { get; } = new((int?)null);

    /// <summary>Null if it is chosen from the data.</summary>
    internal int? Number { get; }

    /// <inheritdoc cref="Of" />
    public static implicit operator FactorCount(int number) => Of(number);

    /// <summary>Exactly this many.</summary>
    [Form]
    public static FactorCount Of(int number) => new(number);

    IEnumerable<SettingProblem> IChecked.Check() => Number is < 0 or > 30 ? [new("", $"{Number} is out of range; write a number from 0 to 30, or auto")] : [];

    /// <summary>Chosen from the data known at each origin.</summary>
    [Form]
    internal static FactorCount From(Auto _) => Automatic;
}

/// <summary>Factors that only some of the series load on.</summary>
public sealed record FactorBlock : IChecked
{
    /// <summary>The number of factors. Default: 1.</summary>
    [Range(1, 30)]
    public int Factors { get; init; } = 1;

    /// <summary>The names of the model's series that load on them. Default: all.</summary>
    public IReadOnlyList<Formula>? Series { get; init; }

    /// <summary>The lags in their vector autoregression. Default: the model's.</summary>
    [Range(0, 12)]
    public int? Order { get; init; }

    /// <summary>The lags in their vector moving average. Default: the model's.</summary>
    [Range(0, 12)]
    public int? Ma { get; init; }

    IEnumerable<SettingProblem> IChecked.Check() => Series is [] ? [new("series", "the list is empty; name some series, or remove the key to mean all")] : [];
}

/// <summary>The ARMA model of a series' own term, at the model's highest frequency.</summary>
public sealed record SpecificTerm
{
    internal enum Kind
    {
        /// <summary>White noise.</summary>
        White,
    }

    /// <summary>The autoregressive order. Default: 0.</summary>
    [Range(0, 24)]
    public int Ar { get; init; }

    /// <summary>The moving-average order. Default: 0.</summary>
    [Range(0, 24)]
    public int Ma { get; init; }

    /// <summary>White noise.</summary>
    [Form]
    internal static SpecificTerm From(Kind _) => new();
}

/// <summary>How many lags of the factors each series loads on, besides their current values.</summary>
public sealed record LoadingLags : IChecked
{
    private LoadingLags(int all, IReadOnlyDictionary<Formula, int> bySeries) => (All, BySeries) = (all, bySeries);

    internal int All { get; }

    internal IReadOnlyDictionary<Formula, int> BySeries { get; }

    internal int Longest => BySeries.Values.Append(All).Max();

    /// <summary>The same for every series.</summary>
    [Form]
    public static LoadingLags ForAll(int lags) => new(lags, new Dictionary<Formula, int>());

    /// <summary>For the named series; the others have none.</summary>
    [Form]
    public static LoadingLags For(IReadOnlyDictionary<Formula, int> lags) => new(0, lags);

    IEnumerable<SettingProblem> IChecked.Check() =>
        BySeries.Values.Append(All).Where(lags => lags is < 0 or > 24)
            .Select(lags => new SettingProblem("", $"{lags} is out of range; write a number of lags from 0 to 24"));
}

/// <summary>The scale and the level of a coincident index, which the model leaves open.</summary>
public sealed record IndexSettings
{
    /// <summary>An existing index. The new one gets the standard deviation of its changes, and its value in the base period. Default: none.</summary>
    public Formula? Like { get; init; }

    /// <summary>The period in which the index is 0, or equal to the one it is like. Default: the first of the sample.</summary>
    public Period? Base { get; init; }

    internal bool IsWanted { get; private set; } = true;

    /// <summary>An index in the factor's own units, or none.</summary>
    [Form]
    public static IndexSettings Wanted(bool wanted) => new() { IsWanted = wanted };
}
