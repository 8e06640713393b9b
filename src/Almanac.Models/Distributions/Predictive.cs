namespace Almanac.Models.Distributions;

/// <summary>The predictive distribution of one future value.</summary>
public abstract record Predictive
{
    private protected Predictive()
    {
    }

    /// <summary>The point forecast under squared loss.</summary>
    public abstract double Mean { get; }

    /// <summary>The standard deviation; 0 for a value given without uncertainty.</summary>
    public abstract double Sd { get; }

    /// <summary>The probability of a value at most <paramref name="value"/>.</summary>
    public abstract double Cdf(double value);

    /// <summary>The value below which that much probability lies.</summary>
    public abstract double Quantile(double probability);

    /// <summary>The log of the density at a value.</summary>
    public abstract double LogDensity(double value);

    /// <summary>The continuous ranked probability score against an outturn; lower is better.</summary>
    public abstract double Crps(double actual);

    /// <summary>The distribution of shift + scale × this, for a scale above 0.</summary>
    internal abstract Predictive Affine(double shift, double scale);

    internal static Predictive Normal(double mean, double sd) => sd == 0 ? new PointPredictive(mean) : new NormalPredictive(mean, sd);

    /// <summary>Student's t, which has a variance only above 2 degrees of freedom.</summary>
    internal static Predictive StudentT(double location, double scale, double freedom) =>
        scale == 0 ? new PointPredictive(location) : new StudentPredictive(location, scale, freedom);
}
