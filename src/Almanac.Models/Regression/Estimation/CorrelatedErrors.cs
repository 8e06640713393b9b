using System.Numerics.Tensors;
using Almanac.Models.Regression.Designs;
using Almanac.Numerics.Regression;
using Almanac.Series;

namespace Almanac.Models.Regression.Estimation;

/// <summary>
/// One block of units whose errors are correlated, for one-step feasible GLS (Zellner and Palm 2004, ch. 18). In an unbalanced panel
/// a missing residual counts as 0 and each unit is scaled by its own count, which keeps Σ positive semi-definite.
/// </summary>
internal sealed class CorrelatedErrors
{
    private readonly int[] units;
    private readonly UnitRows[] rows;

    // For each member and each of the design's periods, its row or −1.
    private readonly int[][] rowAt;
    private readonly double[] sigma;

    public CorrelatedErrors(PanelEvidence panel, int[] units, double? shrinkage)
    {
        (this.units, rows) = (units, [.. units.Select(unit => panel.Design.Units[unit])]);
        rowAt = [.. units.Select((unit, member) =>
            Array.ConvertAll(panel.Design.Times, time => Math.Max(-1, Array.BinarySearch(rows[member].Times, 0, panel.Read[unit], time))))];
        double[][] errors = [.. units.Select((unit, member) =>
        {
            var residuals = rows[member].Residuals(panel.Own[unit].Evidence.Solve(), panel.Read[unit]);
            return Array.ConvertAll(rowAt[member], row => row < 0 ? 0 : residuals[row] / Math.Sqrt(residuals.Length));
        })];
        Shrinkage = shrinkage ?? EstimateShrinkage(errors);
        sigma = [.. errors.SelectMany((left, i) => errors.Select((right, j) => (i == j ? 1 : 1 - Shrinkage) * TensorPrimitives.Dot<double>(left, right)))];
    }

    /// <summary>The weight on the diagonal.</summary>
    public double Shrinkage { get; }

    /// <summary>The blocks that the settings ask for, among the units that have a least-squares fit with some error.</summary>
    public static IReadOnlyList<CorrelatedErrors> Of(PanelEvidence panel, double shrinkage)
    {
        var (design, pooling) = (panel.Design, panel.Design.Specification.Settings.Pooling);
        var blockOf = pooling.Blocks.Values.SelectMany((names, block) => names.Select(name => (name, block))).ToDictionary();
        double? weight = pooling is { Covariance: CovarianceForm.Shrunk, Shrinkage: null } ? null : shrinkage;
        int BlockOf(int unit) => pooling.Covariance == CovarianceForm.Diagonal ? unit
            : blockOf.Count == 0 ? 0
            : blockOf.GetValueOrDefault(design.Units[unit].Unit, -1 - unit);
        return [.. Enumerable.Range(0, design.Units.Count)
            .Where(unit => panel.Own[unit].Evidence is { SumOfSquares: > 0 } own && UnitEstimate.LeastSquares(own, design.Names).Problem is null)
            .GroupBy(BlockOf)
            .Select(block => new CorrelatedErrors(panel, [.. block], weight))];
    }

    public IReadOnlyList<UnitRows> Members => rows;

    /// <summary>The block's evidence with the errors whitened.</summary>
    /// <exception cref="InputException">Σ is singular.</exception>
    public Block Weigh(Sharing sharing, CancellationToken cancellation)
    {
        var size = (units.Length * sharing.Own.Length) + sharing.Shared.Length;
        int[][] places = [.. units.Select((_, member) => (int[])[.. sharing.Places(member, units.Length), size])];
        double[] moments = new double[(size + 1) * (size + 1)], weighted = new double[size + 1];
        var (count, present, precision) = (0, Array.Empty<int>(), Array.Empty<double>());
        for (var period = 0; period < rowAt[0].Length; period++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] now = [.. Enumerable.Range(0, units.Length).Where(member => rowAt[member][period] >= 0)];
            (present, precision) = (now, now.SequenceEqual(present) ? precision : Invert(now));
            double[][] values = [.. now.Select(member => (double[])[.. rows[member].Row(rowAt[member][period]), rows[member].Y[rowAt[member][period]]])];
            count += now.Length;
            for (var i = 0; i < now.Length; i++)
            {
                Array.Clear(weighted);
                for (var j = 0; j < now.Length; j++)
                {
                    for (var column = 0; column <= sharing.Width; column++)
                    {
                        weighted[places[now[j]][column]] += precision[(i * now.Length) + j] * values[j][column];
                    }
                }

                for (var column = 0; column <= sharing.Width; column++)
                {
                    var line = moments.AsSpan(places[now[i]][column] * (size + 1), size + 1);
                    TensorPrimitives.MultiplyAdd<double>(weighted, values[i][column], line, line);
                }
            }
        }

        return new(units, Evidence.FromMoments(moments, size, count));
    }

    // Schäfer and Strimmer's intensity for a diagonal target: the correlations' summed sampling variances over their summed squares.
    private static double EstimateShrinkage(double[][] errors)
    {
        const double Least = 0.01;
        double[][] unit = [.. errors.Select(error => Array.ConvertAll(error, value => value / TensorPrimitives.Norm<double>(error)))];
        double[][] squared = [.. unit.Select(error => Array.ConvertAll(error, value => value * value))];
        double noise = 0, signal = 0, periods = errors.Max(error => error.Count(value => value != 0));
        for (var i = 0; i < errors.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var correlation = TensorPrimitives.Dot<double>(unit[i], unit[j]);
                noise += ((periods * TensorPrimitives.Dot<double>(squared[i], squared[j])) - (correlation * correlation)) / (periods - 1);
                signal += correlation * correlation;
            }
        }

        return signal > 0 ? Math.Clamp(noise / signal, Least, 1) : 1;
    }

    private double[] Invert(int[] members)
    {
        var factor = Evidence.FromMoments(
            [.. members.SelectMany(i => members.Select(j => sigma[(i * units.Length) + j]).Append(0)), .. new double[members.Length + 1]], members.Length, 0);
        var periods = Enumerable.Range(0, rowAt[0].Length).Count(period => rowAt.Any(member => member[period] >= 0));
        return factor.FirstDependent() < 0 && (Shrinkage > 0 || units.Length <= periods)
            ? factor.Unscaled()
            : throw new InputException(
                $"the covariance of {units.Length} units' errors cannot be estimated from {periods} periods: it has no inverse unless " +
                "the periods outnumber the units and no unit's errors are a combination of the others'. " +
                "Under 'pooling', set 'covariance: shrunk' or 'covariance: diagonal', or give 'blocks'");
    }
}
