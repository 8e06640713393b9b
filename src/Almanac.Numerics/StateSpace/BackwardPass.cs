using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>
/// The smoothing recursions for r and N, the weighted sum of later errors and its variance (Durbin and Koopman 2012, sections 4.4
/// and 5.3). In the diffuse phase both are series in 1/κ, where κ is the initial variance: r0 + r1/κ and N0 + N1/κ + N2/κ².
/// </summary>
internal sealed class BackwardPass(StateSpaceModel model)
{
    private readonly int size = model.States;
    private readonly SparseRows transition = new(model.Transition, transposed: true);
    private readonly double[] vectors = new double[5 * model.States];

    public double[] R0 { get; } = new double[model.States];

    public double[] R1 { get; } = new double[model.States];

    public double[] N0 { get; } = new double[model.States * model.States];

    public double[] N1 { get; } = new double[model.States * model.States];

    public double[] N2 { get; } = new double[model.States * model.States];

    /// <summary>T' N0, as it was before the last <see cref="Retreat"/>.</summary>
    public double[] Product { get; } = new double[model.States * model.States];

    /// <summary>T' N1, likewise, in the diffuse phase.</summary>
    public double[] DiffuseProduct { get; } = new double[model.States * model.States];

    /// <summary>N0 × gain, as it was before the last <see cref="Measure"/>.</summary>
    public Span<double> WeightedGain => vectors.AsSpan(0, size);

    /// <summary>N1 × gain, likewise, in the diffuse phase.</summary>
    public Span<double> DiffuseWeightedGain => vectors.AsSpan(size, size);

    public void Reset()
    {
        transition.Scan();
        Array.Clear(R0);
        Array.Clear(R1);
        Array.Clear(N0);
        Array.Clear(N1);
        Array.Clear(N2);
    }

    /// <summary>The smoothed state of the period whose end the pass has reached.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth(FilterRecord record, int period, Span<double> state)
    {
        record.State(period).CopyTo(state);
        Vectors.AddProduct(state, 1, record.Covariance(period), R0);
        if (period < record.DiffusePeriods)
        {
            Vectors.AddProduct(state, 1, record.DiffuseCovariance(period), R1);
        }
    }

    /// <summary>Steps back over one measurement. Returns its smoothing error u and the variance D of that error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Error, double Variance) Measure(FilterRecord record, int period, int series, ReadOnlySpan<double> row)
    {
        var step = record.Innovation(period, series);
        var gain = record.Gain(period, series);
        var precision = step.IsDiffuse || step.IsRedundant ? 0 : 1 / step.Variance;
        Weigh(N0, gain, WeightedGain);
        var error = (step.Error * precision) - Vectors.Dot(gain, R0);
        var variance = precision + Vectors.Dot(gain, WeightedGain);
        if (period < record.DiffusePeriods)
        {
            MeasureDiffuse(step, row, gain, step.IsDiffuse ? record.GainCorrection(period, series) : []);
        }

        Vectors.Add(R0, error, row);
        Revise(N0, row, WeightedGain, variance);
        return (error, variance);
    }

    /// <summary>Steps back from the start of a period, which may be in the diffuse phase, to the end of the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Retreat(int period, bool diffuse)
    {
        transition.Multiply(period, R0, Product);
        if (diffuse)
        {
            transition.Multiply(period, R1, Product);
            transition.Sandwich(period, N2, Product);
            transition.Sandwich(period, N1, DiffuseProduct);
        }

        transition.Sandwich(period, N0, Product);
    }

    private void MeasureDiffuse(Innovation step, ReadOnlySpan<double> row, ReadOnlySpan<double> gain, ReadOnlySpan<double> correction)
    {
        Span<double> first = vectors.AsSpan(2 * size, size), second = vectors.AsSpan(3 * size, size), corrected = vectors.AsSpan(4 * size, size);
        Weigh(N1, gain, DiffuseWeightedGain);
        DiffuseWeightedGain.CopyTo(first);
        Weigh(N2, gain, second);
        var (error, firstVariance, secondVariance) = (-Vectors.Dot(gain, R1), Vectors.Dot(gain, first), Vectors.Dot(gain, second));
        if (step.IsDiffuse)
        {
            var precision = 1 / step.DiffuseVariance;
            Weigh(N0, correction, corrected);
            error += precision * (step.Error - Vectors.Dot(correction, R0));
            firstVariance += precision * (1 + (2 * Vectors.Dot(gain, corrected)));
            secondVariance += precision * ((2 * Vectors.Dot(correction, first)) + (precision * (Vectors.Dot(correction, corrected) - step.Variance)));
            Vectors.Add(first, precision, corrected);
            Vectors.AddProduct(second, precision, N1, correction);
        }

        Vectors.Add(R1, error, row);
        Revise(N1, row, first, firstVariance);
        Revise(N2, row, second, secondVariance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Weigh(double[] matrix, ReadOnlySpan<double> vector, Span<double> result)
    {
        result.Clear();
        Vectors.AddProduct(result, 1, matrix, vector);
    }

    // N += variance z z' − z w' − w z', which touches only the rows and columns where z is not zero.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Revise(double[] matrix, ReadOnlySpan<double> row, ReadOnlySpan<double> weighted, double variance)
    {
        for (var i = 0; i < size; i++)
        {
            if (row[i] == 0)
            {
                continue;
            }

            for (var j = 0; j < size; j++)
            {
                var change = row[i] * ((0.5 * variance * row[j]) - weighted[j]);
                matrix[(i * size) + j] += change;
                matrix[(j * size) + i] += change;
            }
        }
    }
}
