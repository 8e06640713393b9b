using Almanac.Evaluation.Scores;
using Almanac.Evaluation.Significance;
using Almanac.Evaluation.Tables;
using Almanac.Series;
using MathNet.Numerics.Statistics;

namespace Almanac.Evaluation.Revisions;

/// <summary>How targets were revised after their first release, and what that added to forecast errors.</summary>
internal static class RevisionTables
{
    public static RunTables Add(RunTables tables, EvaluationInput input, IssuedPaths paths, IReadOnlyList<Contest> contests)
    {
        var releases = InOrder.Map([.. paths.All.Select(issued => issued.Path.Variable).Distinct()], input.Threads, variable => Releases(variable, input));
        var byPeriod = releases.SelectMany(rows => rows).ToDictionary(row => (row.Variable, row.Unit, row.Period));
        var revised = releases.Where(rows => rows.Count > 0).Select(rows => rows[0].Variable).ToHashSet();
        return tables with
        {
            Releases = [.. releases.SelectMany(rows => rows)],
            Revisions = [.. releases.Where(rows => rows.Count > 0).SelectMany(rows => Summaries(rows, input.Scoring.Exclude))],
            RevisionErrors = [.. contests.Where(contest => revised.Contains(contest.Variable)).SelectMany(contest => Errors(contest, byPeriod))],
        };
    }

    // Only periods whose first release was seen and could be revised since. Of the first vintage's periods, that is taken to be the newest alone.
    private static List<ReleaseRow> Releases(string variable, EvaluationInput input)
    {
        List<ReleaseRow> rows = [];
        if (input.Outturns.HistoryOf(variable) is not { FirstVintage: { } oldest } history || history.InForce(input.LastDay) is var newest && newest <= oldest)
        {
            return rows;
        }

        var latest = history.Known(newest);
        foreach (var unit in latest.Units)
        {
            // A unit that joins later, or history that is extended backwards, arrives long after its true first release.
            var seen = latest[unit].Observations()
                .Select(one => (one.Period, one.Value, First: history.FirstRelease(unit, one.Period, newest)!.Value)).ToList();
            var joined = seen.Min(one => one.First.Vintage);
            var from = seen.Last(one => one.First.Vintage == joined).Period;
            rows.AddRange(seen.Where(one => one.Period >= from && one.First.Vintage < newest).Select(one =>
                new ReleaseRow(variable, unit, one.Period, one.First.Vintage, one.First.Value, one.Value, one.Value - one.First.Value)));
        }

        return rows;
    }

    private static IEnumerable<RevisionRow> Summaries(List<ReleaseRow> releases, IReadOnlyList<PeriodRange> excluded)
    {
        var kept = releases.FindAll(row => !excluded.Any(range => range.Overlaps(row.Period)));
        var units = kept.Where(row => row.Unit != Panel.NoUnit).GroupBy(row => row.Unit).Select(unit => Summary([.. unit], ScoreSummary.Unit, unit.Key));
        return kept.Count == 0 ? [] : units.Prepend(Summary(kept, ScoreSummary.Pooled, Panel.NoUnit));
    }

    private static RevisionRow Summary(List<ReleaseRow> rows, ScoreSummary summary, string unit)
    {
        // An annual revision moves a whole year's periods together.
        var periods = rows.GroupBy(row => row.Period.Index).OrderBy(period => period.Key).ToList();
        var means = new PeriodMeans(
            [.. periods.Select(period => period.Key)],
            [.. periods.Select(period => period.Average(row => row.Revision))],
            rows[0].Period.Frequency.PeriodsPerYear());
        var rms = rows.Select(row => row.Revision).RootMeanSquare();
        return new(
            rows[0].Variable, summary, unit, rows.Count, rows.Average(row => row.Revision), rows.Average(row => Math.Abs(row.Revision)), rms,
            means.TestMean()?.PValue,
            Cell.Of(rms / rows.Select(row => row.Latest).StandardDeviation()), rows.Average(row => row.First * row.Latest < 0 ? 1 : 0));
    }

    private static IEnumerable<RevisionErrorRow> Errors(Contest contest, Dictionary<(string, string, Period), ReleaseRow> releases)
    {
        foreach (var entrant in contest.Entrants)
        {
            double first = 0, latest = 0, revision = 0;
            var n = 0;
            foreach (var row in entrant.Forecasts.Select(forecast => forecast.Row))
            {
                if (releases.TryGetValue((row.Variable, row.Unit, row.Period), out var release))
                {
                    first += Math.Pow(release.First - row.Mean, 2);
                    latest += Math.Pow(release.Latest - row.Mean, 2);
                    revision += release.Revision * release.Revision;
                    n++;
                }
            }

            if (n > 0)
            {
                yield return new(
                    entrant.Model, contest.Variable, contest.Window.Name, contest.By, contest.Lead, n,
                    Math.Sqrt(first / n), Math.Sqrt(latest / n), Math.Sqrt(revision / n), Cell.Of(1 - (first / latest)));
            }
        }
    }
}
