using Almanac.Evaluation.Tables;
using Almanac.Models.Distributions;
using Almanac.Series;

namespace Almanac.Evaluation.Tests.Scores;

public sealed class ScoreTests
{
    private static readonly Trial.Forecaster Zero = (_, _, _) => new PointPredictive(0);

    [Fact]
    public void Units_are_scored_apart_pooled_and_by_their_median()
    {
        var scores = Trial.Of([0, 1, -1], [0, 2, 2], [0, 0, 10]).With("m", (_, _, _) => Predictive.Normal(0, 2)).Evaluate().Scores;

        Assert.Equal(
            [(ScoreSummary.Unit, 2, 1, 1, 0), (ScoreSummary.Unit, 2, 2, 2, 2), (ScoreSummary.Unit, 2, Math.Sqrt(50), 5, 5),
                (ScoreSummary.Pooled, 6, Math.Sqrt(110 / 6.0), 16 / 6.0, 14 / 6.0), (ScoreSummary.Median, 6, 2, 2, 2)],
            scores.Where(row => row.By == LeadKind.Horizon).Select(row => (row.Summary, row.N, row.Rmse!.Value, row.Mae!.Value, row.Bias!.Value)));
        Assert.Equal((0.5, 5 / 6.0), (Pooled(scores, "m").Coverage50, Pooled(scores, "m").Coverage90));
        Assert.Equal(-Math.Log(2 * Math.Sqrt(2 * Math.PI)) - (110 / 6.0 / 8), Pooled(scores, "m").LogScore!.Value, 1e-12);
        Assert.All(scores.Where(row => row.By == LeadKind.MonthsAhead), row => Assert.Equal(12, row.Lead));
        Assert.Equal(10, scores.DistinctBy(row => (row.By, row.Summary, row.Unit)).Count());
    }

    [Fact]
    public void A_point_forecast_has_no_density_scores()
    {
        var tables = Trial.Of([0, 1, 0]).With("m", Zero).Evaluate();

        Assert.All(tables.Backtest, row => Assert.All([row.Sd, row.Q05, row.Q50, row.Crps, row.LogScore, row.Pit], Assert.Null));
        Assert.All(tables.Scores, row => Assert.All([row.Crps, row.LogScore, row.Coverage50, row.Coverage90], Assert.Null));
        Assert.Empty(tables.Calibration);
    }

    [Fact]
    public void A_model_cannot_win_by_failing_on_the_hard_date()
    {
        var tables = Trial.Of([0, 1, 1, 20, 1]).With("steady", Zero).With("shirker", (_, t, _) => t == 2 ? null : new PointPredictive(3))
            .Evaluate(new() { Benchmark = "steady" });

        Assert.True(Pooled(tables.Scores, "shirker").Rmse < Pooled(tables.Scores, "steady").Rmse);
        Assert.Equal(2, Pooled(tables.Scores, "shirker").RelativeRmse);
        Assert.Equal(
            [("steady", 1, 3, 0, 1), ("shirker", 2, 3, 1, 2)],
            Overall(tables).Select(row => (row.Model, row.Rank!.Value, row.N, row.Missing, row.Rmse!.Value)));
    }

    [Fact]
    public void A_short_record_is_not_ranked_unless_asked_for()
    {
        var trial = Trial.Of([0, 1, 1, 1, 1, 1]).With("a", Zero).With("twin", Zero).With("rare", (_, t, _) => t < 2 ? new PointPredictive(1) : null);

        Assert.Equal([("a", 1, 5), ("twin", 1, 5), ("rare", null, 2)], Overall(trial.Evaluate()).Select(row => (row.Model, row.Rank, row.N)));
        Assert.Equal(
            [("rare", 1, 2), ("a", 2, 2), ("twin", null, 5)],
            Overall(trial.Evaluate(new() { Ranked = ["a", "rare"] })).Select(row => (row.Model, row.Rank, row.N)));
    }

    [Fact]
    public void Windows_choose_and_leave_out_target_periods()
    {
        // Each error is a power of two, so their sum tells which periods were scored.
        var scores = Trial.Of([0, 1, 2, 4, 8, 16]).With("m", Zero).Evaluate(new()
        {
            Exclude = [PeriodRange.Only(Period.Quarter(2002, 2))],
            Windows = new Dictionary<string, ScoreWindow>
            {
                ["early"] = new() { To = Trial.Time(3) },
                ["calm"] = new() { From = Trial.Time(3), Exclude = [PeriodRange.Only(Trial.Time(4))] },
                ["recent"] = new() { Last = CalendarSpan.Parse("2y") },
            },
        }).Scores;

        Assert.Equal([("all", 29), ("early", 5), ("calm", 20), ("recent", 24)], Sums(scores));
    }

    [Fact]
    public void A_rolling_window_ends_with_the_newest_outturn_however_old_the_data()
    {
        var stale = Trial.Of([(Trial.Time(30).End, [[0, 1, 2, 4]])]) with { Origins = [0, 1, 2, 3] };
        var windows = new Dictionary<string, ScoreWindow> { ["recent"] = new() { Last = CalendarSpan.Parse("2y") } };

        Assert.Equal([("all", 7), ("recent", 6)], Sums(stale.With("m", Zero).Evaluate(new() { Windows = windows }).Scores));
    }

    [Fact]
    public void Real_and_pseudo_forecasts_get_a_window_each_when_both_occur()
    {
        var trial = Trial.Of([(Trial.Time(2).End, [[0, 1, 2]]), (Trial.Time(3).End, [[0, 1, 2, 4]])]) with { Origins = [0, 1, 2] };

        Assert.Equal([("all", 7), ("real", 4), ("pseudo", 3)], Sums(trial.With("m", Zero).Evaluate().Scores));
    }

    [Fact]
    public void The_histogram_counts_PITs_by_tenths()
    {
        var bars = Trial.Of([0, -9, 0.1, 0.2, 90]).With("m", (_, _, _) => Predictive.Normal(0, 1)).Evaluate().Calibration.Where(row => row.By == LeadKind.All);

        Assert.Equal([0.25, 0, 0, 0, 0, 0.5, 0, 0, 0, 0.25], bars.Select(bar => bar.Share));
    }

    private static IEnumerable<(string, double)> Sums(IEnumerable<ScoreRow> scores) =>
        scores.Where(row => row is { By: LeadKind.Horizon, Summary: ScoreSummary.Pooled }).Select(row => (row.Window, Math.Round(row.Bias!.Value * row.N)));

    private static ScoreRow Pooled(IEnumerable<ScoreRow> scores, string model) =>
        scores.Single(row => row.Model == model && row is { By: LeadKind.Horizon, Summary: ScoreSummary.Pooled });

    private static IEnumerable<RankingRow> Overall(RunTables tables) => tables.Ranking.Where(row => row.By == LeadKind.All);
}
