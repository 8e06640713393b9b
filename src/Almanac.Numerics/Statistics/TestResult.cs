using MathNet.Numerics;

namespace Almanac.Numerics.Statistics;

/// <summary>The outcome of a statistical test.</summary>
internal sealed record TestResult(double Statistic, double PValue)
{
    public int? Lag { get; init; }

    public double? Freedom { get; init; }

    /// <summary>The quantity that was tested, where the statistic does not show it.</summary>
    public double? Estimate { get; init; }

    public static TestResult ChiSquared(double statistic, int freedom) =>
        new(statistic, SpecialFunctions.GammaUpperRegularized(freedom / 2.0, Math.Max(0, statistic) / 2)) { Freedom = freedom };

    /// <summary>A two-sided t test.</summary>
    public static TestResult Student(double statistic, int freedom) =>
        new(statistic, SpecialFunctions.BetaRegularized(freedom / 2.0, 0.5, freedom / (freedom + (statistic * statistic)))) { Freedom = freedom };

    /// <summary>A two-sided test of a symmetric statistic, made one-sided against large values.</summary>
    public TestResult UpperTail() => this with { PValue = Statistic > 0 ? PValue / 2 : 1 - (PValue / 2) };
}
