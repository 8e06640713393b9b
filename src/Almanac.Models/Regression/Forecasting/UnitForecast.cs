using Almanac.Models.Distributions;
using Almanac.Models.Regression.Estimation;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models.Regression.Forecasting;

/// <summary>One unit's forecasts and the regressions behind them, or the reason that it has none.</summary>
internal sealed record UnitForecast(string Variable, string Unit, Period First, Choice Choice)
{
    /// <summary>The iterated steps first, and then each direct one.</summary>
    public IReadOnlyList<IteratedSteps> Runs { get; init; } = [];

    /// <summary>The regression of the first step.</summary>
    public PanelFit? Fit { get; init; }

    /// <summary>The point forecasts, after any shrinkage towards the other units'.</summary>
    public IReadOnlyList<double> Means { get; init; } = [];

    /// <summary>Why there are fewer steps than were asked for, or none.</summary>
    public string? Obstacle { get; init; }

    public bool IsMisspecified { get; init; }

    public ForecastPath? Path
    {
        get
        {
            if (Runs is [] or [_])
            {
                return Runs is [var only]
                    ? ForecastPath.Student(Variable, Unit, First, [.. Means], only.Covariance(), only.Estimate.Uncertainty.Freedom)
                    : null;
            }

            var spreads = Runs.SelectMany(run => run.Covariance().Where((_, cell) => cell % (run.Means.Count + 1) == 0)
                .Select(square => (Scale: Math.Sqrt(Math.Max(0, square)), run.Estimate.Uncertainty.Freedom)));

            // Separate regressions say nothing of their joint errors, so the correlation is that of their errors in the sample.
            var errors = Runs.SelectMany(run => run.PastErrors()).ToList();
            double[] products = [.. errors.SelectMany(row => errors.Select(column => row.Sum(error => error.Value * column.GetValueOrDefault(error.Key))))];
            return new(Variable, Unit, First, [.. Means.Zip(spreads, (mean, spread) => Predictive.StudentT(mean, spread.Scale, spread.Freedom))])
            {
                Correlation = ForecastPath.CorrelationOf(products, errors.Count),
            };
        }
    }

    public double MeanAt(Period period) => Means.Count > 0 && (uint)(period - First) < (uint)Means.Count ? Means[period - First] : double.NaN;
}
