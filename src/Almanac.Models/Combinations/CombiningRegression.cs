using Almanac.Models.Distributions;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Combinations;

/// <summary>
/// Granger and Ramanathan's regressions of outturns on forecasts (Zellner and Palm 2004, ch. 17, section 3.3). Their weights may be
/// negative and so make no mixture: the density is the regression's own Student t.
/// </summary>
internal sealed class CombiningRegression
{
    private readonly CombinationRule rule;
    private readonly Evidence evidence;

    private CombiningRegression(CombinationRule rule, IReadOnlyList<Trial> trials)
    {
        this.rule = rule;
        evidence = new(Row(trials[0].Forecasts).Regressors.Length);
        var typical = trials.Average(trial => trial.Weight);
        foreach (var trial in trials)
        {
            var (regressors, offset) = Row(trial.Forecasts);
            evidence.Add(regressors, trial.Actual - offset, Math.Sqrt(trial.Weight / typical));
        }
    }

    public double? Intercept => rule == CombinationRule.Regression ? evidence.Solve()[0] : null;

    public double[] Weights => rule switch
    {
        CombinationRule.Regression => evidence.Solve()[1..],
        CombinationRule.RegressionSumToOne => [.. evidence.Solve(), 1 - evidence.Solve().Sum()],
        _ => evidence.Solve(),
    };

    /// <summary>Null while the record is too short, or the members' forecasts are collinear.</summary>
    public static CombiningRegression? Fit(CombinationRule rule, IReadOnlyList<Trial> trials) =>
        trials.Count > 0 && new CombiningRegression(rule, trials) is { evidence: var evidence } fit
            && evidence.Count >= evidence.Size + StudentPredictive.LeastFreedom && evidence.FirstDependent() < 0 ? fit : null;

    public Predictive Predict(Predictive[] forecasts)
    {
        var (x, offset) = Row(forecasts);
        var freedom = evidence.Count - evidence.Size;
        var leverage = evidence.Unscaled().Select((cell, index) => x[index / x.Length] * cell * x[index % x.Length]).Sum();
        var mean = offset + x.Zip(evidence.Solve(), (value, weight) => value * weight).Sum();
        return Predictive.StudentT(mean, Math.Sqrt(evidence.SumOfSquares / freedom * (1 + leverage)), freedom);
    }

    // Weights add up to 1 when everything is measured from the last member's forecast.
    private (double[] Regressors, double Offset) Row(Predictive[] forecasts) => rule switch
    {
        CombinationRule.Regression => ([1, .. forecasts.Select(forecast => forecast.Mean)], 0),
        CombinationRule.RegressionSumToOne => ([.. forecasts[..^1].Select(forecast => forecast.Mean - forecasts[^1].Mean)], forecasts[^1].Mean),
        _ => ([.. forecasts.Select(forecast => forecast.Mean)], 0),
    };
}
