using Almanac.Series.Settings;

namespace Almanac.Series;

/// <summary>A stretch of time, with both ends included. Its ends may have any frequency.</summary>
public sealed record PeriodRange : IChecked
{
    /// <summary>The first period. Default: no lower end.</summary>
    public Period? From { get; init; }

    /// <summary>The last period. Default: no upper end.</summary>
    public Period? To { get; init; }

    /// <summary>One period, such as 2020 or 2020Q2.</summary>
    [Form]
    public static PeriodRange Only(Period period) => new() { From = period, To = period };

    /// <summary>Whether any day of the period lies in the range.</summary>
    internal bool Overlaps(Period period) => !(period.End < From?.Start) && !(period.Start > To?.End);

    IEnumerable<SettingProblem> IChecked.Check()
    {
        if (From?.Start > To?.End)
        {
            yield return new("to", $"'to' ({To}) comes before 'from' ({From}); swap them");
        }
    }
}
