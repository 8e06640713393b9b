using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>
/// The derivatives of the log-likelihood by every entry of every system matrix, from one filter and one backward pass. They extend
/// Koopman and Shephard's (1992) score for variances to Z and T, and invert nothing, so they hold for singular Q and H too.
/// </summary>
internal sealed class Score(StateSpaceModel model, int periods)
{
    private readonly int size = model.States;
    private readonly KalmanFilter filter = new(model);
    private readonly FilterRecord record = new(periods, model.Series, model.States);
    private readonly BackwardPass pass = new(model);
    private readonly Measurements measurements = new(model);
    private readonly double[] smoothed = new double[model.States];
    private readonly double[] covariance = new double[model.States * model.States];
    private readonly double[] diffuseCovariance = new double[model.States * model.States];
    private readonly double[] sum = new double[model.States];
    private readonly double[] column = new double[model.States];
    private readonly double[] errors = new double[model.Series];
    private readonly double[] byRows = new double[model.Series * model.States];
    private readonly double[] byNoise = new double[model.Series * model.Noise.Columns];
    private readonly double[] links = new double[model.HasCorrelatedNoise ? model.Series * model.States : 0];

    /// <summary>The derivatives, each in the place of its entry. The two halves of a symmetric matrix count as separate entries.</summary>
    public StateSpaceModel Derivatives { get; } = model.Blank();

    /// <summary>Whether the derivatives by Z are needed. They double the cost of a measurement.</summary>
    public bool ByDesign { get; set; } = true;

    /// <summary>The rows of T whose derivatives are needed.</summary>
    public bool[] ByTransitionRow { get; } = [.. Enumerable.Repeat(true, model.States)];

