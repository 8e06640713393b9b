using Almanac.Evaluation.Scores;
using Almanac.Evaluation.Tables;

namespace Almanac.Evaluation.TurningPoints;

/// <summary>Calls of turning points and their record, beside that of naive rivals.</summary>
internal static class TurningPointTables
{
    private const int ReliabilityBands = 5;

    public static RunTables Add(RunTables tables, EvaluationInput input, IssuedPaths paths, IReadOnlyList<Window> windows)
    {
        var settings = input.Scoring.TurningPoints;
        var rule = new TurnRule(settings);
        var calls = InOrder.Map(paths.Past, input.Threads, rule.Call);
        List<TurningPointRow> current = [.. paths.Current.Select(rule.Call).OfType<TurningPointRow>()];
        List<Record> records =
        [
            .. from variable in paths.Past.Zip(calls).Where(pair => pair.Second?.Occurred is not null).GroupBy(pair => pair.Second!.Variable)
               from window in windows
               let held = variable.Where(pair => window.Holds(pair.Second!.Period, settings.After, pair.First.Run.Information)).ToList()
               from kind in Enum.GetValues<TurnKind>()
               let ofKind = held.Select(pair => pair.Second!).Where(call => kind == TurnKind.All || call.Kind == kind).ToList()
               where ofKind.Count > 0
               select new Record(variable.Key, window.Name, kind, ofKind),
        ];
        return tables with
        {
            TurningPoints = input.Results.Past.Count > 0 ? [.. calls.OfType<TurningPointRow>()] : current,
            TurningPointForecasts = current,
            TurningPointScores =
                [.. records.SelectMany(record => record.Calls.GroupBy(call => call.Model).Select(model => Score(record, model, settings.Costs)))],
            TurningPointRivals = [.. records.SelectMany(record => Rivals(record, settings.Costs))],
            Reliability = [.. records.SelectMany(record => record.Calls.GroupBy(call => call.Model).SelectMany(model => Reliability(record, model)))],
        };
    }

    private static TurningPointScoreRow Score(Record record, IGrouping<string, TurningPointRow> calls, TurnCosts costs)
    {
        var bets = calls.Select(call => new Bet(call.Probability, call.Occurred == true)).ToList();
        int Count(bool called, bool occurred) => calls.Count(call => call.Call == called && call.Occurred == occurred);
        int caught = Count(true, true), misses = Count(false, true), falseAlarms = Count(true, false), rejections = Count(false, false);
        return new(
            calls.Key, record.Variable, record.Window, record.Kind, bets.Count, caught + rejections, (double)(caught + rejections) / bets.Count,
            ProbabilityScores.Brier(bets), bets.Sum(bet => bet.Probability), caught + misses, (falseAlarms * costs.FalseAlarm) + (misses * costs.Miss),
            caught, misses, falseAlarms, rejections, ProbabilityScores.RocArea(bets));
    }

    // The rivals face every case that any model faced.
    private static IEnumerable<TurningPointRivalRow> Rivals(Record record, TurnCosts costs)
    {
        var cases = record.Calls.DistinctBy(call => (call.Unit, call.Origin)).ToList();
        return Enum.GetValues<Rival>().Select(rival =>
        {
            var bets = cases.ConvertAll(call => new Bet(ChanceOfCall(rival, call.Kind), call.Occurred == true));
            var hits = bets.Sum(bet => bet.Occurred ? bet.Probability : 1 - bet.Probability);
            return new TurningPointRivalRow(
                rival, record.Variable, record.Window, record.Kind, bets.Count, hits, hits / bets.Count, ProbabilityScores.Brier(bets),
                bets.Sum(bet => bet.Probability), bets.Count(bet => bet.Occurred),
                bets.Sum(bet => bet.Occurred ? (1 - bet.Probability) * costs.Miss : bet.Probability * costs.FalseAlarm));
        });
    }

    private static double ChanceOfCall(Rival rival, TurnKind kind) => rival switch
    {
        Rival.Optimist => kind == TurnKind.Upturn ? 1 : 0,
        Rival.Pessimist => kind == TurnKind.Downturn ? 1 : 0,
        Rival.Cycle => 1,
        _ => 0.5,
    };

    private static IEnumerable<ReliabilityRow> Reliability(Record record, IGrouping<string, TurningPointRow> calls) => calls
        .GroupBy(call => Math.Min(ReliabilityBands - 1, (int)(call.Probability * ReliabilityBands)))
        .OrderBy(band => band.Key)
        .Select(band => new ReliabilityRow(
            calls.Key, record.Variable, record.Window, record.Kind, (double)band.Key / ReliabilityBands, (band.Key + 1.0) / ReliabilityBands,
            band.Count(), band.Average(call => call.Probability), band.Average(call => call.Occurred == true ? 1 : 0)));

    private sealed record Record(string Variable, string Window, TurnKind Kind, List<TurningPointRow> Calls);
}
