namespace Almanac.Numerics.StateSpace;

/// <summary>
/// The smoothing recursions for r and N, the weighted sum of later errors and its variance (Durbin and Koopman 2012, sections 4.4
/// and 5.3). In the diffuse phase both are series in 1/κ, where κ is the initial variance: r0 + r1/κ and N0 + N1/κ + N2/κ².
/// </summary>
internal sealed class BackwardPass(StateSpaceModel model)
{
    private readonly int size = model.States;
    private readonly SparseRows transition = new(model.Transition);
    private readonly double[] work = new double[2 * model.States * model.States];
    private readonly double[] vectors = new double[5 * model.States];

    public double[] R0 { get; } = new double[model.States];

    public double[] R1 { get; } = new double[model.States];

    public double[] N0 { get; } = new double[model.States * model.States];

    public double[] N1 { get; } = new double[model.States * model.States];

    public double[] N2 { get; } = new double[model.States * model.States];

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

    /// <summary>Steps back from the start of a period to the end of the one before.</summary>
    /// <param name="period">The period that is left.</param>
    /// <param name="diffuse">Whether that period is in the diffuse phase.</param>
    /// <param name="product">Receives N0 T and, in the diffuse phase, N1 T after it, unless it is empty.</param>
    public void Retreat(int period, bool diffuse, Span<double> product)
    {
        Retreat(period, R0, N0, product.IsEmpty ? [] : product[..N0.Length]);
        if (diffuse)
        {
            Retreat(period, R1, N1, product.IsEmpty ? [] : product[N0.Length..]);
            transition.PullBack(period, N2, work);
        }
    }

    private void Retreat(int period, double[] sum, double[] variance, Span<double> product)
    {
        transition.MultiplyTransposed(period, sum, work.AsSpan(0, size));
        work.AsSpan(0, size).CopyTo(sum);
        transition.PullBack(period, variance, work);
        work.AsSpan(variance.Length, product.Length).CopyTo(product);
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

    private static void Weigh(double[] matrix, ReadOnlySpan<double> vector, Span<double> result)
    {
        result.Clear();
        Vectors.AddProduct(result, 1, matrix, vector);
    }

    // N += variance z z' − z w' − w z', which touches only the rows and columns where z is not zero.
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
