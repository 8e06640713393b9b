using Almanac.Evaluation.Significance;
using Almanac.Evaluation.Tables;
using Almanac.Series;
using MathNet.Numerics.Statistics;

namespace Almanac.Evaluation.Scores;

/// <summary>Each model's accuracy on all the forecasts that it made.</summary>
internal static class ScoreTable
{
    public static IEnumerable<ScoreRow> Of(Contest contest, ScoringSettings scoring)
    {
        var (lead, benchmark) = (contest.Lead!.Value, contest.Find(scoring.Benchmark));
        foreach (var entrant in contest.Entrants)
        {
            ScoreRow Score(ScoreSummary summary, string unit, IReadOnlyList<ScoredForecast> forecasts)
            {
                var pairs = contest.Pairs(forecasts, benchmark);
                return new(
                    entrant.Model, contest.Variable, contest.Window.Name, contest.By, lead, summary, unit, forecasts.Count,
                    Rmse(forecasts), Mae(forecasts), forecasts.Average(one => one.Error), RelativeRmse(pairs), AccuracyTests.DieboldMariano(pairs)?.PValue,
                    forecasts.Average(one => one.Row.Crps), forecasts.Average(one => one.Row.LogScore),
                    forecasts.Average(one => one.Inside50), forecasts.Average(one => one.Inside90));
            }

            var units = entrant.ByUnit().Select(unit => Score(ScoreSummary.Unit, unit.Key, [.. unit])).ToList();
            var pooled = units is [var only]
                ? only with { Summary = ScoreSummary.Pooled, Unit = Panel.NoUnit }
                : Score(ScoreSummary.Pooled, Panel.NoUnit, entrant.Forecasts);
            foreach (var row in units.Append(pooled).Append(MedianOf(units, pooled)))
            {
                yield return row;
            }
        }
    }

    public static double Rmse(IEnumerable<ScoredForecast> forecasts) => Math.Sqrt(forecasts.Average(one => one.Error * one.Error));

    public static double Mae(IEnumerable<ScoredForecast> forecasts) => forecasts.Average(one => Math.Abs(one.Error));

    public static double? RelativeRmse(IReadOnlyList<Pair> pairs) =>
        Cell.Of(Math.Sqrt(pairs.Sum(pair => pair.Own.Error * pair.Own.Error) / pairs.Sum(pair => pair.Rival.Error * pair.Rival.Error)));

    private static ScoreRow MedianOf(List<ScoreRow> units, ScoreRow pooled)
    {
        double? Median(Func<ScoreRow, double?> score) => Cell.Of(ArrayStatistics.MedianInplace([.. units.Select(score).OfType<double>()]));
        return pooled with
        {
            Summary = ScoreSummary.Median,
            Rmse = Median(row => row.Rmse),
            Mae = Median(row => row.Mae),
            Bias = Median(row => row.Bias),
            RelativeRmse = Median(row => row.RelativeRmse),
            DmP = null,
            Crps = Median(row => row.Crps),
            LogScore = Median(row => row.LogScore),
            Coverage50 = Median(row => row.Coverage50),
            Coverage90 = Median(row => row.Coverage90),
        };
    }
}
