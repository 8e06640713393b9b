using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series.Vintages;

namespace Almanac.Models;

/// <summary>All that a model may know at one origin.</summary>
internal sealed record ModelContext(Snapshot Snapshot)
{
    public DateOnly Origin => Snapshot.Origin;

    /// <summary>Periods to forecast past each target's last observation.</summary>
    public int Horizon { get; init; } = 1;

    public EstimationSample Sample { get; init; } = EstimationSample.All;

    /// <summary>
    /// Set at the run's own origin: also return parameters, components, diagnostics, residuals, responses, scenarios and
    /// findings. It never changes a forecast.
    /// </summary>
    public bool Detailed { get; init; }

    /// <summary>The only source of randomness allowed. It depends on the origin alone.</summary>
    public int Seed => Origin.DayNumber;

    /// <summary>The results at this origin of the models that the settings name. One that failed has no forecasts.</summary>
    public IReadOnlyDictionary<ModelName, ModelResult> Inputs { get; init; } = new Dictionary<ModelName, ModelResult>();

    /// <summary>
    /// For each model that the settings name, its forecasts at earlier backtest origins whose outturn was known at this
    /// origin, oldest first. Filled only if <see cref="ModelSettings.ReadsRecord"/>.
    /// </summary>
    public IReadOnlyDictionary<ModelName, IReadOnlyList<PastForecast>> Record { get; init; } = new Dictionary<ModelName, IReadOnlyList<PastForecast>>();

    /// <summary>The <see cref="ModelResult.State"/> of the previous origin in the same calendar year, if there is one.</summary>
    public IReadOnlyDictionary<string, double[]>? WarmStart { get; init; }

    /// <summary>False between refits: apply the parameters of <see cref="WarmStart"/> without estimating.</summary>
    public bool Reestimate { get; init; } = true;

    /// <summary>To be checked in every long loop.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>A forecast made at an earlier origin, with its outturn as known now.</summary>
internal sealed record PastForecast(string Variable, string Unit, DateOnly Origin, Series.Period Period, int Horizon, Predictive Density, double Actual);
