using System.Collections.Concurrent;
using MathNet.Numerics;
using Student = MathNet.Numerics.Distributions.StudentT;

namespace Almanac.Models.Distributions;

internal sealed record StudentPredictive(double Location, double Scale, double Freedom) : Predictive
{
    /// <summary>The fewest whole degrees of freedom that give a variance.</summary>
    public const int LeastFreedom = 3;

    // A backtest asks for the same few quantiles at the same few degrees of freedom thousands of times, and each is a root search.
    private const int RememberedQuantiles = 20_000;
    private static readonly ConcurrentDictionary<(double Freedom, double Probability), double> StandardQuantiles = new();
    private static int remembered;

    public override double Mean => Location;

    public override double Sd => Scale * Math.Sqrt(Freedom / (Freedom - 2));

    public override double Cdf(double value) => Student.CDF(Location, Scale, Freedom, value);

    public override double Quantile(double probability)
    {
        if (!StandardQuantiles.TryGetValue((Freedom, probability), out var standard))
        {
            if (Interlocked.Increment(ref remembered) % RememberedQuantiles == 0)
            {
                StandardQuantiles.Clear();
            }

            standard = StandardQuantiles[(Freedom, probability)] = probability == 0.5 ? 0 : Student.InvCDF(0, 1, Freedom, probability);
        }

        return Location + (Scale * standard);
    }

    public override double LogDensity(double value)
    {
        var z = (value - Location) / Scale;
        return -SpecialFunctions.BetaLn(0.5, Freedom / 2) - (0.5 * Math.Log(Freedom)) - Math.Log(Scale) - ((Freedom + 1) / 2 * double.LogP1(z * z / Freedom));
    }

    // Jordan, Krüger and Lerch (2019), appendix A.
    public override double Crps(double actual)
    {
        var z = (actual - Location) / Scale;
        var density = Math.Exp(LogDensity(actual)) * Scale;
        var spread = 2 * Math.Sqrt(Freedom) / (Freedom - 1)
            * Math.Exp(SpecialFunctions.BetaLn(0.5, Freedom - 0.5) - (2 * SpecialFunctions.BetaLn(0.5, Freedom / 2)));
        return Scale * ((z * ((2 * Cdf(actual)) - 1)) + (2 * density * (Freedom + (z * z)) / (Freedom - 1)) - spread);
    }

    internal override Predictive Affine(double shift, double scale) => new StudentPredictive(shift + (scale * Location), scale * Scale, Freedom);
}
