using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Series;

namespace Almanac.Evaluation.Scores;

/// <summary>The scored forecasts of one variable in one window at one lead, by model.</summary>
internal sealed record Contest(string Variable, Window Window, LeadKind By, int? Lead, IReadOnlyList<Entrant> Entrants)
{
    /// <summary>Splits the forecasts that have an outturn. They come in the backtest's order: by model, then oldest first.</summary>
    public static IReadOnlyList<Contest> Of(IEnumerable<ScoredForecast> forecasts, IReadOnlyList<string> models, IReadOnlyList<Window> windows)
    {
        var places = models.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        List<Contest> contests = [];
        foreach (var variable in forecasts.Where(forecast => !double.IsNaN(forecast.Error)).GroupBy(forecast => forecast.Row.Variable))
        {
            Introduce(variable, places);
            foreach (var window in windows)
            {
                var held = variable.Where(window.Holds).ToList();
                foreach (var by in new[] { LeadKind.All, LeadKind.Horizon, LeadKind.MonthsAhead })
                {
                    contests.AddRange(held.GroupBy(forecast => LeadOf(forecast.Row, by)).OrderBy(lead => lead.Key).Select(lead => new Contest(
                        variable.Key, window, by, by == LeadKind.All ? null : lead.Key,
                        [.. lead.GroupBy(forecast => forecast.Row.Model).Select(model => new Entrant(model.Key, places[model.Key], [.. model]))])));
                }
            }
        }

        return contests;
    }

    /// <summary>The entrant of that name, if it forecast anything here.</summary>
    public Entrant? Find(ModelName? model) => Entrants.FirstOrDefault(entrant => entrant.Model == model?.Text);

    /// <summary>The same forecast by another model, if it made it and that counts here too.</summary>
    public ScoredForecast? Peer(ScoredForecast forecast, Entrant other) =>
        forecast.Peers[other.Place] is { } peer && (peer.Row.Information == forecast.Row.Information || Window.Holds(peer))
        && LeadOf(peer.Row, By) == LeadOf(forecast.Row, By) ? peer : null;

    /// <summary>The forecasts that another model made too, each beside that model's.</summary>
    public List<Pair> Pairs(IEnumerable<ScoredForecast> forecasts, Entrant? other) => other is null
        ? []
        : [.. forecasts.Select(forecast => Peer(forecast, other) is { } peer ? new Pair(forecast, peer) : null).OfType<Pair>()];

    private static int LeadOf(BacktestRow row, LeadKind by) => by switch
    {
        LeadKind.Horizon => row.Horizon,
        LeadKind.MonthsAhead => row.MonthsAhead,
        _ => 0,
    };

    private static void Introduce(IEnumerable<ScoredForecast> forecasts, Dictionary<string, int> places)
    {
        Dictionary<Occasion, ScoredForecast?[]> occasions = [];
        foreach (var forecast in forecasts)
        {
            var occasion = new Occasion(forecast.Row.Unit, forecast.Row.Origin, forecast.Period);
            forecast.Peers = occasions.GetValueOrDefault(occasion) ?? (occasions[occasion] = new ScoredForecast?[places.Count]);
            forecast.Peers[places[forecast.Row.Model]] = forecast;
        }
    }

    private sealed record Occasion(string Unit, DateOnly Origin, Period Period);
}

/// <summary>One model's forecasts in a contest. <c>Place</c> is the model's position in the pipeline.</summary>
internal sealed record Entrant(string Model, int Place, IReadOnlyList<ScoredForecast> Forecasts)
{
    public IReadOnlyList<IGrouping<string, ScoredForecast>> ByUnit() =>
        [.. Forecasts.GroupBy(forecast => forecast.Row.Unit).OrderBy(unit => unit.Key, StringComparer.Ordinal)];
}

/// <summary>Two models' forecasts of the same value from the same origin.</summary>
internal sealed record Pair(ScoredForecast Own, ScoredForecast Rival);
