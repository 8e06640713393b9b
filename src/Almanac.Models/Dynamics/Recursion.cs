using Almanac.Numerics.Polynomials;
using Almanac.Numerics.StateSpace;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Dynamics;

/// <summary>Solves a system period by period. Forecasts, multipliers and simulations differ only in what they feed it.</summary>
internal sealed class Recursion
{
    private readonly DynamicSystem reduced;
    private readonly (int Source, int Lag, double Weight)[][] terms;

    public Recursion(DynamicSystem system)
    {
        reduced = system.Reduced();
        terms = [.. Enumerable.Range(0, reduced.Size).Select(row =>
            reduced.Own.Row(row).Select(own => new LagPolynomial(own[0]) - own).Concat(reduced.Driving.Row(row)).Concat(reduced.Noise.Row(row))
                .SelectMany((weights, source) => weights.Lags.Select(lag => (source, lag, weights[lag]))).ToArray())];
        Reach = Math.Max(reduced.Own.Degree, Math.Max(reduced.Driving.Degree, reduced.Noise.Degree));
    }

    /// <summary>The longest lag.</summary>
    public int Reach { get; }

    /// <summary>The number of endogenous variables, exogenous variables and shocks together.</summary>
    public int Sources => reduced.Size + reduced.Driving.Columns + reduced.Noise.Columns;

    /// <summary>Overwrites the endogenous variables from a period on.</summary>
    /// <param name="series">
    /// The endogenous variables, the exogenous ones and the shocks. A period takes <paramref name="width"/> numbers: a value, and then its
    /// loadings on whatever it depends on linearly.
    /// </param>
    /// <param name="first">No earlier than <see cref="Reach"/>.</param>
    /// <param name="width">The numbers in a period.</param>
    public void Run(IReadOnlyList<double[]> series, int first, int width = 1)
    {
        for (var period = first; period < series[0].Length / width; period++)
        {
            for (var variable = 0; variable < terms.Length; variable++)
            {
                var value = series[variable].AsSpan(period * width, width);
                value.Clear();
                value[0] = reduced.Constant[variable];
                foreach (var (source, lag, weight) in terms[variable])
                {
                    Vectors.Add(value, weight, series[source].AsSpan((period - lag) * width, width));
                }
            }
        }
    }

    /// <summary>Each endogenous variable's response, at lags 0 to <paramref name="lags"/>, to an impulse in the exogenous variables and shocks.</summary>
    public double[][] Respond(IReadOnlyList<double> impulse, int lags)
    {
        double[][] series = [.. Enumerable.Range(0, Sources).Select(_ => new double[2 * (Reach + lags + 1)])];
        foreach (var (source, size) in impulse.Index())
        {
            series[reduced.Size + source][(2 * Reach) + 1] = size;
        }

        Run(series, Reach, width: 2);
        return [.. series.Take(reduced.Size).Select(cells => Enumerable.Range(Reach, lags + 1).Select(period => cells[(2 * period) + 1]).ToArray())];
    }

    /// <summary>A copy of the endogenous variables that keeps the first lags and draws the rest afresh.</summary>
    public double[][] Draw(IEnumerable<double[]> endogenous, IEnumerable<double[]> exogenous, Random random)
    {
        double[][] drawn = [.. endogenous.Select(values => values.ToArray())];
        var standard = Matrix<double>.Build.Random(reduced.Noise.Columns, drawn[0].Length, new Normal(random));
        Run([.. drawn, .. exogenous, .. (ErrorCovariance.Root(reduced.Covariance) * standard).ToRowArrays()], Reach);
        return drawn;
    }
}
