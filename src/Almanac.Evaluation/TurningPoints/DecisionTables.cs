using Almanac.Evaluation.Scores;
using Almanac.Evaluation.Tables;

namespace Almanac.Evaluation.TurningPoints;

/// <summary>Point forecasts that minimise users' losses, alone or together with the call (Zellner, Hong and Gulati 1990, sections 2.2 and 2.3).</summary>
internal static class DecisionTables
{
    public static RunTables Add(RunTables tables, EvaluationInput input, IssuedPaths paths, IReadOnlyList<Window> windows)
    {
        List<DecisionRow> rows = [];
        List<DecisionScoreRow> scores = [];
        foreach (var (name, loss) in input.Scoring.Losses)
        {
            var decisions = InOrder.Map(paths.All, input.Threads, issued => Decide(name, loss, input.Scoring.TurningPoints, issued));
            rows.AddRange(decisions.SelectMany(steps => steps));
            scores.AddRange(
                from window in windows
                from pair in paths.Past.Zip(decisions)
                from row in pair.Second
                where row.Actual is not null && window.Holds(row.Period, pair.First.Run.Information)
                group row by (row.Model, row.Variable, Window: window.Name, row.Horizon) into scored
                select new DecisionScoreRow(
                    scored.Key.Model, name, scored.Key.Variable, scored.Key.Window, scored.Key.Horizon, scored.Count(),
                    Cell.Of(scored.Average(row => row.RealisedLoss ?? double.PositiveInfinity)),
                    Cell.Of(scored.Average(row => row.LossOfMean ?? double.PositiveInfinity))));
        }

        return tables with { Decisions = rows, DecisionScores = scores };
    }

    private static DecisionRow[] Decide(
        string name, LossSettings loss, TurningPointSettings turns, IssuedPath issued) => [.. issued.Path.Steps.Select((density, step) =>
    {
        var (path, period) = (issued.Path, issued.Path.First + step);
        var (forecast, actual) = (ExpectedLoss.Best(density, loss.General), issued.OutturnVintage(period)?[period]);
        double? Realised(double point) => actual is { } value ? Cell.Of(loss.General.Of(point - value)) : null;
        var row = new DecisionRow(
            issued.Run.Model, name, path.Variable, path.Unit, issued.Run.Origin, period, path.FirstHorizon + step, null, null,
            forecast, density.Mean, actual, Realised(forecast), Realised(density.Mean));
        return row.Horizon == 1 && new TurnRule(turns).CaseOf(issued) is { } kind ? DecideInCase(row, loss, turns, issued, kind) : row;
    })];

    private static DecisionRow DecideInCase(DecisionRow row, LossSettings loss, TurningPointSettings turns, IssuedPath issued, TurnKind kind)
    {
        var (down, last, costs) = (kind == TurnKind.Downturn, issued.Seen(), turns.Costs);
        LossShape turn = (down ? loss.Downturn : loss.Upturn) ?? loss.General, none = (down ? loss.NoDownturn : loss.NoUpturn) ?? loss.General;
        var expected = new ExpectedLoss(issued.Path.Steps[0], last, down ? turn : none, down ? none : turn);
        var forecast = turn == none ? ExpectedLoss.Best(issued.Path.Steps[0], turn) : expected.Best();
        bool? call = null;
        if (loss.Joint)
        {
            // Equations 2.14 and 2.15: each call is costed with the best forecast on its own side of the last value.
            var probability = TurnRule.NextStepProbability(issued, kind);
            var (ifCalled, ifNot) = down ? (Math.Min(forecast, last), Math.Max(forecast, last)) : (Math.Max(forecast, last), Math.Min(forecast, last));
            call = expected.Of(ifCalled) + ((1 - probability) * costs.FalseAlarm) < expected.Of(ifNot) + (probability * costs.Miss);
            forecast = call.Value ? ifCalled : ifNot;
        }

        var occurred = new TurnRule(turns).Occurred(issued, kind, 1) ?? (down ? row.Actual < last : row.Actual > last);
        double? Realised(double point, bool? called) => row.Actual is { } actual
            ? Cell.Of((occurred ? turn : none).Of(point - actual) + (called is { } made ? costs.Of(made, occurred) : 0))
            : null;
        return row with
        {
            Kind = kind,
            Call = call,
            Forecast = forecast,
            RealisedLoss = Realised(forecast, call),
            LossOfMean = Realised(row.Mean, loss.Joint ? (down ? row.Mean < last : row.Mean > last) : null),
        };
    }
}
