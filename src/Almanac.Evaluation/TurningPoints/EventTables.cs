using Almanac.Evaluation.Scores;
using Almanac.Evaluation.Tables;

namespace Almanac.Evaluation.TurningPoints;

/// <summary>The probabilities of users' events, and their record.</summary>
internal static class EventTables
{
    public static RunTables Add(RunTables tables, EvaluationInput input, IssuedPaths paths, IReadOnlyList<Window> windows)
    {
        List<EventRow> rows = [];
        List<EventScoreRow> scores = [];
        foreach (var (name, settings) in input.Scoring.Events)
        {
            var forecasts = InOrder.Map(paths.All, input.Threads, issued => Forecast(name, settings, issued));
            rows.AddRange(forecasts.OfType<EventRow>());
            scores.AddRange(
                from window in windows
                from pair in paths.Past.Zip(forecasts)
                let row = pair.Second
                where row?.Occurred is not null && window.Holds(row.Period, settings.Steps, pair.First.Run.Information)
                group new Bet(row.Probability, row.Occurred == true) by (row.Model, row.Variable, Window: window.Name) into bets
                select new EventScoreRow(
                    bets.Key.Model, name, bets.Key.Variable, bets.Key.Window, bets.Count(), ProbabilityScores.Brier(bets),
                    bets.Sum(bet => bet.Probability), bets.Count(bet => bet.Occurred), ProbabilityScores.RocArea(bets)));
        }

        return tables with { Events = rows, EventScores = scores };
    }

    private static EventRow? Forecast(string name, EventSettings settings, IssuedPath issued)
    {
        var (path, steps) = (issued.Path, settings.Steps);
        var needed = (settings.CountObserved ? settings.Periods - 1 : 0) + (settings.Change ? 1 : 0);
        double[] observed = [.. Enumerable.Range(1, needed).Select(place => issued.Seen(needed - place))];
        if ((settings.Variable?.Name ?? path.Variable) != path.Variable || !issued.Covers(steps) || observed.Any(double.IsNaN))
        {
            return null;
        }

        var outturns = issued.OutturnVintage(issued.Last + steps)?.Slice(path.First - needed, issued.Last + steps);
        var probability = steps == 1
            ? NextStepProbability(settings, issued, observed)
            : JointPaths.Probability(path, steps, observed, values => HasRun(settings, values, settings.Periods));
        return new(
            issued.Run.Model, name, path.Variable, path.Unit, issued.Run.Origin, path.First, issued.Last + steps, probability,
            outturns is null || outturns.Any(double.IsNaN) ? null : HasRun(settings, outturns, settings.Periods));
    }

    // With one step to go the probability is exact, provided that the observed periods have begun the run.
    private static double NextStepProbability(EventSettings settings, IssuedPath issued, double[] observed)
    {
        var (density, shift) = (issued.Path.Steps[0], settings.Change ? issued.Seen() : 0);
        var inside = (settings.Below is { } below ? JointPaths.Below(density, below + shift) : 1)
            - (settings.Above is { } above ? density.Cdf(above + shift) : 0);
        return HasRun(settings, observed, settings.Periods - 1) ? Math.Max(0, inside) : 0;
    }

    private static bool HasRun(EventSettings settings, ReadOnlySpan<double> values, int length)
    {
        var run = 0;
        for (var index = settings.Change ? 1 : 0; index < values.Length && run < length; index++)
        {
            var value = settings.Change ? values[index] - values[index - 1] : values[index];
            run = value >= settings.Below || value <= settings.Above ? 0 : run + 1;
        }

        return run >= length;
    }
}
