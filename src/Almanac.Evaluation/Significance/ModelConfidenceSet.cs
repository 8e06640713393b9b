using System.Numerics.Tensors;

namespace Almanac.Evaluation.Significance;

/// <summary>Hansen, Lunde and Nason's (2011) model confidence set, with their range statistic and a circular block bootstrap.</summary>
internal static class ModelConfidenceSet
{
    private const int Resamples = 2000;
    private const int FewestPeriods = 10;

    /// <summary>Each model's p-value, from its losses in the same periods: the set at level 1 − α holds those above α. Null if too few.</summary>
    public static double[]? PValues(IReadOnlyList<PeriodMeans> losses)
    {
        if (losses.Count < 2 || losses[0].Count < Math.Max(FewestPeriods, 4 * losses[0].Overlap))
        {
            return null;
        }

        var means = losses.Select(loss => loss.Values.Average()).ToArray();
        var resampled = Resample(losses, means);
        int[] order = [.. Enumerable.Range(0, losses.Count).OrderBy(model => means[model])];
        var duels = order.SelectMany((loser, place) => order[..place].Select(winner => Compare(losses, means, resampled, loser, winner))).ToList();
        var pValues = new double[losses.Count];
        Array.Fill(pValues, 1);
        double[] largest = new double[Resamples];
        var highest = 0.0;
        while (duels.Count > 0)
        {
            var worst = duels.MaxBy(duel => duel.Statistic)!;
            Array.Clear(largest);
            duels.ForEach(duel => TensorPrimitives.Max<double>(largest, duel.Resampled, largest));
            highest = Math.Max(highest, largest.Count(value => value >= worst.Statistic) / (double)Resamples);
            pValues[worst.Loser] = highest;
            duels.RemoveAll(duel => duel.Loser == worst.Loser || duel.Winner == worst.Loser);
        }

        return pValues;
    }

    // Each model's mean loss in every resample, less its mean in the sample.
    private static double[][] Resample(IReadOnlyList<PeriodMeans> losses, double[] means)
    {
        var n = losses[0].Count;
        var block = Math.Max(2 * (losses[0].Overlap - 1), (int)Math.Round(Math.Cbrt(n) / 2));
        var blocks = (n + block - 1) / block;
        var random = new Random(n);
        var starts = new int[Resamples * blocks];
        foreach (ref var start in starts.AsSpan())
        {
            start = random.Next(n);
        }

        // A block bootstrap understates the variance by the factor that Harvey, Leybourne and Newbold correct; this scale undoes it.
        var scale = Math.Sqrt((double)blocks * block / (n - block)) / (blocks * block);
        return [.. losses.Select((loss, model) =>
        {
            var sums = new double[n];
            for (var start = 0; start < n; start++)
            {
                for (var offset = 0; offset < block; offset++)
                {
                    sums[start] += scale * (loss.Values[(start + offset) % n] - means[model]);
                }
            }

            var resampled = new double[Resamples];
            for (int draw = 0, next = 0; draw < Resamples; draw++)
            {
                for (var taken = 0; taken < blocks; taken++)
                {
                    resampled[draw] += sums[starts[next++]];
                }
            }

            return resampled;
        })];
    }

    private static Duel Compare(IReadOnlyList<PeriodMeans> losses, double[] means, double[][] resampled, int loser, int winner)
    {
        double[] differences = new double[losses[loser].Count], gaps = new double[Resamples];
        TensorPrimitives.Subtract<double>(losses[loser].Values, losses[winner].Values, differences);
        TensorPrimitives.Subtract<double>(resampled[loser], resampled[winner], gaps);
        var bootstrapSd = TensorPrimitives.Norm<double>(gaps) / Math.Sqrt(Resamples);
        TensorPrimitives.Abs<double>(gaps, gaps);
        TensorPrimitives.Divide<double>(gaps, Math.Max(bootstrapSd, double.Epsilon), gaps);

        // Blocks cut some of the overlap's autocovariance, which the Diebold-Mariano variance keeps. Models that agree up to rounding draw.
        var sd = Math.Max(bootstrapSd, Math.Sqrt((losses[loser] with { Values = differences }).VarianceOfMean() ?? 0));
        var gap = means[loser] - means[winner];
        return new(loser, winner, gap <= 1e-12 * means[loser] ? 0 : gap / sd, gaps);
    }

    private sealed record Duel(int Loser, int Winner, double Statistic, double[] Resampled);
}
