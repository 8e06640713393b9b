namespace Almanac.Models.Distributions;

/// <summary>A value with no uncertainty stated: a scenario's assumption, or somebody's point forecast.</summary>
internal sealed record PointPredictive(double Value) : Predictive
{
    public override double Mean => Value;

    public override double Sd => 0;

    public override double Cdf(double value) => value >= Value ? 1 : 0;

    public override double Quantile(double probability) => Value;

    public override double LogDensity(double value) => value == Value ? double.PositiveInfinity : double.NegativeInfinity;

    public override double Crps(double actual) => Math.Abs(actual - Value);

    internal override Predictive Affine(double shift, double scale) => new PointPredictive(shift + (scale * Value));
}
