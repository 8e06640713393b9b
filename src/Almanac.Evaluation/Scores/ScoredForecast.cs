using Almanac.Evaluation.Tables;
using Almanac.Models.Distributions;
using Almanac.Series;

namespace Almanac.Evaluation.Scores;

/// <summary>One row of the backtest, with what comparisons need beside it.</summary>
internal sealed class ScoredForecast
{
    public ScoredForecast(IssuedPath issued, int step)
    {
        var (run, path, density) = (issued.Run, issued.Path, issued.Path.Steps[step]);
        var (period, bands) = (path.First + step, Bands.Of(density));
        var actual = issued.OutturnVintage(period)?[period];
        var (crps, logScore, pit) = actual is { } value && density is not PointPredictive
            ? (Cell.Of(density.Crps(value)), Cell.Of(density.LogDensity(value)), Cell.Of(density.Cdf(value)))
            : (null, null, null);
        Row = new(
            run.Model, path.Variable, path.Unit, run.Origin, period, period.Start, path.FirstHorizon + step, period.MonthsAhead(run.Origin), run.Information,
            bands.Mean, bands.Sd, bands.Q05, bands.Q25, bands.Q50, bands.Q75, bands.Q95, actual, Cell.Of(actual - bands.Mean), crps, logScore, pit);
        (Error, LastSeen) = (Row.Error ?? double.NaN, issued.Seen());
    }

    public BacktestRow Row { get; }

    public Period Period => Row.Period;

    /// <summary>Actual less mean; NaN until the outturn is known.</summary>
    public double Error { get; }

    /// <summary>The target's last observation at the origin, or NaN.</summary>
    public double LastSeen { get; }

    /// <summary>Every model's forecast of the same unit and period from the same origin, by the model's place in the pipeline.</summary>
    public ScoredForecast?[] Peers { get; set; } = [];

    /// <summary>1 if the outturn lies in the central 50% band, else 0; null without a density.</summary>
    public double? Inside50 => Inside(Row.Q25, Row.Q75);

    public double? Inside90 => Inside(Row.Q05, Row.Q95);

    /// <summary>This forecast's squared error less another's; exactly 0 where they differ only by rounding, which no test should judge.</summary>
    public double ExcessLoss(ScoredForecast other) => Gap(other) * (Error + other.Error);

    /// <summary>This forecast's error less another's.</summary>
    public double Gap(ScoredForecast other) => Math.Abs(Error - other.Error) <= 1e-10 * (Math.Abs(Error) + Math.Abs(other.Error)) ? 0 : Error - other.Error;

    private double? Inside(double? low, double? high) => low is null ? null : low <= Row.Actual && Row.Actual <= high ? 1 : 0;
}
