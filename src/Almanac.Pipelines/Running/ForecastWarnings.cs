using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Tables;
using Almanac.Pipelines.Definition;
using Almanac.Series;

namespace Almanac.Pipelines.Running;

/// <summary>Forecasts that deserve a second look: at most one warning of each kind for a variable.</summary>
internal static class ForecastWarnings
{
    /// <summary>Of the headline model, or of any if there is none. News cannot be expected to move a forecast by more than it was uncertain.</summary>
    public static IEnumerable<RunWarning> Jumps(BacktestResult results, string? headline, WarningSettings limits)
    {
        var earlier = results.Previous
            .SelectMany(run => run.Result.Forecasts.Select(path => (Key: (run.Model, path.Variable, path.Unit), run.Origin, Path: path)))
            .ToLookup(one => one.Key);
        var jumps =
            from run in results.Current
            where headline is null || run.Model == headline
            from path in run.Result.Forecasts
            from previous in earlier[(run.Model, path.Variable, path.Unit)]
            from step in path.Steps.Index()
            let before = previous.Path.At(path.First + step.Index)
            where before is { Sd: > 0 }
            let size = Math.Abs(step.Item.Mean - before.Mean) / before.Sd
            where size > limits.Jump
            orderby size descending
            group $"The forecast of {path.Variable}{For(path.Unit)} in {path.First + step.Index} by '{run.Model}' moved from {Round(before.Mean)} to {Round(step.Item.Mean)} "
                + $"since {previous.Origin:O}, by {size:0.0} of its earlier standard deviations"
            by path.Variable;
        return jumps.Select(variable => new RunWarning(
            "forecast_jumped", $"{variable.First()}{(variable.Count() > 1 ? $"; {variable.Count() - 1} more also moved by over {limits.Jump}" : "")}."));
    }

    /// <summary>Of the headline model, or else of the one that does best against the benchmark over the whole backtest.</summary>
    public static IEnumerable<RunWarning> BehindBenchmark(IEnumerable<BacktestRow> scored, string? benchmark, string? headline, WarningSettings limits)
    {
        foreach (var rows in scored.Where(row => row.Error is not null).GroupBy(row => row.Variable))
        {
            var benchmarks = rows.Where(row => row.Model == benchmark).ToLookup(row => (row.Unit, row.Origin, row.Period), row => row.Error!.Value);
            var rivals = rows.Where(row => row.Model != benchmark && (headline is null || row.Model == headline))
                .SelectMany(row => benchmarks[(row.Unit, row.Origin, row.Period)].Select(error => new Duel(row.Model, row.Period, row.Error!.Value, error)))
                .GroupBy(duel => duel.Model);
            if (rivals.MinBy(RelativeRmse) is { } watched
                && watched.GroupBy(duel => duel.Period).OrderBy(period => period.Key.End).TakeLast(limits.RecentPeriods).ToList() is var recent
                && recent.Count == limits.RecentPeriods
                && RelativeRmse(recent.SelectMany(period => period)) is var ratio && double.IsFinite(ratio) && ratio > limits.RelativeRmse)
            {
                yield return new(
                    "accuracy_behind_benchmark",
                    $"From {recent[0].Key} to {recent[^1].Key}, the RMSE of '{watched.Key}' for {rows.Key} is {ratio:0.00} times that of the benchmark '{benchmark}'; "
                    + $"over the whole backtest it is {RelativeRmse(watched):0.00} times.");
            }
        }
    }

    private static double RelativeRmse(IEnumerable<Duel> duels) =>
        Math.Sqrt(duels.Sum(duel => duel.Error * duel.Error) / duels.Sum(duel => duel.BenchmarkError * duel.BenchmarkError));

    private static string For(string unit) => unit == Panel.NoUnit ? "" : $" for {unit}";

    private static string Round(double value) => Math.Abs(value) >= 1000 ? $"{value:N0}" : $"{value:G4}";

    private sealed record Duel(string Model, Period Period, double Error, double BenchmarkError);
}
