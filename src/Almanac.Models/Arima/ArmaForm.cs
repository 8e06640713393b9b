using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Polynomials;

namespace Almanac.Models.Arima;

/// <summary>The differences (1 − L)^Regular (1 − L^Season)^Seasonal that make a series stationary.</summary>
internal readonly record struct Differencing(int Regular, int Seasonal = 0, int Season = 1)
{
    public int Count => Regular + Seasonal;

    public LagPolynomial Polynomial => LagPolynomial.Differences(Regular) * LagPolynomial.Differences(Seasonal, Season);
}

/// <summary>The orders of a multiplicative seasonal ARMA model. Its coefficients are kept in the order of these properties.</summary>
internal readonly record struct ArmaForm(int Ar, int Ma, int SeasonalAr = 0, int SeasonalMa = 0, int Season = 1)
{
    public int Count => Ar + Ma + SeasonalAr + SeasonalMa;

    /// <summary>For each coefficient, whether it is autoregressive, its lag, and its name in the table of parameters.</summary>
    public IEnumerable<(bool IsAr, int Lag, string Name)> Terms =>
        Blocks.SelectMany(block => Enumerable.Range(1, block.Count).Select(index => (block.IsAr, index * block.Step, $"{block.Name}[{index}]")));

    private (int Start, int Count, bool IsAr, int Step, string Name)[] Blocks =>
    [
        (0, Ar, true, 1, "ar"),
        (Ar, Ma, false, 1, "ma"),
        (Ar + Ma, SeasonalAr, true, Season, "seasonal_ar"),
        (Ar + Ma + SeasonalAr, SeasonalMa, false, Season, "seasonal_ma"),
    ];

    public (LagPolynomial Ar, LagPolynomial Ma) Polynomials(ReadOnlySpan<double> coefficients) => (
        LagPolynomial.Autoregressive(coefficients[..Ar]) * LagPolynomial.Autoregressive(coefficients.Slice(Ar + Ma, SeasonalAr), Season),
        LagPolynomial.MovingAverage(coefficients.Slice(Ar, Ma)) * LagPolynomial.MovingAverage(coefficients[^SeasonalMa..], Season));

    /// <summary>The regular and the seasonal polynomial of one side, the second in powers of the season.</summary>
    public IEnumerable<LagPolynomial> Factors(double[] coefficients, bool ofAr) => Blocks.Where(block => block.IsAr == ofAr).Select(block => ofAr
        ? LagPolynomial.Autoregressive(coefficients.AsSpan(block.Start, block.Count))
        : LagPolynomial.MovingAverage(coefficients.AsSpan(block.Start, block.Count)));

    /// <summary>
    /// Stationary and invertible coefficients from unconstrained angles, whose sines are the partial autocorrelations. Each angle then has
    /// an information of about 1 an observation, and an MA root on the unit circle, where maxima often lie, is reached like any other.
    /// </summary>
    public double[] Constrain(ReadOnlySpan<double> free)
    {
        var coefficients = new double[Count];
        Span<double> tangents = stackalloc double[Count];
        for (var index = 0; index < Count; index++)
        {
            var (sine, cosine) = Math.SinCos(free[index]);
            tangents[index] = sine / Math.Abs(cosine);
        }

        foreach (var (start, count, isAr, _, _) in Blocks)
        {
            Constraints.Autoregression(tangents.Slice(start, count), coefficients.AsSpan(start, count));
            for (var index = start; index < start + count && !isAr; index++)
            {
                coefficients[index] = -coefficients[index];
            }
        }

        return coefficients;
    }

    /// <summary>Whether a coefficient's polynomial has a root on the unit circle, where the usual standard errors do not hold.</summary>
    public bool IsOnEdge(double[] free, int coefficient) => Blocks.Any(block =>
        (uint)(coefficient - block.Start) < block.Count && free.Skip(block.Start).Take(block.Count).Any(angle => Math.Abs(Math.Cos(angle)) < 1e-2));

    /// <summary>The way back, for a start. Roots on or beyond the unit circle are first drawn inside it.</summary>
    public double[] Free(double[] coefficients) => [.. Blocks.SelectMany(block =>
    {
        for (var shrinkage = 0.99; ; shrinkage *= 0.9)
        {
            double[] weights = [.. coefficients.Skip(block.Start).Take(block.Count)
                .Select((value, lag) => (block.IsAr ? value : -value) * Math.Pow(shrinkage, lag + 1))];
            if (Constraints.FreeAutoregression(weights) is { } tangents)
            {
                return tangents.Select(Math.Atan);
            }
        }
    })];

    /// <summary>Another form's unconstrained numbers, cut or padded with zeros. Padding leaves the model as it is.</summary>
    public double[] Adopt(ArmaForm other, double[] free) =>
        [.. Blocks.Zip(other.Blocks)
            .SelectMany(pair => Enumerable.Range(0, pair.First.Count).Select(index => index < pair.Second.Count ? free[pair.Second.Start + index] : 0))];

    /// <summary>ARIMA(2,1,1), or ARIMA(0,1,1)(0,1,1)[12].</summary>
    public string Describe(Differencing differencing) => $"ARIMA({Ar},{differencing.Regular},{Ma})"
        + (SeasonalAr + differencing.Seasonal + SeasonalMa > 0 ? $"({SeasonalAr},{differencing.Seasonal},{SeasonalMa})[{Season}]" : "");
}
