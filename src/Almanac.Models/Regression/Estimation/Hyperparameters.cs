namespace Almanac.Models.Regression.Estimation;

/// <summary>One value for each number that can be tuned.</summary>
/// <param name="Memory">Those that decide how observations accumulate.</param>
/// <param name="Shrinkage">Gamma, the Lindley-Smith or ridge penalty, or the covariance's shrinkage, whichever the model has.</param>
/// <param name="Eta">The weight on the mean of all forecasts.</param>
internal sealed record Hyperparameters(Memory Memory, double Shrinkage, double Eta)
{
    public static Hyperparameters Neutral { get; } = new(new(0, 1, 0, 0), 0, 0);

    /// <summary>The value under a setting's key.</summary>
    public double this[string key] => key switch
    {
        "drift" => Memory.Drift,
        "discount" => Memory.Discount,
        "hierarchical.intercept" => Memory.InterceptScatter,
        "hierarchical.slopes" => Memory.SlopeScatter,
        "eta" => Eta,
        _ => Shrinkage,
    };

    public Hyperparameters With(string key, double value) => key switch
    {
        "drift" => this with { Memory = Memory with { Drift = value } },
        "discount" => this with { Memory = Memory with { Discount = value } },
        "hierarchical.intercept" => this with { Memory = Memory with { InterceptScatter = value } },
        "hierarchical.slopes" => this with { Memory = Memory with { SlopeScatter = value } },
        "eta" => this with { Eta = value },
        _ => this with { Shrinkage = value },
    };
}

internal sealed record Memory(double Drift, double Discount, double InterceptScatter, double SlopeScatter);
