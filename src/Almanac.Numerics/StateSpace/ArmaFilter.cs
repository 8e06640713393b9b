using System.Buffers;
using System.Runtime.CompilerServices;
using Almanac.Numerics.Polynomials;

namespace Almanac.Numerics.StateSpace;

/// <summary>
/// The Kalman filter for a stationary ARMA process without missing values, in the form of Morf, Sidhu and Kailath (1974). The state's
/// covariance changes by a matrix of rank one, so a step takes time in proportion to the order instead of its square.
/// </summary>
internal static class ArmaFilter
{
    /// <summary>
    /// Each series' standardised one-step errors, and the sum of the logs of their variances, for a shock variance of 1. Null if the
    /// process is not stationary, or so nearly not that rounding decides.
    /// </summary>
    public static (double[][] Errors, double LogDeterminant)? Whiten(LagPolynomial ar, LagPolynomial ma, IReadOnlyList<double[]> series)
    {
        var (size, periods) = (Math.Max(ar.Degree, ma.Degree + 1), series[0].Length);
        if (Autocovariances.OfArma(ar, ma, size) is not { } covariances)
        {
            return null;
        }

        // The gains do not depend on the data, so they are worked out once for all series, and only until they settle.
        double[] oldestFirst = ar.Coefficients[1..].ToArray(), gains = ArrayPool<double>.Shared.Rent(periods * (size + 1));
        Array.Reverse(oldestFirst);
        var (steps, logDeterminant) = Gains(covariances, oldestFirst, periods, gains);
        var errors = new double[series.Count][];
        for (var column = 0; column < errors.Length; column++)
        {
            errors[column] = Errors(series[column], oldestFirst, gains.AsSpan(0, steps * (size + 1)), size);
        }

        ArrayPool<double>.Shared.Return(gains);
        return double.IsFinite(logDeterminant) ? (errors, logDeterminant) : null;
    }

    // Writes, for each step, the reciprocal of the error's standard deviation and then the gain.
    private static (int Steps, double LogDeterminant) Gains(double[] covariances, double[] oldestFirst, int periods, double[] gains)
    {
        var size = covariances.Length - 1;
        double[] moments = covariances[1..], change = new double[size + periods];
        moments.CopyTo(change, 0);
        var (variance, product, logDeterminant, step) = (covariances[0], 1.0, 0.0, 0);
        for (var left = 1.0; step < periods && left > 1e-14; step++)
        {
            var (lead, precision) = (change[step], 1 / variance);
            var (share, gain) = (lead * precision, step * (size + 1));
            change[step + size] = Extend(change, step + size, oldestFirst);
            (gains[gain], left) = (Math.Sqrt(precision), lead * lead);
            for (var index = 0; index < size; index++)
            {
                var (moment, moved) = (moments[index], change[step + 1 + index]);
                gains[gain + 1 + index] = moment * precision;
                moments[index] = moment - (share * moved);
                change[step + 1 + index] = moved -= share * moment;
                left += moved * moved;
            }

            // A logarithm costs more than the rest of a step, so the variances are multiplied up first.
            (product, logDeterminant) = product > 1e100 ? (variance, logDeterminant + Math.Log(product)) : (product * variance, logDeterminant);
            variance -= lead * share;
        }

        // In exact arithmetic the variance never falls below the shock's.
        return (step, variance > 1 - 1e-6 ? logDeterminant + Math.Log(product) + ((periods - step) * Math.Log(variance)) : double.NaN);
    }

    // The state is the forecast of the next `size` values. It slides along an array, so that the transition only appends one number.
    private static double[] Errors(double[] values, double[] oldestFirst, ReadOnlySpan<double> gains, int size)
    {
        double[] errors = GC.AllocateUninitializedArray<double>(values.Length), forecasts = ArrayPool<double>.Shared.Rent(values.Length + size);
        Array.Clear(forecasts, 0, size);
        for (int period = 0, gain = 0; period < values.Length; period++, gain = Math.Min(gain + size + 1, gains.Length - size - 1))
        {
            var error = values[period] - forecasts[period];
            errors[period] = error * gains[gain];
            forecasts[period + size] = Extend(forecasts, period + size, oldestFirst);
            Vectors.Add(forecasts.AsSpan(period + 1, size), error, gains.Slice(gain + 1, size));
        }

        ArrayPool<double>.Shared.Return(forecasts);
        return errors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Extend(double[] states, int place, double[] oldestFirst) =>
        -Vectors.Dot(oldestFirst, states.AsSpan(place - oldestFirst.Length, oldestFirst.Length));
}
