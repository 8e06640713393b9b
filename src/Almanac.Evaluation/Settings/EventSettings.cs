using System.ComponentModel.DataAnnotations;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Evaluation;

/// <summary>A run of consecutive periods in which a variable meets a condition.</summary>
internal sealed record EventSettings : IChecked
{
    /// <summary>The forecast variable that the event is about. Default: each one.</summary>
    public Formula? Variable { get; init; }

    /// <summary>The condition: a value below this. Default: no upper bound.</summary>
    public double? Below { get; init; }

    /// <summary>The condition: a value above this. Default: no lower bound.</summary>
    public double? Above { get; init; }

    /// <summary>Apply the condition to the change from the period before. Default: false.</summary>
    public bool Change { get; init; }

    /// <summary>How many periods in a row must meet the condition. Default: 1.</summary>
    [Range(1, 60)]
    public int Periods { get; init; } = 1;

    /// <summary>The run must be complete within this many periods after the last observation; the horizon must reach as far. Default: as 'periods'.</summary>
    [Range(1, 60)]
    public int? Within { get; init; }

    /// <summary>Let a run begin in periods that are already observed. Default: false.</summary>
    public bool CountObserved { get; init; }

    internal int Steps => Within ?? Periods;

    public IEnumerable<SettingProblem> Check()
    {
        if (Below is null && Above is null)
        {
            yield return new("", "an event needs a condition; give 'below', 'above' or both");
        }

        if (Above >= Below)
        {
            yield return new("above", $"no value is both above {Above} and below {Below}; swap them, or write two events");
        }

        if (Steps < Periods && !CountObserved)
        {
            yield return new("within", $"a run of {Periods} periods does not fit within {Steps}; raise 'within' or set 'count_observed: true'");
        }
    }
}
