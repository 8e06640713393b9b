using System.Numerics.Tensors;
using Almanac.Models.Distributions;
using Almanac.Models.Regression.Designs;
using Almanac.Series;
using MathNet.Numerics.Statistics;

namespace Almanac.Models.Regression.Estimation;

/// <summary>The values that a unit uses, and the number of past forecasts that chose them.</summary>
internal sealed record Choice(Hyperparameters Values, int Forecasts);

/// <summary>
/// Chooses among all combinations of the listed values by replaying the sample's last periods: each is forecast one step ahead from
/// the periods before it. Only forecasts that every combination can make are compared, and a tie goes to the one listed first.
/// </summary>
internal sealed class Tuner
{
    private readonly Design design;
    private readonly TuningSettings tuning;
    private readonly CancellationToken cancellation;
    private readonly int[] times;

    private Tuner(Design design, CancellationToken cancellation)
    {
        (this.design, tuning, this.cancellation) = (design, design.Specification.Settings.Tuning ?? new(), cancellation);
        times = [.. design.Times.TakeLast(tuning.Periods ?? (design.Times.Length / 2))];
    }

    public static Choice[] Choose(Design design, CancellationToken cancellation)
    {
        var settings = design.Specification.Settings;
        List<Hyperparameters> candidates = [Hyperparameters.Neutral];
        foreach (var (key, number) in settings.Coefficients.Numbers.Concat(settings.Pooling.Numbers))
        {
            var values = number.Values ?? Grid(key, design);
            candidates = [.. candidates.SelectMany(candidate => values.Distinct().Select(value => candidate.With(key, value)))];
        }

        return candidates is [var only] ? [.. design.Units.Select(_ => new Choice(only, 0))] : new Tuner(design, cancellation).Compare(candidates);
    }

    // Penalties and variances depend on the regressors' units, so their grids move with the power of ten nearest the typical square.
    private static double[] Grid(string key, Design design)
    {
        double Typical(IEnumerable<int> columns)
        {
            var observed = design.Units.Where(rows => rows.Count > 0);
            var square = columns.Select(column => observed.Select(rows => rows.Column(column).Average(x => x * x)).Median()).Median();
            return square > 0 ? Math.Pow(10, Math.Round(Math.Log10(square))) : 1;
        }

        double[] Times(double factor, params double[] values) => Array.ConvertAll(values, value => double.Parse($"{value * factor:G2}"));
        return key switch
        {
            "eta" => [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1],
            "shrinkage" => [1, 0.8, 0.6, 0.4, 0.2, 0.1],
            "gamma" => [0, 0.25, 0.5, 1, 2, 5, 10, 100],
            "discount" => [.. new[] { 1, 0.99, 0.975, 0.95, 0.925, 0.9, 0.85, 0.8 }.Select(yearly =>
                Math.Round(Math.Pow(yearly, 1.0 / design.PeriodAt(0).Frequency.PeriodsPerYear()), 6))],
            "drift" => Times(1 / Typical(design.Specification.Drifting), 0, 1e-5, 1e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1),
            "hierarchical.intercept" => [0, 0.1, 1, 10],
            "hierarchical.slopes" => Times(1 / Typical(Enumerable.Range(0, design.Width)), 0, 0.01, 0.03, 0.1, 0.3),
            _ => Times(Typical(design.Specification.Pooled), 0, 0.1, 1, 3, 10, 30, 100, 1000),
        };
    }

    private Choice[] Compare(List<Hyperparameters> candidates)
    {
        // For each candidate, a loss for each unit and period, or NaN.
        var losses = candidates.ToDictionary(candidate => candidate, _ => Enumerable.Repeat(double.NaN, design.Units.Count * times.Length).ToArray());
        foreach (var alike in losses.GroupBy(pair => pair.Key.Memory))
        {
            Replay(alike.Key, [.. alike.GroupBy(pair => pair.Key.Shrinkage, pair => (pair.Key.Eta, pair.Value))]);
        }

        // A candidate that never gave a forecast, such as an unshrunk covariance of too many units, must not void the comparison.
        var able = candidates.Where(candidate => losses[candidate].Any(double.IsFinite))
            .DefaultIfEmpty(candidates[0]).Select(candidate => (candidate, Loss: losses[candidate])).ToList();
        bool[] common = [.. Enumerable.Range(0, design.Units.Count * times.Length).Select(cell => able.TrueForAll(one => double.IsFinite(one.Loss[cell])))];
        Choice Best(int first, int count)
        {
            int[] cells = [.. Enumerable.Range(first, count).Where(cell => common[cell])];
            return new(able.MinBy(one => cells.Sum(cell => one.Loss[cell])).candidate, cells.Length);
        }

        var overall = Best(0, common.Length);
        return [.. design.Units.Select((_, unit) =>
            tuning.Per == ErrorScope.Unit && Best(unit * times.Length, times.Length) is { Forecasts: > 0 } own ? own : overall)];
    }

    private void Replay(Memory memory, IGrouping<double, (double Eta, double[] Losses)>[] byShrinkage)
    {
        var panel = new PanelEvidence(design, memory, cancellation);
        for (var period = 0; period < times.Length; period++)
        {
            cancellation.ThrowIfCancellationRequested();
            var estimator = new PanelEstimator(panel.ReadUntil(times[period]), cancellation);
            foreach (var etas in byShrinkage)
            {
                try
                {
                    Score(panel, estimator.Estimate(etas.Key), period, etas);
                }
                catch (InputException) when (design.Specification.Settings.Pooling.WeighsErrors)
                {
                    // The error covariance was still singular in that period, so there is no forecast to score.
                }
            }
        }
    }

    private void Score(PanelEvidence panel, UnitEstimate[] estimates, int period, IEnumerable<(double Eta, double[] Losses)> etas)
    {
        List<(int Unit, double Forecast, double Actual, Predictive? Error)> made = new(estimates.Length);
        var sum = 0.0;
        for (var unit = 0; unit < estimates.Length; unit++)
        {
            if (estimates[unit].Problem is null && panel.Next(unit, times[period]) is >= 0 and var row)
            {
                var x = design.Units[unit].Row(row);
                var error = tuning.By == TuningCriterion.Likelihood && estimates[unit].Uncertainty is var given
                    ? Predictive.StudentT(0, Math.Sqrt(given.Noise(x) + given.Between(x, x, times[period])), given.Freedom)
                    : null;
                made.Add((unit, TensorPrimitives.Dot<double>(x, estimates[unit].Coefficients), design.Units[unit].Y[row], error));
                sum += made[^1].Forecast;
            }
        }

        foreach (var (eta, losses) in etas)
        {
            foreach (var (unit, forecast, actual, density) in made)
            {
                var error = actual - double.Lerp(forecast, sum / made.Count, eta);
                losses[(unit * times.Length) + period] = density is null ? error * error : -density.LogDensity(error);
            }
        }
    }
}
