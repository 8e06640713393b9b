using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Revisions;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Evaluation.Scores;

/// <summary>A forecast path with the target as its origin saw it, and the way to what happened next.</summary>
internal sealed class IssuedPath(ModelRun run, ForecastPath path, TimeSeries seen, TargetHistory? history, DateOnly asOf)
{
    public ModelRun Run => run;

    public ForecastPath Path => path;

    /// <summary>The period of the target's last observation at the origin.</summary>
    public Period Last => path.First - path.FirstHorizon;

    /// <summary>The target's value at the origin, that many periods before its last observation; NaN if there is none.</summary>
    public double Seen(int back = 0) => seen.Frequency == Last.Frequency ? seen[Last - back] : double.NaN;

    /// <summary>The vintage that gives a period's outturn, or null if it is not out.</summary>
    public TimeSeries? OutturnVintage(Period period) => history?.Outturn(path.Unit, period, asOf);

    /// <summary>Whether the path holds every period from horizon 1 to that many steps.</summary>
    public bool Covers(int steps) => path.FirstHorizon == 1 && path.Steps.Count >= steps;

    /// <summary>The paths of all runs, in the runs' order. Each origin's data are read once.</summary>
    public static IReadOnlyList<IssuedPath> Of(IReadOnlyList<ModelRun> runs, EvaluationInput input)
    {
        // No rule or event looks further back, and whole vintages would be too much to keep.
        var kept = input.Scoring.Events.Values.Select(one => one.Periods).Append(input.Scoring.TurningPoints.Before).Max();
        var paths = new IssuedPath[runs.Count][];
        InOrder.Map([.. runs.Index().GroupBy(entry => entry.Item.Origin)], input.Threads, origin =>
        {
            var snapshot = input.Timeline.At(origin.Key);
            Dictionary<string, Panel> targets = [];
            IssuedPath Issue(ModelRun run, ForecastPath path)
            {
                var history = input.Outturns.HistoryOf(path.Variable);
                var target = targets.GetValueOrDefault(path.Variable) ?? (targets[path.Variable] = history?.Read(snapshot) ?? Panel.Empty);
                return new(run, path, target[path.Unit].Tail(kept + 1), history, input.LastDay);
            }

            foreach (var (index, run) in origin)
            {
                paths[index] = [.. run.Result.Forecasts.Select(path => Issue(run, path))];
            }

            return origin.Key;
        });
        return [.. paths.SelectMany(ofRun => ofRun)];
    }
}
