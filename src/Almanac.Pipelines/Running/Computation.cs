using Almanac.Evaluation;
using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Tables;

namespace Almanac.Pipelines.Running;

/// <summary>A plan, estimated and scored.</summary>
internal sealed record Computation(BacktestResult Results, RunTables Tables, int Estimated)
{
    public static async Task<Computation> OfAsync(BacktestPlan plan, IFitCache? cache, int threads, RunLog log, CancellationToken cancellation)
    {
        var backtester = new Backtester(plan, cache, threads, cancellation);
        var results = await log.Step("backtest", () =>
        {
            var finished = backtester.Run(log.Progress);
            var origin = $"{plan.Origin:O}";
            log.Logger.BacktestFinished(plan.Models.Count, plan.Origins.Count, origin, backtester.Estimated);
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
        return new Computation(results, tables, backtester.Estimated);
    }
}
