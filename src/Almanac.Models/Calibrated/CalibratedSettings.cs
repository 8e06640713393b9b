using System.ComponentModel.DataAnnotations;
using Almanac.Models.Results;
using Almanac.Series.Settings;

namespace Almanac.Models.Calibrated;

/// <summary>Another model's forecasts, with bands rescaled to the errors that it has made in the backtest so far.</summary>
[ModelType("calibrated")]
public sealed record CalibratedSettings : ModelSettings, IExplainsNews
{
    /// <summary>The model whose bands are rescaled. Its means are kept.</summary>
    public required ModelName Of { get; init; }

    /// <summary>Which past forecasts count as made at the same lead. Default: horizon.</summary>
    public CalibrationLead By { get; init; } = CalibrationLead.Horizon;

    /// <summary>How past errors are measured. Default: standardized.</summary>
    public CalibrationErrors Errors { get; init; } = CalibrationErrors.Standardized;

    /// <summary>Learn one scale from all units' standardized errors. Default: true; raw errors are never pooled.</summary>
    public bool? Pooled { get; init; }

    /// <summary>An error's weight falls by this factor with each period of its age. Default: 1.</summary>
    [Range(0.8, 1)]
    public double Discount { get; init; } = 1;

    /// <summary>Count no error as more than 2.5 standard deviations, so that a year like 2020 does not widen the bands for ever. Default: true.</summary>
    public bool Robust { get; init; } = true;

    /// <summary>The model's own bands count as much as this many past errors. Default: 4.</summary>
    [Range(0.0, 1e6)]
    public double Prior { get; init; } = 4;

    internal override bool ReadsRecord => true;

    IReadOnlyList<NewsItem> IExplainsNews.Explain(
        ModelContext before, ModelResult earlier, ModelContext now, ModelResult later, IReadOnlyDictionary<ModelName, IReadOnlyList<NewsItem>> inputs)
    {
        static HashSet<(string, string, Series.Period)> Covered(ModelResult result) =>
            [.. result.Forecasts.SelectMany(path => path.Steps.Select((_, step) => (path.Variable, path.Unit, path.First + step)))];
        var both = Covered(earlier);
        both.IntersectWith(Covered(later));
        return [.. inputs.GetValueOrDefault(Of, []).Where(item => both.Contains((item.Variable, item.Unit, item.Period)))];
    }

    internal override ModelResult Run(ModelContext context) => new Recalibration(this, context).Run();

    internal override IEnumerable<SettingProblem> Check()
    {
        if (Pooled == true && Errors == CalibrationErrors.Raw)
        {
            yield return new("pooled", "raw errors differ in size between units and cannot be pooled; remove 'pooled', or use 'errors: standardized'");
        }
    }
}

/// <summary>What makes two forecasts alike in how far ahead they look.</summary>
public enum CalibrationLead
{
    /// <summary>Periods past the target's last observation.</summary>
    Horizon,

    /// <summary>Months from the origin to the end of the target period, for nowcasts. Until there is such a past forecast, the horizon is used.</summary>
    MonthsAhead,
}

/// <summary>How past errors are measured.</summary>
public enum CalibrationErrors
{
    /// <summary>In the standard deviations that the model gave, so that its bands still widen and narrow as it says.</summary>
    Standardized,

    /// <summary>In the target's own units. A model that gives only point forecasts always uses these.</summary>
    Raw,
}