    /// <summary>Returns the log-likelihood and, if that is finite, writes <see cref="Derivatives"/>.</summary>
    public double Compute(ReadOnlySpan<double> data, int burnIn = 0)
    {
        var value = filter.LogLikelihood(data, burnIn, record);
        if (!double.IsFinite(value))
        {
            return value;
        }

        var matrices = Derivatives.Matrices;
        Array.ForEach(matrices, matrix => Array.Clear(matrix.Values));
        if (burnIn > 0)
        {
            // The likelihood after a burn-in is that of all the data less that of the first periods.
            Accumulate(data, Math.Min(burnIn, periods));
            Array.ForEach(matrices, matrix => TensorPrimitives.Negate(matrix.Values, matrix.Values));
        }

        Accumulate(data, periods);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(ReadOnlySpan<double> data, int count)
    {
        var needsStates = ByDesign || ByTransitionRow.Contains(true);
        pass.Reset();
        measurements.Reset();
        pass.Smooth(record, count - 1, smoothed);
        for (var period = count - 1; period > 0; period--)
        {
            AddMeasurements(period, data);
            AddTransition(period, needsStates);
        }

        AddMeasurements(0, data);
        Array.Clear(covariance);
        AddByCovariance(covariance);
        filter.Initial.AddScore(pass.R0, covariance, Derivatives);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddByCovariance(Span<double> target)
    {
        Vectors.AddOuter(target, 0.5, pass.R0, pass.R0);
        Vectors.Add(target, -0.5, pass.N0);
    }

    // By c: r. By Q: (r r' − N) / 2. By T: r × smoothed state' − N T P, with the state and its filtered P of the period before.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTransition(int period, bool needsStates)
    {
        var diffuse = period < record.DiffusePeriods;
        Vectors.Add(Derivatives.Drift.At(period), 1, pass.R0);
        AddByCovariance(Derivatives.Shocks.At(period));
        pass.R0.AsSpan().CopyTo(sum);
        pass.Retreat(period, diffuse);
        if (needsStates)
        {
            pass.Smooth(record, period - 1, smoothed);
        }

        for (var state = 0; state < size; state++)
        {
            if (ByTransitionRow[state])
            {
                var row = Derivatives.Transition.Row(period, state);
                Vectors.Add(row, sum[state], smoothed);
                Vectors.AddProduct(row, -1, record.Covariance(period - 1), Column(pass.Product, state));
                if (diffuse)
                {
                    Vectors.AddProduct(row, -1, record.DiffuseCovariance(period - 1), Column(pass.DiffuseProduct, state));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[] Column(double[] matrix, int index)
    {
        for (var row = 0; row < column.Length; row++)
        {
            column[row] = matrix[(row * size) + index];
        }

        return column;
    }

    // By d: u. By H: (u u' − D) / 2.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMeasurements(int period, ReadOnlySpan<double> data)
    {
        measurements.Load(period, data);
        if (ByDesign)
        {
            record.Covariance(period).CopyTo(covariance);
            (period < record.DiffusePeriods ? record.DiffuseCovariance(period) : []).CopyTo(diffuseCovariance);
        }

        for (var i = measurements.Count - 1; i >= 0; i--)
        {
            (errors[i], var variance) = pass.Measure(record, period, measurements.Series(i), measurements.Row(i));
            byNoise[model.HasCorrelatedNoise ? i * (model.Series + 1) : i] = 0.5 * ((errors[i] * errors[i]) - variance);
            if (ByDesign)
            {
                DifferentiateRow(period, i);
            }

            if (model.HasCorrelatedNoise)
            {
                DifferentiateCovariances(period, i, variance);
            }
        }

        if (model.HasCorrelatedNoise)
        {
            UndoFactoring();
        }

        Scatter(period);
    }

    // By z: u × smoothed state − K + P N K, where P is the covariance just after this measurement. Then P is wound back.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DifferentiateRow(int period, int measurement)
    {
        var series = measurements.Series(measurement);
        var step = record.Innovation(period, series);
        Span<double> gain = record.Gain(period, series), row = byRows.AsSpan(measurement * size, size);
        for (var state = 0; state < size; state++)
        {
            row[state] = (errors[measurement] * smoothed[state]) - gain[state];
        }

        Vectors.AddProduct(row, 1, covariance, pass.WeightedGain);
        if (period < record.DiffusePeriods)
        {
            Vectors.AddProduct(row, 1, diffuseCovariance, pass.DiffuseWeightedGain);
        }

        if (measurement == 0)
        {
            return;
        }

        Vectors.AddOuter(covariance, step.Variance, gain, gain);
        if (step.IsDiffuse)
        {
            Vectors.AddOuter(covariance, 1, gain, record.GainCorrection(period, series));
            Vectors.AddOuter(covariance, 1, record.GainCorrection(period, series), gain);
            Vectors.AddOuter(diffuseCovariance, step.DiffuseVariance, gain, gain);
        }
    }

    // Each later measurement's link is the covariance of its u with r, which gives the entries of D off the diagonal.
    private void DifferentiateCovariances(int period, int measurement, double variance)
    {
        var row = measurements.Row(measurement);
        for (var later = measurement + 1; later < measurements.Count; later++)
        {
            var link = links.AsSpan(later * size, size);
            var cross = -Vectors.Dot(record.Gain(period, measurements.Series(measurement)), link);
            byNoise[(measurement * model.Series) + later] = byNoise[(later * model.Series) + measurement] =
                0.5 * ((errors[measurement] * errors[later]) - cross);
            Vectors.Add(link, cross, row);
        }

        for (var state = 0; state < size; state++)
        {
            links[(measurement * size) + state] = (variance * row[state]) - pass.WeightedGain[state];
        }
    }

    // The measurements were multiplied by the inverse of L, so their derivatives are multiplied by its transpose.
    private void UndoFactoring()
    {
        var (count, stride) = (measurements.Count, model.Series);
        for (var later = count - 1; later > 0; later--)
        {
            for (var i = 0; i < later; i++)
            {
                var loading = measurements.Loading(later, i);
                errors[i] -= loading * errors[later];
                Vectors.Add(byRows.AsSpan(i * size, size), -loading, byRows.AsSpan(later * size, size));
                Vectors.Add(byNoise.AsSpan(i * stride, count), -loading, byNoise.AsSpan(later * stride, count));
                for (var row = 0; row < count; row++)
                {
                    byNoise[(row * stride) + i] -= loading * byNoise[(row * stride) + later];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(int period)
    {
        for (var i = 0; i < measurements.Count; i++)
        {
            var series = measurements.Series(i);
            Derivatives.Intercept.At(period)[series] += errors[i];
            if (ByDesign)
            {
                Vectors.Add(Derivatives.Design.Row(period, series), 1, byRows.AsSpan(i * size, size));
            }

            var noise = Derivatives.Noise.Row(period, series);
            if (!model.HasCorrelatedNoise)
            {
                noise[0] += byNoise[i];
                continue;
            }

            for (var j = 0; j < measurements.Count; j++)
            {
                noise[measurements.Series(j)] += byNoise[(i * model.Series) + j];
            }
        }
    }
}
