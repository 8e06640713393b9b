using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>
/// The Kalman filter, one measurement at a time and with an exact diffuse start (Durbin and Koopman 2012, sections 5.2 and 6.4).
/// It reads the model afresh on each run and allocates nothing, so one instance serves a whole search for the maximum.
/// </summary>
internal sealed class KalmanFilter(StateSpaceModel model)
{
    // A prediction variance this small beside the variances that it was computed from is rounding error.
    private const double Exhausted = 1e-14;

    // Tight enough that numerical derivatives do not notice the period in which the variances were frozen.
    private const double Settled = 1e-14;

    private readonly int size = model.States;
    private readonly Measurements measurements = new(model);
    private readonly SparseRows transition = new(model.Transition);
    private readonly DiffusePart diffuse = new(model.States);
    private readonly double[] state = new double[model.States];
    private readonly double[] covariance = new double[model.States * model.States];
    private readonly double[] lastPredicted = new double[model.States * model.States];
    private readonly double[] moment = new double[model.States];
    private readonly double[] work = new double[model.States * model.States];
    private readonly double[] gains = new double[model.Series * model.States];
    private readonly double[] variances = new double[model.Series];
    private readonly double[] logVariances = new double[model.Series];

    public InitialState Initial { get; } = new(model);

    /// <summary>The last run's sum of squared standardised errors. With <see cref="Count"/> it estimates a common scale.</summary>
    public double SumOfSquares { get; private set; }

    /// <summary>The last run's sum of log prediction variances, diffuse ones included.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>The number of observations behind <see cref="SumOfSquares"/>.</summary>
    public int Count { get; private set; }

    /// <summary>The number of further observations in the likelihood, which went to determine diffuse states.</summary>
    public int DiffuseCount { get; private set; }

    /// <summary>
    /// The log-likelihood, with −½ log 2π for every observation. It is −∞ if the stationary start does not exist or the data are
    /// impossible under the model.
    /// </summary>
    /// <param name="data">Period by period, NaN where missing.</param>
    /// <param name="burnIn">The number of first periods that are filtered but not counted.</param>
    /// <param name="record">Where to keep the pass, if it is wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogLikelihood(ReadOnlySpan<double> data, int burnIn = 0, FilterRecord? record = null)
    {
        if (!Start(record))
        {
            return double.NegativeInfinity;
        }

        var (steady, comparable) = (false, false);
        for (int period = 0, periods = data.Length / model.Series; period < periods; period++)
        {
            measurements.Load(period, data);
            if (period > 0)
            {
                PredictState(period);
            }

            if (!(steady && measurements.Repeats))
            {
                if (period > 0)
                {
                    transition.Sandwich(period, covariance, work);
                    Vectors.Add(covariance, 1, model.Shocks.At(period));
                }

                steady = comparable && measurements.Repeats && HasSettled();
                comparable = model.IsTimeInvariant && diffuse.Rank == 0;
                covariance.AsSpan().CopyTo(lastPredicted);
                Update(period, period >= burnIn, record);
            }
            else
            {
                UpdateState(period, period >= burnIn, record);
            }

            if (record is not null)
            {
                state.CopyTo(record.State(period));
                covariance.CopyTo(record.Covariance(period));
            }
        }

        var value = -0.5 * (((Count + DiffuseCount) * Math.Log(2 * Math.PI)) + LogDeterminant + SumOfSquares);
        return double.IsFinite(value) ? value : double.NegativeInfinity;
    }

