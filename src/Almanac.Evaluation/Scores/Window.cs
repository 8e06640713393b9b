using Almanac.Series;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Scores;

/// <summary>A scoring window as it applies in one run.</summary>
internal sealed class Window(string name, ScoreWindow settings, IReadOnlyList<PeriodRange> excludedEverywhere, DateOnly newest)
{
    private readonly PeriodRange[] excluded = [.. settings.Exclude, .. excludedEverywhere];
    private readonly DateOnly? from = new[] { settings.From?.Start, settings.Last?.Before(newest).AddDays(1) }.Max();
    private readonly DateOnly? to = settings.To?.End;

    public string Name => name;

    /// <summary>'all', the user's windows, and 'real' and 'pseudo' if the backtest holds both kinds of forecast.</summary>
    public static IReadOnlyList<Window> Of(EvaluationInput input, IEnumerable<ScoredForecast> forecasts)
    {
        var newest = forecasts.Where(forecast => forecast.Row.Actual.HasValue).Max(forecast => (DateOnly?)forecast.Period.End) ?? input.Results.Origin;
        List<KeyValuePair<string, ScoreWindow>> windows = [new(ScoreWindow.All, new()), .. input.Scoring.Windows];
        if (input.Results.Past.Where(run => run.Result.Forecasts.Count > 0).Select(run => run.Information).Distinct().Count() > 1)
        {
            windows.Add(new(ScoreWindow.Real, new() { Information = Information.Real }));
            windows.Add(new(ScoreWindow.Pseudo, new() { Information = Information.Pseudo }));
        }

        return [.. windows.Select(window => new Window(window.Key, window.Value, input.Scoring.Exclude, newest))];
    }

    public bool Holds(ScoredForecast forecast) => Holds(forecast.Period, forecast.Row.Information);

    public bool Holds(Period period, Information information)
    {
        if (settings.Information is { } wanted && wanted != information)
        {
            return false;
        }

        foreach (var range in excluded)
        {
            if (range.Overlaps(period))
            {
                return false;
            }
        }

        return (from is null || period.End >= from) && (to is null || period.Start <= to);
    }

    /// <summary>For an outcome that spans several periods, all of which must lie in the window.</summary>
    public bool Holds(Period first, int periods, Information information) => Enumerable.Range(0, periods).All(step => Holds(first + step, information));
}
