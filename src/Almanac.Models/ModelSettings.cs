using Almanac.Models.Results;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models;

/// <summary>
/// A model as a pipeline describes it. The formulas and model names among its public properties are all that it may read:
/// validation, the order of estimation and the cache are derived from them.
/// </summary>
public abstract record ModelSettings : IChecked
{
    private protected ModelSettings()
    {
    }

    /// <summary>What the report calls this model. Default: its name.</summary>
    public string? Label { get; init; }

    /// <summary>The periods to estimate on, in place of the pipeline's.</summary>
    public SampleSettings? Sample { get; init; }

    /// <summary>Periods to forecast past each target's last observation, in place of the pipeline's.</summary>
    [System.ComponentModel.DataAnnotations.Range(1, 600)]
    public int? Horizon { get; init; }

    /// <summary>What it forecasts, so that outturns can be found. Empty if it forecasts whatever the models that it names do.</summary>
    internal virtual IEnumerable<Formula> Targets => [];

    /// <summary>A multivariate model's <c>series</c> list. A target with the name of one of its entries means that entry.</summary>
    internal virtual IEnumerable<Formula> SeriesList => [];

    /// <summary>Whether <see cref="ModelContext.Record"/> is read, which makes a fit depend on earlier origins.</summary>
    internal virtual bool ReadsRecord => false;

    /// <summary>For a family that reads <see cref="ModelContext.WarmStart"/>, how often it estimates anew; otherwise null.</summary>
    internal virtual RefitInterval? WarmStarts => null;

    IEnumerable<SettingProblem> IChecked.Check() => Check();

    /// <summary>
    /// Estimates and forecasts at one origin, on one thread, as a pure function of the settings and the context. A unit with
    /// too little data gets a skipped fit. <c>MissingDataException</c> skips the whole model; any other exception fails it.
    /// </summary>
    internal abstract ModelResult Run(ModelContext context);

    internal virtual IEnumerable<SettingProblem> Check() => [];
}
