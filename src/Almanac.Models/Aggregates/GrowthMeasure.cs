using Almanac.Series;

namespace Almanac.Models.Aggregates;

/// <summary>One way to state growth: scale × log(ratio) for a power of 0, else scale × (ratio^power − 1).</summary>
internal sealed record GrowthMeasure(double Scale, double Power)
{
    /// <summary>The measure that turns the levels into the growth rates. Reading it from the data rules out a wrong setting.</summary>
    /// <exception cref="InputException">No usual measure does.</exception>
    public static GrowthMeasure Between(IReadOnlyList<Part> parts)
    {
        double year = parts[0].Values.Known.Frequency.PeriodsPerYear();
        GrowthMeasure[] usual = [new(100, 0), new(1, 0), new(100 * year, 0), new(100, 1), new(1, 1), new(100, year), new(100 * year, 1)];
        var pairs = parts
            .SelectMany(part => part.Values.Known.Observations(), (part, rate) =>
                (Rate: rate.Value, Ratio: part.Level![rate.Period] / part.Level[rate.Period - 1]))
            .Where(pair => pair.Ratio > 0 && double.IsFinite(pair.Ratio)).ToList();
        double Gap(GrowthMeasure measure) => pairs.Sum(pair => Math.Abs(measure.Rate(pair.Ratio) - pair.Rate));

        // Published rates are rounded, so the match need not be exact.
        return usual.MinBy(Gap) is { } best && pairs.Count > 0 && Gap(best) <= 0.1 * pairs.Sum(pair => Math.Abs(pair.Rate))
            ? best
            : throw new InputException(
                "the parts are not the growth rates of the levels; define each as 100 * dlog, pct or annualized of its entry in 'levels'");
    }

    public double Rate(double ratio) => Scale * (Power == 0 ? Math.Log(ratio) : Math.Pow(ratio, Power) - 1);

    public double Ratio(double rate) => Power == 0 ? Math.Exp(rate / Scale) : Math.Pow(1 + (rate / Scale), 1 / Power);
}
