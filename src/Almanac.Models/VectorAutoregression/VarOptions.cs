using System.ComponentModel.DataAnnotations;
using Almanac.Series.Settings;

namespace Almanac.Models.VectorAutoregression;

/// <summary>The number of lags: a number, <c>auto</c>, or a mapping that says how to choose it.</summary>
public sealed record VarOrder
{
    /// <summary>The most lags to consider. Default: 12 for monthly or faster data, 8 for quarterly, 4 for annual, or what the sample allows.</summary>
    [Range(1, 60)]
    public int? Max { get; init; }

    /// <summary>What the choice minimises. Default: aicc.</summary>
    public InformationCriterion Criterion { get; init; }

    internal int? Lags { get; private init; }

    /// <summary>That many lags.</summary>
    [Form]
    public static VarOrder Of([Range(0, 60)] int lags) => new() { Lags = lags };

    /// <summary>Chosen from the data at each origin.</summary>
    [Form]
    internal static VarOrder Chosen(Auto _) => new();
}

/// <summary>Johansen's error-correction model: the cointegration rank, <c>auto</c>, or a mapping.</summary>
public sealed record ErrorCorrection
{
    /// <summary>The number of cointegrating relations. Default: the lowest that the trace test accepts at each origin.</summary>
    [Range(0, 100)]
    public int? Rank { get; init; }

    /// <summary>Where the constant enters. Default: unrestricted.</summary>
    public ConstantTerm Constant { get; init; }

    /// <summary>The size of each trace test. Default: 0.05.</summary>
    [Range(0.001, 0.5)]
    public double Level { get; init; } = 0.05;

    /// <summary>That many cointegrating relations.</summary>
    [Form]
    public static ErrorCorrection Of([Range(0, 100)] int rank) => new() { Rank = rank };

    /// <summary>The rank is tested at each origin.</summary>
    [Form]
    internal static ErrorCorrection Chosen(Auto _) => new();
}

/// <summary>Where the constant enters an error-correction model.</summary>
public enum ConstantTerm
{
    /// <summary>In every equation, so that the series may drift.</summary>
    Unrestricted,

    /// <summary>Only inside the cointegrating relations, for series without drift such as interest rates.</summary>
    Restricted,

    /// <summary>Nowhere.</summary>
    None,
}

/// <summary>Litterman's prior, which shrinks each equation towards a first-order autoregression: <c>minnesota</c>, or a mapping.</summary>
public sealed record MinnesotaPrior
{
    /// <summary>The prior standard deviation of a series' own first lag. Default: the value of highest marginal likelihood at each origin.</summary>
    [Range(1e-6, 1e6)]
    public double? Tightness { get; init; }

    /// <summary>The standard deviation of other series' lags, relative to a series' own. Default: 0.5.</summary>
    [Range(1e-6, 1.0)]
    public double Cross { get; init; } = 0.5;

    /// <summary>Standard deviations fall as the lag to this power. Default: 1.</summary>
    [Range(0.0, 10.0)]
    public double Decay { get; init; } = 1;

    /// <summary>The prior mean of a series' own first lag. Default: 1 where a KPSS test rejects stationarity, else 0.</summary>
    [Range(-1.0, 1.0)]
    public double? OwnLag { get; init; }

    /// <summary>The prior with its defaults.</summary>
    [Form]
    internal static MinnesotaPrior Named(PriorName _) => new();
}

/// <summary>The priors that have a name.</summary>
internal enum PriorName
{
    /// <summary>Litterman's, with its tightness chosen from the data.</summary>
    Minnesota,
}

/// <summary>The impulses whose responses are reported.</summary>
public enum ImpulseKind
{
    /// <summary>One unit more in one equation's error alone.</summary>
    Unit,

    /// <summary>One standard deviation of a shock that at first moves only its own series and those listed after it.</summary>
    Orthogonal,
}
