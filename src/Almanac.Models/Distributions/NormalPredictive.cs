using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace Almanac.Models.Distributions;

internal sealed record NormalPredictive(double Location, double Scale) : Predictive
{
    public override double Mean => Location;

    public override double Sd => Scale;

    public override double Cdf(double value) => Gaussian.CDF(Location, Scale, value);

    public override double Quantile(double probability) => Gaussian.InvCDF(Location, Scale, probability);

    public override double LogDensity(double value) => Gaussian.PDFLn(Location, Scale, value);

    // Gneiting and Raftery (2007), section 4.2.
    public override double Crps(double actual)
    {
        var z = (actual - Location) / Scale;
        return Scale * ((z * ((2 * Gaussian.CDF(0, 1, z)) - 1)) + (2 * Gaussian.PDF(0, 1, z)) - (1 / Math.Sqrt(Math.PI)));
    }

    internal override Predictive Affine(double shift, double scale) => new NormalPredictive(shift + (scale * Location), scale * Scale);
}
