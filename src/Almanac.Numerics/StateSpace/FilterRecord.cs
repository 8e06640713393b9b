using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>What the filter made of one scalar measurement. Both variances are 0 if the model knew the value already.</summary>
/// <param name="Error">The prediction error.</param>
/// <param name="Variance">The finite part of its variance.</param>
/// <param name="DiffuseVariance">The multiplier of the infinite part.</param>
internal readonly record struct Innovation(double Error, double Variance, double DiffuseVariance)
{
    public bool IsDiffuse => DiffuseVariance > 0;

    public bool IsRedundant => !IsDiffuse && Variance == 0;
}

/// <summary>A filter's pass over the data, kept for smoothing and for the score.</summary>
internal sealed class FilterRecord(int periods, int series, int states)
{
    private readonly double[] means = new double[periods * states];
    private readonly double[] covariances = new double[checked(periods * states * states)];
    private readonly double[] gains = new double[checked(periods * series * states)];
    private readonly Innovation[] innovations = new Innovation[periods * series];

    // The diffuse phase is short as a rule, so its room is made when it is first needed and then reused.
    private readonly double[]?[] diffuse = new double[periods][];

    public int Periods => periods;

    /// <summary>The number of periods that began with a diffuse direction left.</summary>
    public int DiffusePeriods { get; set; }

    /// <summary>The state's mean given the data up to and including a period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> State(int period) => means.AsSpan(period * states, states);

    /// <summary>The finite part of the covariance of <see cref="State"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Covariance(int period) => covariances.AsSpan(period * states * states, states * states);

    /// <summary>The infinite part of the covariance of <see cref="State"/>, in the first <see cref="DiffusePeriods"/>.</summary>
    public Span<double> DiffuseCovariance(int period) => Diffuse(period)[..(states * states)];

    public ref Innovation Innovation(int period, int index) => ref innovations[(period * series) + index];

    /// <summary>How far the state moved for each unit of a series' prediction error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Gain(int period, int index) => gains.AsSpan(((period * series) + index) * states, states);

    /// <summary>For a diffuse measurement, the gain's term in 1/κ as the initial variance κ grows, times the diffuse variance.</summary>
    public Span<double> GainCorrection(int period, int index) => Diffuse(period).Slice((states + index) * states, states);

    /// <summary>Whether the data up to a period leave weights × state with a finite variance.</summary>
    public bool Determines(int period, ReadOnlySpan<double> weights)
    {
        double variance = 0, scale = 0;
        for (var state = 0; state < states && period < DiffusePeriods; state++)
        {
            var row = DiffuseCovariance(period).Slice(state * states, states);
            variance += weights[state] * Vectors.Dot(row, weights);
            scale += weights[state] * weights[state] * row[state];
        }

        return variance <= 1e-12 * scale;
    }

    /// <summary>
    /// A series' one-step errors over their standard deviations, given the past and the series before it in the same period.
    /// NaN where the value is missing, or the prediction diffuse or exact.
    /// </summary>
    public double[] StandardisedErrors(int index) => [.. Enumerable.Range(0, periods).Select(period =>
        Innovation(period, index) is { IsDiffuse: false, Variance: > 0 } step ? step.Error / Math.Sqrt(step.Variance) : double.NaN)];

    public void Clear()
    {
        Array.Clear(innovations);
        DiffusePeriods = 0;
    }

    private Span<double> Diffuse(int period) => diffuse[period] ??= new double[(states + series) * states];
}
