using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Evaluation.Backtests;

/// <summary>The spacing of a backtest's origins.</summary>
internal enum OriginStep
{
    /// <summary>31 December of each year.</summary>
    Year,

    /// <summary>The last day of each quarter.</summary>
    Quarter,

    /// <summary>The last day of each month.</summary>
    Month,

    /// <summary>Each Sunday.</summary>
    Week,

    /// <summary>The date of each vintage of any source.</summary>
    Vintage,
}

/// <summary>The past origins to forecast from.</summary>
internal sealed record BacktestSettings : IChecked
{
    public const int MaxOrigins = 20_000;

    /// <summary>No origin is earlier than this date or period. Default: the first vintage.</summary>
    public Period? From { get; init; }

    /// <summary>No origin is later than this date or period. Default: the newest vintage.</summary>
    public Period? To { get; init; }

    /// <summary>The spacing of the origins. Default: the frequency of the first model's target.</summary>
    public OriginStep? Every { get; init; }

    /// <summary>The origins up to <paramref name="last"/>, oldest first.</summary>
    /// <exception cref="InputException">There are more than <see cref="MaxOrigins"/>.</exception>
    public IReadOnlyList<DateOnly> Origins(IReadOnlyList<DateOnly> vintages, DateOnly last, Func<Frequency> targetFrequency)
    {
        var first = From?.Start ?? vintages[0];
        last = To?.End < last ? To.Value.End : last;
        Frequency? frequency = Every switch
        {
            OriginStep.Year => Frequency.Annual,
            OriginStep.Quarter => Frequency.Quarterly,
            OriginStep.Month => Frequency.Monthly,
            OriginStep.Week => Frequency.Weekly,
            OriginStep.Vintage => null,
            _ => targetFrequency(),
        };
        var candidates = frequency is { } step && Period.Containing(first, step) is var start
            ? Enumerable.Range(0, Math.Max(0, Period.Containing(last, step) - start + 1)).Select(offset => (start + offset).End)
            : vintages;
        List<DateOnly> origins = [.. candidates.Where(day => day >= first && day <= last).Take(MaxOrigins + 1)];
        return origins.Count <= MaxOrigins
            ? origins
            : throw new InputException($"the backtest has more than {MaxOrigins:N0} origins; start it later, or choose a longer step with 'every'");
    }

    IEnumerable<SettingProblem> IChecked.Check() => ((IChecked)new PeriodRange { From = From, To = To }).Check();
}
