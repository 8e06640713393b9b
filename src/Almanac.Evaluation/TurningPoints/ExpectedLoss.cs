using Almanac.Models.Distributions;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace Almanac.Evaluation.TurningPoints;

/// <summary>
/// A point forecast's expected loss, where one loss applies to outcomes below a level and another to those above it (Zellner, Hong and
/// Gulati 1990, equation 2.9). Under Student's t the expected LINEX loss is infinite, so with LINEX the density is the normal with the same
/// mean and standard deviation.
/// </summary>
internal sealed class ExpectedLoss
{
    private static readonly GaussLegendreRule UnitRule = new(0, 1, 48);
    private readonly double mean;
    private readonly double sd;
    private readonly Side[] sides;

    public ExpectedLoss(Predictive density, double level, LossShape below, LossShape above)
    {
        (mean, sd) = (density.Mean, density.Sd);
        density = below.Linex is null && above.Linex is null ? density : Predictive.Normal(mean, sd);
        var probability = density.Cdf(level);
        var deviation = sd == 0 ? 0 : DeviationBelow(density, level, probability);
        double LogTilt(LossShape shape, int sign, double mass) => shape.Linex is { } a && sd > 0
            ? (a * a * sd * sd / 2) + LogNormalCdf(sign * (((level - mean) / sd) + (a * sd)))
            : Math.Log(mass);
        sides =
        [
            new(below, probability, deviation, LogTilt(below, 1, probability)),
            new(above, 1 - probability, -deviation, LogTilt(above, -1, 1 - probability)),
        ];
    }

    /// <summary>The best forecast under one loss for all outcomes: the mean, or Zellner's (1986) μ − aσ²/2.</summary>
    public static double Best(Predictive density, LossShape shape) => density.Mean - ((shape.Linex ?? 0) * density.Sd * density.Sd / 2);

    /// <summary>The forecast with the least expected loss, found where the slope changes sign, since the loss is convex.</summary>
    public double Best()
    {
        var reach = sd * (40 + (sd * sides.Max(side => Math.Abs(side.Shape.Linex ?? 0))));
        double low = -reach, high = reach;
        for (var halving = 0; halving < 64; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = sides[0].Slope(middle) + sides[1].Slope(middle) < 0 ? (middle, high) : (low, middle);
        }

        return mean + ((low + high) / 2);
    }

    /// <summary>The expected loss, up to a constant that is the same for every forecast.</summary>
    public double Of(double forecast) => sides[0].Loss(forecast - mean) + sides[1].Loss(forecast - mean);

    // E[(z − mean); z < level], from the integral of the smaller tail's distribution function.
    private static double DeviationBelow(Predictive density, double level, double probability)
    {
        var (gap, sd, tail) = (level - density.Mean, density.Sd, 0.0);
        for (var node = 0; node < UnitRule.Order; node++)
        {
            double at = UnitRule.GetAbscissa(node), beyond = sd * ((1 / at) - 1);
            tail += UnitRule.GetWeight(node) * sd / (at * at) * (gap < 0 ? density.Cdf(level - beyond) : 1 - density.Cdf(level + beyond));
        }

        return (gap * (gap < 0 ? probability : probability - 1)) - tail;
    }

    // Far in the tail the distribution function underflows, and its asymptote takes over.
    private static double LogNormalCdf(double z) => z > -35 ? Math.Log(Normal.CDF(0, 1, z)) : Normal.PDFLn(0, 1, z) - Math.Log(-z);

    // With d = z − mean on this side of the level, Deviation is E[d; side] and LogTilt is log E[exp(−a d); side]. A shift is forecast − mean.
    private sealed record Side(LossShape Shape, double Probability, double Deviation, double LogTilt)
    {
        public double Loss(double shift) =>
            Shape.Weight * (Shape.Linex is { } a
                ? Math.Exp((a * shift) + LogTilt) - (a * shift * Probability)
                : shift * ((shift * Probability) - (2 * Deviation)));

        public double Slope(double shift) =>
            Shape.Weight * (Shape.Linex is { } a ? a * (Math.Exp((a * shift) + LogTilt) - Probability) : 2 * ((shift * Probability) - Deviation));
    }
}
