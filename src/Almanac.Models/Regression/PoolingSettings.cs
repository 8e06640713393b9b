using Almanac.Series.Settings;

namespace Almanac.Models.Regression;

/// <summary>The kinds of pooling that need no number.</summary>
public enum PoolingMethod
{
    /// <summary>Each unit has its own coefficients.</summary>
    None,

    /// <summary>All units share the coefficients and one error variance.</summary>
    Complete,

    /// <summary>Seemingly unrelated regressions: each unit's own coefficients, using the correlation of errors between units.</summary>
    Sur,

    /// <summary>Shared coefficients by feasible generalised least squares.</summary>
    Gls,
}

/// <summary>The form of the covariance of errors between units.</summary>
public enum CovarianceForm
{
    /// <summary>Every covariance, inside each block if there are blocks. It needs more periods than units.</summary>
    Full,

    /// <summary>Only the variances.</summary>
    Diagonal,

    /// <summary>The covariances shrunk towards 0, which works with any number of units.</summary>
    Shrunk,
}

/// <summary>How the units of a panel borrow from each other.</summary>
public sealed record PoolingSettings : IChecked
{
    /// <summary>None, complete, sur or gls. Default: none.</summary>
    public PoolingMethod? Method { get; init; }

    /// <summary>The weight, from 0 to 1, on the mean of all units' forecasts. It goes on top of any other pooling. Default: 0.</summary>
    public Tunable? Eta { get; init; }

    /// <summary>The weight of the pooled coefficients, where a unit's own have weight 1. Default: 0.</summary>
    public Tunable? Gamma { get; init; }

    /// <summary>The penalty on the squared distance from the pooled coefficients. Default: 0.</summary>
    public Tunable? LindleySmith { get; init; }

    /// <summary>The penalty on the squared coefficients, the intercept included. Default: 0.</summary>
    public Tunable? Ridge { get; init; }

    /// <summary>Each period, units' coefficients scatter round shared ones with these variances. Default: no scatter.</summary>
    public ScatterSettings? Hierarchical { get; init; }

    /// <summary>The coefficients that are pooled or penalised: intercept, trend, a regressor, or one lag such as growth[1]. Default: all.</summary>
    public IReadOnlyList<string> Only { get; init; } = [];

    /// <summary>For sur and gls, the form of the covariance of errors. Default: full.</summary>
    public CovarianceForm? Covariance { get; init; }

    /// <summary>For a shrunk covariance, the weight from 0 to 1 on its diagonal. Default: estimated from the residuals.</summary>
    public Tunable? Shrinkage { get; init; }

    /// <summary>
    /// For sur and gls, named groups of units whose errors are correlated only inside the group. A unit in none stands alone. Default: one
    /// group.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Blocks { get; init; } = new Dictionary<string, IReadOnlyList<string>>();

    internal bool WeighsErrors => Method is PoolingMethod.Sur or PoolingMethod.Gls;

    /// <summary>Whether all units get the very same coefficients and error variance.</summary>
    internal bool IsComplete => Hierarchical is not null || (Method == PoolingMethod.Complete && Only.Count == 0);

    internal bool UsesPooledEstimate =>
        (Gamma ?? LindleySmith) is not null || Hierarchical is not null || Method is PoolingMethod.Complete or PoolingMethod.Gls;

    internal IEnumerable<(string Key, Tunable Value)> Numbers => Tunable.Given(
        ("hierarchical.intercept", Hierarchical?.Intercept), ("hierarchical.slopes", Hierarchical?.Slopes),
        ("gamma", Gamma), ("lindley_smith", LindleySmith), ("ridge", Ridge), ("shrinkage", Shrinkage), ("eta", Eta));

    /// <summary>Just the method.</summary>
    [Form]
    public static PoolingSettings Of(PoolingMethod method) => new() { Method = method };

    IEnumerable<SettingProblem> IChecked.Check()
    {
        object?[] choices = [Method == PoolingMethod.None ? null : Method, Gamma, LindleySmith, Ridge, Hierarchical];
        var kinds = choices.Count(kind => kind is not null);
        var repeated = Blocks.Values.SelectMany(units => units).CountBy(unit => unit).FirstOrDefault(unit => unit.Value > 1).Key;
        (bool Broken, string Key, string Message)[] rules =
        [
            (kinds > 1, "", "choose one of method, gamma, lindley_smith, ridge and hierarchical; only eta goes on top of another"),
            (Only.Count > 0 && (kinds == 0 || Hierarchical is not null || Method == PoolingMethod.Sur), "only",
                "'only' goes with method complete or gls, gamma, lindley_smith or ridge; write { method: complete, only: [...] }"),
            (Covariance is not null && !WeighsErrors, "covariance", "a covariance applies only to method sur or gls"),
            (Blocks.Count > 0 && (!WeighsErrors || Covariance == CovarianceForm.Diagonal), "blocks",
                "blocks apply only to method sur or gls, with a full or shrunk covariance"),
            (Shrinkage is not null && Covariance != CovarianceForm.Shrunk, "shrinkage", "this applies only with 'covariance: shrunk'"),
            (repeated is not null, "blocks", $"'{repeated}' is listed twice; a unit belongs to one block"),
        ];
        return
        [
            .. rules.Where(rule => rule.Broken).Select(rule => new SettingProblem(rule.Key, rule.Message)),
            .. Numbers.SelectMany(number => number.Key is "eta" or "shrinkage"
                ? number.Value.Check(number.Key, value => value is >= 0 and <= 1, "from 0 to 1")
                : number.Value.Check(number.Key, value => value >= 0, "of 0 or more")),
        ];
    }
}

/// <summary>The variances with which units' coefficients scatter round the shared ones, as multiples of the error variance.</summary>
public sealed record ScatterSettings
{
    /// <summary>The intercept's.</summary>
    public required Tunable Intercept { get; init; }

    /// <summary>Every other coefficient's.</summary>
    public required Tunable Slopes { get; init; }
}
