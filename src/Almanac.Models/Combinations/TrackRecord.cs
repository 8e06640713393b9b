using Almanac.Models.Distributions;
using Almanac.Models.Regression;
using Almanac.Series;

namespace Almanac.Models.Combinations;

/// <summary>One outturn with every member's forecast of it, and how much it counts.</summary>
internal sealed record Trial(double Actual, Predictive[] Forecasts, double Weight);

/// <summary>The members' past forecasts. Only those that all of them made are compared, so that none gains by missing a hard period.</summary>
internal sealed class TrackRecord(CombinationSettings settings, ModelContext context)
{
    private readonly Dictionary<ModelName, ILookup<(string Variable, string Unit, int Lead), PastForecast>> byModel = [];

    /// <summary>What a forecast has in common with the past ones that decide its weights.</summary>
    public (string Variable, string Unit, int Lead) KindOf(string variable, string unit, DateOnly origin, Period period, int horizon) =>
        (variable, settings.Per == ErrorScope.All ? Panel.NoUnit : unit, settings.Match == RecordMatch.MonthsAhead ? period.MonthsAhead(origin) : horizon);

    public IReadOnlyList<Trial> Trials(IReadOnlyList<ModelName> members, (string Variable, string Unit, int Lead) kind)
    {
        var shared = members.SelectMany(member => Past(member)[kind])
            .Where(past => context.Sample.Includes(past.Period))
            .GroupBy(past => (past.Unit, past.Origin, past.Period))
            .Where(forecasts => forecasts.Count() == members.Count)
            .ToList();
        var newest = shared.Count == 0 ? default : shared.Max(forecasts => forecasts.Key.Period);
        return [.. shared.Select(forecasts =>
            new Trial(forecasts.First().Actual, [.. forecasts.Select(past => past.Density)],
                Math.Pow(settings.Discount ?? 1, newest - forecasts.Key.Period)))];
    }

    private ILookup<(string Variable, string Unit, int Lead), PastForecast> Past(ModelName member) => byModel.GetValueOrDefault(member)
        ?? (byModel[member] = context.Record.GetValueOrDefault(member, [])
            .ToLookup(past => KindOf(past.Variable, past.Unit, past.Origin, past.Period, past.Horizon)));
}
