using Almanac.Evaluation.Significance;
using Almanac.Evaluation.Tables;

namespace Almanac.Evaluation.Scores;

/// <summary>Ranks models on the forecasts that all of them made, so that none can win by failing on hard dates.</summary>
internal static class RankingTable
{
    public static IEnumerable<RankingRow> Of(Contest contest, ScoringSettings scoring)
    {
        var (ranked, common) = CommonSample(contest, scoring);
        var samples = ranked.Select(entrant => common.ConvertAll(forecast => contest.Peer(forecast, entrant)!)).ToList();
        var confidence = ModelConfidenceSet.PValues([.. samples.Select(sample => PeriodMeans.Of(sample, one => one, one => one.Error * one.Error))]);
        var occasions = contest.Entrants.SelectMany(entrant => entrant.Forecasts).Select(forecast => forecast.Peers).Distinct().Count();
        RankingRow Unranked(Entrant entrant) => new(
            contest.Variable, contest.Window.Name, contest.By, contest.Lead, null, entrant.Model, entrant.Forecasts.Count, occasions - entrant.Forecasts.Count,
            null, null, null, null, null, null, null, null);

        var rows = samples.Select((sample, index) =>
        {
            var pairs = contest.Pairs(sample, contest.Find(scoring.Benchmark));
            var dense = sample.TrueForAll(one => one.Row.Crps.HasValue);
            return Unranked(ranked[index]) with
            {
                N = sample.Count,
                Rmse = ScoreTable.Rmse(sample),
                Mae = ScoreTable.Mae(sample),
                Crps = dense ? sample.Average(one => one.Row.Crps) : null,
                Coverage90 = dense ? sample.Average(one => one.Inside90) : null,
                RelativeRmse = ScoreTable.RelativeRmse(pairs),
                DmP = AccuracyTests.DieboldMariano(pairs)?.PValue,
                McsP = confidence?[index],
                InConfidenceSet = confidence is null ? null : confidence[index] > 1 - scoring.Confidence,
            };
        }).ToList();

        // Models with the same point forecasts share a rank, and the better density is listed first.
        return rows.Select(row => row with { Rank = 1 + rows.Count(other => other.Rmse < row.Rmse * (1 - 1e-12)) })
            .OrderBy(row => row.Rank).ThenBy(row => row.Crps ?? double.PositiveInfinity)
            .Concat(contest.Entrants.Where(entrant => !ranked.Contains(entrant)).Select(Unranked));
    }

    // One model with a short record would shrink everybody's sample, so models join by the length of their record while half of the longest is left.
    private static (List<Entrant> Ranked, List<ScoredForecast> Common) CommonSample(Contest contest, ScoringSettings scoring)
    {
        var chosen = scoring.Ranked.Count > 0;
        var candidates = contest.Entrants.Where(entrant => !chosen || scoring.Ranked.Contains(entrant.Model))
            .OrderByDescending(entrant => entrant.Forecasts.Count).ToList();
        List<Entrant> ranked = [];
        List<ScoredForecast> common = candidates.Count > 0 ? [.. candidates[0].Forecasts] : [];
        var fewest = chosen ? 1 : common.Count / 2.0;
        foreach (var entrant in candidates)
        {
            var shared = common.FindAll(forecast => contest.Peer(forecast, entrant) is not null);
            if (shared.Count >= fewest)
            {
                common = shared;
                ranked.Add(entrant);
            }
        }

        return ([.. ranked.OrderBy(entrant => entrant.Place)], common);
    }
}
