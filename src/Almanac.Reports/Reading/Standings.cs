using Almanac.Evaluation;
using Almanac.Evaluation.Tables;
using Almanac.Reports.Text;

namespace Almanac.Reports.Reading;

/// <summary>The models' ranking for one variable, as a sentence and as tables.</summary>
internal static class Standings
{
    public const double Significance = 0.05;

    /// <summary>The columns of <see cref="Table"/> that can go where room is short.</summary>
    public static string[] Details { get; } = ["Among the best", "CRPS", "In 90% range"];

    public static string Describe(View view)
    {
        var (run, target) = (view.Run, view.Target);
        var ranked = target.Ranking.FindAll(row => row.Rank is not null);
        if (ranked.Count == 0)
        {
            return run.Tables.Backtest.Count == 0 ? "That is not known, because this run has no backtest." : "Too few past forecasts have an outturn to say.";
        }

        var (best, own) = (ranked[0], ranked.Find(row => row.Model == view.Model));
        var peers = ranked.FindAll(row => row != best && row.InConfidenceSet == true);
        return Words.Sentences(
            $"{run.ModelLabel(best.Model)}{(ranked.Count == 1 ? ", the only one ranked," : best.Model == run.Benchmark ? ", the benchmark," : ",")} " +
            $"with an RMSE of {target.Numbers.Of(best.Rmse)} over {Words.Count(best.N, "forecast")}" +
            $"{(target.Units.Count > 1 ? " for all units" : "")}{AgainstBenchmark(run, best)}.",
            peers.Exists(row => row.Model != run.Benchmark) ? $"It cannot be told apart from {Words.Count(peers.Count, "other model")}." : null,
            best.Model == view.Model ? null : own is null ? $"{view.ModelLabel} is not ranked." : $"{view.ModelLabel} ranks {own.Rank} of {ranked.Count}.",
            target.Record.Caveats,
            InRealTime(view, best));
    }

    public static TextTable Table(View view)
    {
        var target = view.Target;
        var rows = target.Ranking.Select(row => view.ModelRow(
            row.Model, $"{row.Rank}", target.Numbers.Of(row.Rmse), NumberStyle.Ratio.Of(row.RelativeRmse), NumberStyle.PValue(row.DmP),
            row.InConfidenceSet switch { true => "yes", false => "no", null => "" }, target.Numbers.Of(row.Crps), NumberStyle.Percent(row.Coverage90),
            $"{row.N:N0}"));
        var horizons = target.Record.Horizons > 1 ? $"1 to {view.Ahead(target.Record.Horizons)}" : view.Ahead(1);
        return new TextTable(
            $"Ranking for {target.Label}{view.OverUnits}",
            ["Model", "Rank", "RMSE", "Relative RMSE", "p-value", .. Details, "Forecasts"],
            [.. rows])
        {
            Note = Words.Sentences(
                $"Forecasts {horizons} that all ranked models made, {target.Record.Span}.",
                target.Ranking.Exists(row => row.Rank is null) ? "A model without a rank was left out of the ranking, or made too few forecasts." : null,
                target.Record.Caveats),
        }.WithoutEmptyColumns();
    }

    /// <summary>How to read <see cref="Table"/>.</summary>
    public static string Key(View view) => Words.Sentences(
        view.Target.Ranking.Exists(row => row.RelativeRmse is not null)
            ? "A relative RMSE below 1 (a bar to the left) beats the benchmark; with a p-value below 0.05 the gap is unlikely to be chance (Diebold-Mariano)."
            : null,
        view.Target.Ranking.Exists(row => row.InConfidenceSet is not null)
            ? $"\"Among the best\" is the {NumberStyle.Percent(view.Run.Report.Scoring.Confidence)} model confidence set."
            : null,
        view.Target.Ranking.Exists(row => row.Crps is not null) ? "CRPS scores the whole forecast distribution, and lower is better." : null);

    public static TextTable? ByWindow(View view)
    {
        var windows = view.Target.Rankings.Where(rows => rows.Key != ScoreWindow.All).Select(rows => rows.Where(row => row.Rank is not null).ToList())
            .Where(rows => rows.Count > 0).ToList();
        string Cell(List<RankingRow> rows, string model) =>
            rows.Find(row => row.Model == model) is { } found ? $"{view.Target.Numbers.Of(found.Rmse)} ({found.Rank})" : "";
        static string Name(string window) =>
            window switch { ScoreWindow.Real => "Real time", ScoreWindow.Pseudo => "Pseudo real time", _ => Words.Capital(Words.Spaced(window)) };

        var models = view.Target.Ranking.Select(row => row.Model).Where(model => windows.Exists(rows => Cell(rows, model).Length > 0));
        return windows.Count == 0 ? null : new TextTable(
            "RMSE (and rank) in parts of the backtest",
            ["Model", .. windows.Select(rows => Name(rows[0].Window))],
            [.. models.Select(
                model => view.ModelRow(model, windows.Select(rows => Cell(rows, model)))), new(["Forecasts", .. windows.Select(rows => $"{rows[0].N:N0}")])])
        {
            Note = windows.Exists(rows => rows[0].N < TrackRecord.Few) ? $"A part with fewer than {TrackRecord.Few} forecasts says little." : null,
        };
    }

    public static TextTable? InUnit(View view)
    {
        var scores = view.Target.Models.SelectMany(
            model => (view with { Model = model }).Scores.Where(row => row is { By: LeadKind.Horizon, Lead: 1, Rmse: not null }));
        return view.Target.Units.Count < 2 ? null : new TextTable(
            $"{view.Unit} alone, {view.Ahead(1)}",
            ["Model", "RMSE", "Relative RMSE", "p-value", "Forecasts"],
            [.. scores.OrderBy(row => row.Rmse).Select(row =>
                view.ModelRow(row.Model, view.Numbers.Of(row.Rmse), NumberStyle.Ratio.Of(row.RelativeRmse), NumberStyle.PValue(row.DmP), $"{row.N:N0}"))])
        {
            Note = "Over each model's own forecasts, which may differ.",
        }.WithoutEmptyColumns();
    }

    private static string? InRealTime(View view, RankingRow best) =>
        view.Target.Rankings[ScoreWindow.Real].Where(row => row is { Rank: 1, N: >= TrackRecord.Few }).ToList() is [var winner, ..] winners
        && !winners.Exists(row => row.Model == best.Model)
            ? $"On real vintages alone, the best model was {view.Run.ModelLabel(winner.Model)}."
            : null;

    private static string AgainstBenchmark(RunIndex run, RankingRow best) =>
        run.Benchmark is null || best.Model == run.Benchmark || best.RelativeRmse is not { } ratio ? "" :
        $": {(ratio is > 0.995 and < 1.005 ? "about the same as" : $"{NumberStyle.Percent(Math.Abs(1 - ratio))} {(ratio < 1 ? "below" : "above")}")} " +
        $"that of the benchmark, {run.ModelLabel(run.Benchmark)}" + best.DmP switch
        {
            null => "",
            < Significance => ". The gap is statistically significant",
            _ => ". The gap could be chance",
        };
}
