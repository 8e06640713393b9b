using Almanac.Evaluation.Backtests;
using Almanac.Pipelines.Definition;
using Almanac.Series;
using Almanac.Series.Vintages;

namespace Almanac.Pipelines.Running;

/// <summary>Settles a run's origins from the pipeline, its vintages and the flags.</summary>
internal static class Planner
{
    /// <param name="pipeline">Read without problems.</param>
    /// <param name="histories">Each source's vintages.</param>
    /// <param name="options">The flags.</param>
    /// <param name="earlierOrigins">The origins of the pipeline's published runs, newest run first.</param>
    /// <exception cref="PipelineException">The pipeline does not fit its data.</exception>
    public static BacktestPlan Plan(Pipeline pipeline, IReadOnlyDictionary<string, ISourceHistory> histories, RunOptions options, IEnumerable<DateOnly> earlierOrigins)
    {
        var settings = pipeline.Settings;
        var timeline = new Timeline([.. settings.Sources.Select(source => new Source(source.Key, histories[source.Key], source.Value.PublicationLag))], settings.Variables, settings.Units);
        CheckNames(pipeline, timeline);
        var targets = Blame(pipeline, "models", () => TargetFormulas.Of(timeline, settings.Models));
        var vintages = Timeline.VintagesOf(timeline.Sources);
        var origin = Blame(pipeline, "sources", () => OwnOrigin(timeline, vintages, options.AsOf));
        var backtest = settings.Backtest is null && (options.From ?? options.To) is null ? null : new BacktestSettings
        {
            From = Day(options.From) ?? settings.Backtest?.From,
            To = Day(options.To) ?? settings.Backtest?.To ?? Day(origin),
            Every = settings.Backtest?.Every,
        };
        var last = options.AsOf < vintages[^1] ? options.AsOf.Value : vintages[^1];
        return new BacktestPlan
        {
            Timeline = timeline,
            Models = settings.Models,
            Origin = origin,
            AsOf = last,
            Origins = Blame(pipeline, "backtest", () => backtest?.Origins(vintages, last, () => timeline.At(vintages[^1]).Get(targets.Values.First()).Panel.Frequency) ?? []),
            Since = earlierOrigins.Concat(vintages.Reverse()).Cast<DateOnly?>().FirstOrDefault(earlier => earlier < origin),
            Sample = settings.Sample,
            Horizon = settings.Horizon,
            Scoring = settings.Scoring,
        };
    }

    private static void CheckNames(Pipeline pipeline, Timeline timeline)
    {
        var references = new DataReferences(pipeline, timeline.Sources.ToDictionary(source => source.Name, source => source.History.SeriesNames));
        List<Problem> problems = [.. references.CheckFormulas()];
        if (timeline.Units is { } wanted)
        {
            // Newest vintages first, and only as far as it takes to meet every unit.
            HashSet<string> known = [];
            var panels = timeline.Sources.SelectMany(source => source.History.Vintages.Select(vintage => (vintage, source.History)))
                .OrderByDescending(one => one.vintage).SelectMany(one => one.History.Read(one.vintage).Values);
            foreach (var panel in panels.TakeWhile(_ => !known.IsSupersetOf(wanted)).Where(panel => !panel.IsCommon))
            {
                known.UnionWith(panel.Units);
            }

            problems.AddRange(references.CheckUnits(known));
        }

        if (problems.Count > 0)
        {
            throw new PipelineException(PipelineReader.InOrder(problems));
        }
    }

    private static DateOnly OwnOrigin(Timeline timeline, IReadOnlyList<DateOnly> vintages, DateOnly? asOf)
    {
        if (vintages.Count == 0)
        {
            throw new InputException("no source has a vintage yet; see the warnings above, and check each source's path");
        }

        // A source that is cut back has something new on every day, not only on the days of vintages.
        return asOf is not { } day ? vintages[^1]
            : Timeline.InformationAt(timeline.Sources, day) == Information.Pseudo ? day
            : vintages[0] <= day ? vintages.Last(vintage => vintage <= day)
            : throw new InputException($"nothing was published by {day:O}: the first vintage is dated {vintages[0]:O}; give a later --as-of, or give the sources a publication_lag");
    }

    private static Period? Day(DateOnly? day) => day is null ? null : Period.Containing(day.Value, Frequency.Daily);

    private static T Blame<T>(Pipeline pipeline, string key, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException problem)
        {
            throw new PipelineException([pipeline.ProblemAt(problem.Message, key)]);
        }
    }
}
