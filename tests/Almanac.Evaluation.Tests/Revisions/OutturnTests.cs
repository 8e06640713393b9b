using Almanac.Evaluation.Tables;
using Almanac.Models.Distributions;
using Almanac.Series;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Evaluation.Tests.Revisions;

public sealed class OutturnTests
{
    [Fact]
    public void Every_rule_matches_a_search_through_the_vintages_whatever_was_asked_before() => Gen.Int.ForAll(40, seed =>
    {
        var random = new Random(seed);
        var day = new DateOnly(2003, 3, 31);
        List<(DateOnly Date, double[][] Units)> vintages = [.. Enumerable.Range(0, 12).Select(_ =>
        {
            day = Period.Containing(day.AddMonths(random.Next(1, 15)), Frequency.Monthly).End;
            return (day, new[] { Enumerable.Range(0, day.Year - 2000).Select(_ => random.Next(6) == 0 ? double.NaN : random.NextDouble()).ToArray() });
        })];
        var timeline = Trial.Of(vintages).Timeline;
        OutturnRule[] rules = [OutturnRule.First, OutturnRule.Latest, new() { Release = 3 }, new() { After = CalendarSpan.Parse("2y") }];
        var outturns = rules.Select(rule => new Outturns(timeline, new() { Outturn = rule }, Trial.Targets)).ToList();
        for (var question = 0; question < 60; question++)
        {
            var (t, asOf) = (random.Next(12), vintages[random.Next(12)].Date.AddDays(random.Next(2) * random.Next(200)));
            var known = vintages.Where(vintage => vintage.Date <= asOf)
                .Select(vintage => (vintage.Date, Value: Cell.Of(t < vintage.Units[0].Length ? vintage.Units[0][t] : null))).ToList();
            var (releases, due) = (known.FindAll(one => one.Value is not null), Trial.Time(t + 2).End);
            var after = due > asOf ? null : releases.FindLast(one => one.Date <= due).Value ?? releases.FirstOrDefault().Value;

            Assert.Equal(
                [releases.FirstOrDefault().Value, known[^1].Value, releases.ElementAtOrDefault(2).Value, after],
                outturns.Select(one => one.Find("y", Panel.NoUnit, Trial.Time(t), asOf)));
        }
    });

    [Fact]
    public void Before_the_first_vintage_only_what_the_lag_allows_is_known()
    {
        var outturns = new Outturns(Trial.Of([5, 6, 7, 8]).Timeline, new(), Trial.Targets);

        Assert.Equal(6, outturns.Find("y", Panel.NoUnit, Trial.Time(1), Trial.Time(1).End));
        Assert.Null(outturns.Find("y", Panel.NoUnit, Trial.Time(1), Trial.Time(1).End.AddDays(-1)));
        Assert.Null(outturns.Find("y", Panel.NoUnit, Period.Quarter(2001, 1), Trial.Time(3).End));
        Assert.Null(outturns.Find("unknown", Panel.NoUnit, Trial.Time(1), Trial.Time(3).End));
    }

    [Fact]
    public void Revisions_run_from_true_first_releases_to_the_newest_value()
    {
        var trial =
            Trial.Of([(Trial.Time(1).End, [[9, 1]]), (Trial.Time(2).End, [[9, 1.5, -1]]), (Trial.Time(3).End, [[0, 2, 2, 7]])]) with { Origins = [0, 1, 2] };

        var tables = trial.With("m", (_, _, _) => new PointPredictive(0)).Evaluate();

        Assert.Equal([(2001, 1, 2), (2002, -1, 2)], tables.Releases.Select(row => (row.Period.Start.Year, row.First, row.Latest)));
        Assert.Equal((2, 2, 2, 0.5), tables.Revisions.Select(row => (row.N, row.Mean, row.MeanAbsolute, row.SignChanges)).Single());
        Assert.Equal(1 - (2 * Math.Atan(2) / Math.PI), tables.Revisions[0].MeanP!.Value, 1e-12);
        Assert.Equal(
            (2, 1, 2, Math.Sqrt(5), 0.75),
            tables.RevisionErrors.Where(row => row is { Window: "all", By: LeadKind.All })
                .Select(row => (row.N, row.RmseFirst, row.RmseLatest, row.RmsRevision, row.RevisionShare)).Single());
    }

    [Fact]
    public void One_vintage_shows_no_revisions() => Assert.Empty(Trial.Of([1, 2, 3]).With("m", (_, _, _) => new PointPredictive(0)).Evaluate().Revisions);
}
