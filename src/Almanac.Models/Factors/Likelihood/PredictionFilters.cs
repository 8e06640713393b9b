using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Optimisation;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>
/// The polynomials 1 + a1 L + … that turn a stationary AR(p) into prediction errors from its last 0, 1, …, p values. The shorter ones
/// give the exact density of a series' first values. The full one also serves as an invertible moving average.
/// </summary>
internal sealed class PredictionFilters(int degree)
{
    private readonly double[] free = new double[degree];

    public int Degree => degree;

    /// <summary>By the number of past values used, then by lag.</summary>
    public double[][] Coefficients { get; } = Triangle(degree);

    /// <summary>The log-likelihood's derivative by each coefficient, which the equations add to.</summary>
    public double[][] Score { get; } = Triangle(degree);

    /// <summary>Each filter's error variance over the shock variance.</summary>
    public double[] Inflation { get; } = new double[degree + 1];

    public double[] Full => Coefficients[degree];

    /// <summary>Takes the partial autocorrelations as <see cref="Constraints.Autoregression"/> does.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Set(ReadOnlySpan<double> point)
    {
        point.CopyTo(free);
        for (var order = degree; order >= 0; order--)
        {
            var filter = Coefficients[order];
            Constraints.Autoregression(point[..order], filter.AsSpan(1));
            for (var lag = 0; lag <= order; lag++)
            {
                (filter[lag], Score[order][lag]) = (lag == 0 ? 1 : -filter[lag], 0);
            }

            Inflation[order] = order == degree ? 1 : Inflation[order + 1] * (1 + (free[order] * free[order]));
        }
    }

    /// <summary>Carries <see cref="Score"/> back through the Durbin-Levinson recursion to the free parameters, and clears it.</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddScore(Span<double> gradient)
    {
        for (var order = degree; order > 0; order--)
        {
            double[] score = Score[order], shorter = Coefficients[order - 1];
            var slope = 0.0;
            for (var lag = 1; lag <= order; lag++)
            {
                slope -= score[lag] * shorter[order - lag];
                if (lag < order)
                {
                    Score[order - 1][lag] += score[lag] + (Coefficients[order][order] * score[order - lag]);
                }
            }

            var square = 1 + (free[order - 1] * free[order - 1]);
            gradient[order - 1] += slope / (square * Math.Sqrt(square));
            Array.Clear(score);
        }
    }

    /// <summary>Adds the effect, through <see cref="Inflation"/>, of a derivative by the log of one filter's error variance.</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddVarianceScore(int order, double slope, Span<double> gradient)
    {
        for (var lag = order; lag < degree; lag++)
        {
            gradient[lag] += slope * 2 * free[lag] / (1 + (free[lag] * free[lag]));
        }
    }

    /// <summary>
    /// Row by row, for each free parameter, the response of the next shocks' estimates to it after a shock of 1. Their inner products
    /// are the asymptotic information of one observation (Box and Jenkins 1976, section 7.2). Call it after <see cref="AddScore"/>.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Responses(double sign, int length, Span<double> responses)
    {
        Span<double> impulse = stackalloc double[length], slopes = stackalloc double[degree];
        var full = Full;
        for (var step = 0; step < length; step++)
        {
            var value = step == 0 ? sign : 0;
            for (var lag = 1; lag <= Math.Min(step, degree); lag++)
            {
                value -= full[lag] * impulse[step - lag];
            }

            impulse[step] = Math.Abs(value) < 1e-30 ? 0 : value;
        }

        for (var lag = 1; lag <= degree; lag++)
        {
            slopes.Clear();
            Score[degree][lag] = 1;
            AddScore(slopes);
            for (var parameter = 0; parameter < degree; parameter++)
            {
                Kernel.Add(responses.Slice(parameter * length, length)[(lag - 1)..], slopes[parameter], impulse[..(length - lag + 1)]);
            }
        }
    }

    private static double[][] Triangle(int degree) => [.. Enumerable.Range(1, degree + 1).Select(length => new double[length])];
}
