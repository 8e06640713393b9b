using Almanac.Evaluation.Scores;
using Almanac.Evaluation.Tables;
using Almanac.Numerics.Statistics;
using Almanac.Series;

namespace Almanac.Evaluation.Significance;

/// <summary>Every test on every model's record: pooled over units, and by horizon also for each unit.</summary>
internal static class ForecastTestTable
{
    public static IEnumerable<ForecastTestRow> Of(Contest contest, ScoringSettings scoring) => contest.Entrants.SelectMany(entrant =>
    {
        var units = contest.By == LeadKind.Horizon ? entrant.ByUnit().Where(unit => unit.Key != Panel.NoUnit) : [];
        return Rows(contest, scoring, entrant, Panel.NoUnit)
            .Concat(units.SelectMany(unit => Rows(contest, scoring, entrant with { Forecasts = [.. unit] }, unit.Key)));
    });

    private static List<ForecastTestRow> Rows(Contest contest, ScoringSettings scoring, Entrant entrant, string unit)
    {
        List<ForecastTestRow> rows = [];
        void Add(ForecastTest test, IEnumerable<ScoredForecast> tested, TestResult? result, Entrant? against = null)
        {
            if (result is not null)
            {
                rows.Add(new(
                    entrant.Model, contest.Variable, contest.Window.Name, contest.By, contest.Lead!.Value,
                    unit == Panel.NoUnit ? ScoreSummary.Pooled : ScoreSummary.Unit, unit,
                    test, against?.Model, tested.Select(one => one.Period.Index).ToHashSet().Count, result.Estimate, result.Statistic, result.PValue));
            }
        }

        var (forecasts, benchmark) = (entrant.Forecasts, contest.Find(scoring.Benchmark));
        var nested = scoring.Nested.TryGetValue(entrant.Model, out var smaller) ? contest.Find(smaller) : benchmark;
        var (pairs, nestedPairs) = (contest.Pairs(forecasts, benchmark), contest.Pairs(forecasts, nested));
        var densities = forecasts.Where(one => one.Row.Pit.HasValue).ToList();
        Add(ForecastTest.DieboldMariano, pairs.Select(pair => pair.Own), AccuracyTests.DieboldMariano(pairs), benchmark);
        Add(ForecastTest.ClarkWest, nestedPairs.Select(pair => pair.Own), AccuracyTests.ClarkWest(nestedPairs), nested);
        Add(ForecastTest.Bias, forecasts, AccuracyTests.Bias(forecasts));
        Add(ForecastTest.MincerZarnowitz, forecasts, AccuracyTests.MincerZarnowitz(forecasts));
        Add(ForecastTest.PesaranTimmermann, forecasts, AccuracyTests.PesaranTimmermann(forecasts));
        Add(ForecastTest.PitUniformity, densities, CalibrationTests.PitUniformity(densities));
        Add(ForecastTest.Coverage50, densities, CalibrationTests.Coverage(densities, one => one.Inside50, 0.5));
        Add(ForecastTest.Coverage90, densities, CalibrationTests.Coverage(densities, one => one.Inside90, 0.9));
        return rows;
    }
}
