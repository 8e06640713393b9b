using Almanac.Evaluation;
using Almanac.Evaluation.Tables;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;
using Almanac.Series.Settings;

namespace Almanac.Reports.Sections;

/// <summary>The probabilities given to downturns and upturns, and how the calls turned out.</summary>
internal static class TurningPoints
{
    public static Section Section { get; } = new(
        "turning-points",
        "Turning points",
        new(Scope.All, view => Markup.Join(Calls(view, TurnKind.Downturn), Calls(view, TurnKind.Upturn))),
        new(Scope.Variable, Scores),
        new(Scope.Variable | Scope.Model, Reliability));

    private static Markup? Calls(View view, TurnKind kind)
    {
        var settings = view.Run.Report.Scoring.TurningPoints;
        var cases = view.Run.Turns[view.Key].Concat(view.Run.Calls[view.Key]).Where(row => row.Kind == kind)
            .GroupBy(row => row.Period.Index, (_, rows) => rows.MaxBy(row => row.Origin.DayNumber)!).ToList();
        if (!cases.Exists(row => row.Hit is not null))
        {
            return null;
        }

        List<Point> Points(bool? hit) => [.. cases.Where(row => row.Hit == hit).Select(row => new Point(row.Period, row.Probability))];
        var (turn, side, next) = kind == TurnKind.Downturn ? ("a downturn", "above", "lower") : ("an upturn", "below", "higher");
        var noun = view.Target.Frequency.Noun();
        return new Chart($"Chance of {turn}{view.InUnit}, by {view.ModelLabel}", Axis.Periods(view.Target.Frequency), NumberStyle.Chance,
        [
            new Symbols("Not yet known", Ink.Observed, Points(null), "ring"),
            new Symbols("Called wrong", Ink.Benchmark, Points(false), "cross"),
            new Symbols("Called right", Ink.Chosen, Points(true)),
        ])
        {
            Note = $"After a value {side} the {Words.Count(settings.Before, noun)} before it, the chance that the next " +
                $"{(settings.After == 1 ? "is" : $"{settings.After} are")} {next}. Above the line a turn is called.",
            Reference = settings.Costs.Threshold,
            Shares = true,
            Y = new(-0.04, 1.04),
        }.Draw();
    }

    private static Markup? Scores(View view)
    {
        var tables = view.Run.Tables;
        var scores = tables.TurningPointScores.Where(
            row => row.Variable == view.Target.Name && row is { Window: ScoreWindow.All, Kind: TurnKind.All, Cases: > 0 }).ToList();
        var models = scores.OrderBy(row => row.Brier).Select(row => view.ModelRow(
            row.Model, NumberStyle.Percent(row.HitRate), $"{row.Brier:0.000}", NumberStyle.Ratio.Of(row.RocArea),
            $"{row.Cases:N0}", $"{row.TurnsCalled:N0}", $"{row.Misses:N0}", $"{row.FalseAlarms:N0}", $"{row.CorrectRejections:N0}"));
        var rivals = tables.TurningPointRivals.Where(
            row => row.Variable == view.Target.Name && row is { Window: ScoreWindow.All, Kind: TurnKind.All, Cases: > 0 })
            .Select(row => new TextRow([Describe(row.Rival), NumberStyle.Percent(row.HitRate), $"{row.Brier:0.000}", "", $"{row.Cases:N0}", "", "", "", ""]));
        return scores.Count == 0 ? null : HtmlTable.Of(new TextTable(
            $"How the calls turned out{view.OverUnits}",
            ["Model", "Called right", "Brier score", "ROC area", "Cases", "Turns called", "Turns missed", "False alarms", "Rightly no turn"],
            [.. models, .. rivals])
        {
            Note = "The Brier score is the mean squared error of the probability, so lower is better. " +
                "An ROC area of 0.5 is no better than chance, and 1 is perfect.",
        }.WithoutEmptyColumns());
    }

    private static string Describe(Rival rival) => rival switch
    {
        Rival.Optimist => "Rule: always up",
        Rival.Pessimist => "Rule: always down",
        Rival.Cycle => "Rule: always a turn",
        _ => $"Rule: {Spelling.Of(rival)}",
    };

    private static Markup? Reliability(View view)
    {
        var bands = view.Run.Tables.Reliability
            .Where(row => row.Model == view.Model && row.Variable == view.Target.Name && row is { Window: ScoreWindow.All, Kind: TurnKind.All, Cases: > 0 })
            .OrderBy(row => row.MeanProbability).ToList();
        var points = bands.ConvertAll(row => new Point(row.MeanProbability, row.Frequency));
        var axis = Axis.Shares with
        {
            Name = at => $"Given {NumberStyle.Percent(at)} on average, in {Words.Count(bands.Find(row => row.MeanProbability == at)!.Cases, "case")}",
            Title = "chance given to a turn",
        };
        return bands.Count < 2 ? null : new Chart($"How often the turn came{view.OverUnits}", axis, NumberStyle.Percent,
        [
            new Line("Perfectly reliable", Ink.Other, [new(0, 0), new(1, 1)]) { HasTips = false },
            new Symbols("", Ink.Chosen, points) { Legend = null, HasTips = false },
            new Line(view.ModelLabel, Ink.Chosen, points),
        ])
        {
            Note = $"Of the turns given a 70% chance, 70% should come. " +
                $"The points rest on {bands.Min(row => row.Cases):N0} to {bands.Max(row => row.Cases):N0} cases each.",
            Shares = true,
            X = new(0, 1),
            Y = new(-0.04, 1.04),
        }.Draw();
    }
}
