using System.Runtime.CompilerServices;
using Almanac.Models.Factors.Data;
using Almanac.Numerics.Kernels;

namespace Almanac.Models.Factors.Estimation;

/// <summary>
/// Takes principal components out of a panel one at a time, by alternating least squares over the values that exist (Wold's NIPALS).
/// No matrix of series by series is ever formed.
/// </summary>
internal sealed class PrincipalComponents
{
    private const int MostSweeps = 100;

    // A period with less than this share of the loadings' weight says too little to be taken at face value.
    private const double ThinCover = 0.2;

    private readonly double[][] rest, present;

    /// <param name="series">On one axis, centred, with NaN in the gaps. Each is scaled to a variance of 1.</param>
    /// <param name="emphasis">By series, a further scale.</param>
    [MethodImpl(Kernel.Hot)]
    public PrincipalComponents(IReadOnlyList<double[]> series, IReadOnlyList<double>? emphasis = null)
    {
        (rest, present) = (new double[series.Count][], new double[series.Count][]);
        for (var i = 0; i < series.Count; i++)
        {
            double[] values = series[i], filled = new double[values.Length];
            (rest[i], present[i]) = (new double[values.Length], new double[values.Length]);
            for (var period = 0; period < values.Length; period++)
            {
                (filled[period], present[i][period]) = double.IsNaN(values[period]) ? (0, 0) : (values[period], 1);
            }

            Kernel.Add(rest[i], (emphasis?[i] ?? 1) * Math.Sqrt(FactorPanel.Count(values) / (Kernel.Dot(filled, filled) + 1e-300)), filled);
        }
    }

    /// <summary>The sum of squares that the components so far leave unexplained.</summary>
    public double Unexplained => rest.Sum(values => Kernel.Dot(values, values));

    /// <summary>A panel's series at the model's frequency: a value of a lower one stands in each period on which it puts most of its weight.</summary>
    public static double[][] Spread(FactorPanel panel) =>
        [.. panel.Values.Select((values, series) => panel.IsAggregate(series) ? Spread(panel, series) : values)];

    /// <summary>The next component of some series, with a mean square of 1. Where they say too little it tends to 0, or for a trend stays put.</summary>
    [MethodImpl(Kernel.Hot)]
    public double[] Extract(int[] members, bool isTrend = false)
    {
        var periods = rest[0].Length;
        double[] component = new double[periods], squares = new double[periods], loadings = new double[members.Length];
        for (var i = 0; i < members.Length; i++)
        {
            // Any start will do that is not orthogonal to the answer.
            Kernel.Add(component, 1 + Math.Sin(i + 1), rest[members[i]]);
        }

        for (var (sweep, change) = (0, 1.0); sweep < MostSweeps && change > 1e-8; sweep++)
        {
            Regress(members, component, squares, loadings);
            var next = Average(members, loadings, isTrend);
            (change, component) = (Math.Abs(1 - (Kernel.Dot(next, component) / periods)), next);
        }

        Regress(members, component, squares, loadings);
        for (var i = 0; i < members.Length; i++)
        {
            double[] values = rest[members[i]], mask = present[members[i]];
            for (var period = 0; period < periods; period++)
            {
                values[period] -= mask[period] * loadings[i] * component[period];
            }
        }

        return component;
    }

    private static double[] Spread(FactorPanel panel, int series)
    {
        var spread = Array.ConvertAll(panel.Values[series], _ => double.NaN);
        foreach (var period in Enumerable.Range(0, panel.Periods).Where(period => !double.IsNaN(panel.Values[series][period])))
        {
            var weights = panel.Weights(new(series, period));
            foreach (var back in Enumerable.Range(0, weights.Length).Where(back => weights[back] > weights.Max() / 2))
            {
                spread[period - back] = panel.Values[series][period];
            }
        }

        return spread;
    }

    [MethodImpl(Kernel.Hot)]
    private void Regress(int[] members, double[] component, double[] squares, double[] loadings)
    {
        for (var period = 0; period < component.Length; period++)
        {
            squares[period] = component[period] * component[period];
        }

        for (var i = 0; i < members.Length; i++)
        {
            loadings[i] = Kernel.Dot(rest[members[i]], component) / (Kernel.Dot(present[members[i]], squares) + 1e-300);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private double[] Average(int[] members, double[] loadings, bool isTrend)
    {
        double[] sums = new double[rest[0].Length], cover = new double[sums.Length], component = new double[sums.Length];
        for (var i = 0; i < members.Length; i++)
        {
            Kernel.Add(sums, loadings[i], rest[members[i]]);
            Kernel.Add(cover, loadings[i] * loadings[i], present[members[i]]);
        }

        var (least, first) = ((ThinCover * cover.Max()) + 1e-300, -1);
        for (var period = 0; period < sums.Length; period++)
        {
            first = first < 0 && cover[period] >= least ? period : first;
            sums[period] = isTrend && cover[period] < least && period > 0 ? sums[period - 1] : sums[period] / Math.Max(cover[period], least);
        }

        if (isTrend && first > 0)
        {
            sums.AsSpan(0, first).Fill(sums[first]);
        }

        Kernel.Add(component, Math.Sqrt(sums.Length / (Kernel.Dot(sums, sums) + 1e-300)), sums);
        return component;
    }
}