    private bool Start(FilterRecord? record)
    {
        (SumOfSquares, LogDeterminant, Count, DiffuseCount) = (0, 0, 0, 0);
        record?.Clear();
        measurements.Reset();
        transition.Scan();
        diffuse.Start(model.Starts);
        var exists = Initial.Compute();
        Initial.Mean.CopyTo(state, 0);
        Initial.Covariance.CopyTo(covariance, 0);
        return exists;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PredictState(int period)
    {
        transition.Multiply(period, state, work);
        Vectors.Add(state, 1, model.Drift.At(period));
        if (diffuse.Rank > 0)
        {
            diffuse.Predict(period, model.Transition, transition);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasSettled()
    {
        for (var row = 0; row < size; row++)
        {
            for (var column = row; column >= 0; column--)
            {
                var change = covariance[(row * size) + column] - lastPredicted[(row * size) + column];
                var scale = Math.Abs(covariance[row * (size + 1)] * covariance[column * (size + 1)]);
                if (change * change > Settled * Settled * scale && !IsNegligible(row) && !IsNegligible(column))
                {
                    return false;
                }
            }
        }

        return true;
    }

    // The variance of a state that the data reveal exactly dies away or flickers round zero, and never settles in relative terms.
    private bool IsNegligible(int index)
    {
        var floor = Settled * Initial.Covariance[index * (size + 1)];
        return model.Starts[index] == StateStart.Stationary && Math.Abs(covariance[index * (size + 1)]) < 0.1 * floor
            && Math.Abs(lastPredicted[index * (size + 1)]) < 0.1 * floor;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int period, bool counted, FilterRecord? record)
    {
        var wasDiffuse = diffuse.Rank > 0;
        for (var i = 0; i < measurements.Count; i++)
        {
            var row = measurements.Row(i);
            var gain = gains.AsSpan(i * size, size);
            var (variance, scale) = PredictionVariance(i);
            var diffuseVariance = diffuse.Rank > 0 ? diffuse.Observe(row, gain) : 0;
            if (diffuseVariance > 0)
            {
                AbsorbDiffuse(period, i, new(Error(i), variance, diffuseVariance), counted, record);
                continue;
            }

            variances[i] = Math.Abs(variance) <= Exhausted * scale ? 0 : variance;
            logVariances[i] = Math.Log(variances[i]);
            var precision = variances[i] == 0 ? 0 : 1 / variance;
            for (var j = 0; j < gain.Length; j++)
            {
                gain[j] = moment[j] * precision;
            }

            Vectors.AddOuter(covariance, -1, gain, moment);
            Absorb(period, i, counted, record);
        }

        if (wasDiffuse && record is not null)
        {
            record.DiffusePeriods = period + 1;
            diffuse.WriteCovariance(record.DiffuseCovariance(period));
        }
    }

    // In the steady state the gains and variances are those of the period before.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateState(int period, bool counted, FilterRecord? record)
    {
        for (var i = 0; i < measurements.Count; i++)
        {
            Absorb(period, i, counted, record);
        }
    }

    // Leaves the covariance of the state with the measurement in `moment`.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Variance, double Scale) PredictionVariance(int measurement)
    {
        var row = measurements.Row(measurement);
        var variance = measurements.Variance(measurement);
        var scale = 0.0;
        moment.AsSpan().Clear();
        foreach (var column in measurements.States(measurement))
        {
            Vectors.Add(moment, row[column], covariance.AsSpan(column * size, size));
            scale += row[column] * row[column] * Math.Abs(lastPredicted[column * (size + 1)]);
        }

        return (variance + Vectors.Dot(row, moment), scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Error(int measurement) => measurements.Value(measurement) - Vectors.Dot(measurements.Row(measurement), state);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Absorb(int period, int measurement, bool counted, FilterRecord? record)
    {
        var (error, variance) = (Error(measurement), variances[measurement]);
        var gain = gains.AsSpan(measurement * size, size);
        if (variance == 0)
        {
            // A value that the model implies exactly adds nothing if it agrees, and is impossible if it does not.
            SumOfSquares += Math.Abs(error) <= 1e-8 * (1 + Math.Abs(measurements.Value(measurement))) ? 0 : double.PositiveInfinity;
        }
        else if (counted || variance < 0)
        {
            SumOfSquares += error * error / variance;
            LogDeterminant += logVariances[measurement];
            Count++;
        }

        Vectors.Add(state, error, gain);
        if (record is not null)
        {
            record.Innovation(period, measurements.Series(measurement)) = new(error, variance, 0);
            gain.CopyTo(record.Gain(period, measurements.Series(measurement)));
        }
    }

    private void AbsorbDiffuse(int period, int measurement, Innovation step, bool counted, FilterRecord? record)
    {
        var gain = gains.AsSpan(measurement * size, size);
        Vectors.Add(state, step.Error, gain);
        Vectors.AddOuter(covariance, -1, gain, moment);
        Vectors.Add(moment, -step.Variance, gain);
        Vectors.AddOuter(covariance, -1, moment, gain);
        if (counted)
        {
            LogDeterminant += Math.Log(step.DiffuseVariance);
            DiffuseCount++;
        }

        if (record is not null)
        {
            var series = measurements.Series(measurement);
            record.Innovation(period, series) = step;
            gain.CopyTo(record.Gain(period, series));
            moment.CopyTo(record.GainCorrection(period, series));
        }
    }
}
