using Almanac.Evaluation;
using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Tables;

namespace Almanac.Pipelines.Running;

/// <summary>A plan, estimated and scored.</summary>
internal sealed record Computation(BacktestResult Results, RunTables Tables, int Estimated)
{
    /// <summary>If there is a <paramref name="share"/>, it is first given the depth of each layer of models and the number of fits that it lacks.</summary>
    public static async Task<Computation> OfAsync(BacktestPlan plan, IFitCache? cache, int threads, RunLog log, Func<int, int, Task>? share, CancellationToken cancellation)
    {
        var backtester = new Backtester(plan, cache, threads, cancellation);
        var elsewhere = 0;
        var results = await log.StepAsync("backtest", async () =>
        {
            foreach (var depth in share is null ? [] : backtester.Depths)
            {
                var missing = backtester.Missing(depth);
                await share!(depth, missing);
                elsewhere += missing - backtester.Missing(depth);
            }

            var finished = backtester.Run(log.Progress);
            var origin = $"{plan.Origin:O}";
            log.BacktestFinished(plan.Models.Count, plan.Origins.Count, origin, backtester.Estimated + elsewhere);
            log.Warn([.. ModelWarnings.Of(finished), .. backtester.Warnings.Select(message => new RunWarning("model_warning", message))]);
            return finished;
        });
        log.Seconds["estimation"] = Math.Round(backtester.EstimationTime.TotalSeconds, 3);

        var input = new EvaluationInput
        {
            Timeline = plan.Timeline,
            Scoring = plan.Scoring,
            Results = results,
            Models = plan.Models,
            Targets = backtester.Targets,
            Outturns = backtester.Outturns,
            AsOf = plan.AsOf,
            Threads = threads,
        };
        var tables = await log.Step("score", () =>
        {
            var scored = Evaluator.Evaluate(input);
            log.Warn(Evaluator.Warnings(input, scored).Select(message => new RunWarning("scoring_warning", message)));
            return scored;
        });
        return new Computation(results, tables, backtester.Estimated + elsewhere);
    }
}
