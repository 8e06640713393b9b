using Almanac.Reports.Text;

namespace Almanac.Reports.Charts;

/// <summary>The range of values that one side of a chart spans.</summary>
internal sealed record Scale(double Low, double High)
{
    /// <summary>Spans the finite values, with that share of their range to spare at each end.</summary>
    public static Scale Over(IEnumerable<double> values, double spare)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (var value in values.Where(double.IsFinite))
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        if (low > high)
        {
            return new(0, 1);
        }

        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var margin = high - low > 1e-9 * size ? spare * (high - low) : size > 0 ? size / 10 : 1;
        return new(low - margin, high + margin);
    }

    /// <summary>The least of 1, 2, 5, 10, 20 and so on, at any power of ten, that is no smaller than a step.</summary>
    public static double RoundStep(double step)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(step, 1e-300))));
        return power * (step / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
    }

    /// <summary>Where a value lies, from 0 at the low end to 1 at the high end.</summary>
    public double Share(double value) => (value - Low) / (High - Low);

    /// <summary>Three to nine round values inside the range, with short labels.</summary>
    public IEnumerable<(double At, string Text)> Ticks()
    {
        var step = RoundStep((High - Low) / 8);
        var (divisor, suffix) = Math.Max(Math.Abs(Low), Math.Abs(High)) switch
        {
            >= 1e12 => (1e12, "tn"),
            >= 1e9 => (1e9, "bn"),
            >= 1e6 => (1e6, "m"),
            >= 1e5 => (1e3, "k"),
            _ => (1, ""),
        };
        var numbers = new NumberStyle((int)Math.Clamp(-Math.Floor(Math.Log10(step / divisor) + 1e-9), 0, 12));
        return Enumerable.Range(0, 9).Select(index => (Math.Ceiling(Low / step) + index) * step).Where(at => at <= High)
            .Select(at => (at, at == 0 ? "0" : numbers.Of(at / divisor) + suffix));
    }
}
