using System.Runtime.CompilerServices;

namespace Almanac.Numerics.StateSpace;

/// <summary>
/// One period's observations as scalar measurements with independent noise, which the filter takes one at a time (Koopman and
/// Durbin 2000). Correlated noise is first factored as H = L D L', and the observations are multiplied by the inverse of L.
/// </summary>
internal sealed class Measurements(StateSpaceModel model)
{
    private const double Singular = 1e-13;

    private readonly SparseRows pattern = new(model.Design);
    private readonly int[] order = new int[model.Series];
    private readonly int[] allStates = [.. Enumerable.Range(0, model.States)];
    private readonly double[] values = new double[model.Series];
    private readonly double[] variances = new double[model.Series];
    private readonly double[] factor = new double[model.HasCorrelatedNoise ? model.Series * model.Series : 0];
    private readonly double[] rows = new double[model.HasCorrelatedNoise ? model.Series * model.States : 0];
    private readonly bool correlated = model.HasCorrelatedNoise;
    private int period = -1;

    /// <summary>The number of series observed.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the same series are observed as in the period loaded before.</summary>
    public bool Repeats { get; private set; }

    /// <summary>Starts afresh, after the model may have been rewritten.</summary>
    public void Reset()
    {
        pattern.Scan();
        period = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int next, ReadOnlySpan<double> data)
    {
        var observed = data.Slice(next * model.Series, model.Series);
        var intercept = model.Intercept.At(next);
        var (count, repeats) = (0, period >= 0);
        for (var series = 0; series < observed.Length; series++)
        {
            if (!double.IsNaN(observed[series]))
            {
                repeats &= order[count] == series;
                (order[count], values[count]) = (series, observed[series] - intercept[series]);
                count++;
            }
        }

        Repeats = repeats && count == Count;
        var previous = period;
        (Count, period) = (count, next);
        if (correlated)
        {
            if (!Repeats || model.Design.SliceAt(previous) != model.Design.SliceAt(next) || model.Noise.SliceAt(previous) != model.Noise.SliceAt(next))
            {
                Factor(observed);
            }

            for (var i = 1; i < count; i++)
            {
                values[i] -= Vectors.Dot(factor.AsSpan(i * model.Series, i), values.AsSpan(0, i));
            }
        }
    }

    /// <summary>The series of a measurement. With correlated noise the missing series follow the observed ones.</summary>
    public int Series(int measurement) => order[measurement];

    /// <summary>The observation less its intercept.</summary>
    public double Value(int measurement) => values[measurement];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Variance(int measurement) => correlated ? variances[measurement] : model.Noise.At(period)[order[measurement]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Row(int measurement) =>
        correlated ? rows.AsSpan(measurement * model.States, model.States) : model.Design.Row(period, order[measurement]);

    /// <summary>The states at which <see cref="Row"/> may differ from zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> States(int measurement) => correlated ? allStates : pattern.Columns(order[measurement]);

    /// <summary>An entry of L, on or below the diagonal; only for correlated noise.</summary>
    public double Loading(int measurement, int on) => factor[(measurement * model.Series) + on];

    private void Factor(ReadOnlySpan<double> observed)
    {
        var size = model.Series;
        for (int series = 0, place = Count; series < size; series++)
        {
            if (double.IsNaN(observed[series]))
            {
                order[place++] = series;
            }
        }

        for (var i = 0; i < size; i++)
        {
            var noise = model.Noise.Row(period, order[i]);
            var row = rows.AsSpan(i * model.States, model.States);
            model.Design.Row(period, order[i]).CopyTo(row);
            var rest = noise[order[i]];
            for (var j = 0; j < i; j++)
            {
                var covariance = noise[order[j]];
                for (var k = 0; k < j; k++)
                {
                    covariance -= Loading(i, k) * Loading(j, k) * variances[k];
                }

                var loading = factor[(i * size) + j] = variances[j] > 0 ? covariance / variances[j] : 0;
                rest -= loading * covariance;
                Vectors.Add(row, j < Count ? -loading : 0, Row(j));
            }

            factor[(i * size) + i] = 1;
            variances[i] = Math.Abs(rest) <= Singular * noise[order[i]] ? 0 : rest;
        }
    }
}
