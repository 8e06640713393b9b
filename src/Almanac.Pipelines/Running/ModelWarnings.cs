using Almanac.Evaluation.Backtests;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Pipelines.Running;

/// <summary>What went wrong in estimation, in one sentence for each model and cause however many units share it.</summary>
internal static class ModelWarnings
{
    private const int Listed = 5;

    public static IReadOnlyList<string> FailedModels(BacktestResult results) =>
    [
        .. results.Current
            .Where(run => run.Result.Fits.Any(fit => fit.Status == FitStatus.Failed) || results.Current.All(other => other.Result.Forecasts.Count == 0))
            .Select(run => run.Model),
    ];

    public static IEnumerable<RunWarning> Of(BacktestResult results) => [.. results.Current.SelectMany(AtOwnOrigin), .. results.Past.GroupBy(run => run.Model).SelectMany(InBacktest)];

    private static IEnumerable<RunWarning> AtOwnOrigin(ModelRun run)
    {
        foreach (var fits in run.Result.Fits.Where(fit => fit.Status != FitStatus.Converged).GroupBy(fit => fit.Status))
        {
            var (name, verb) = Wording(fits.Key);
            var first = fits.First();
            var units = first.Unit == Panel.NoUnit ? "" : $" for {Some([.. fits.Select(fit => fit.Unit)])}";
            var reason = first.Message is null ? "" : fits.All(fit => fit.Message == first.Message) ? $": {first.Message}" : $". For {first.Unit}: {first.Message}";
            yield return new(name, $"The model '{run.Model}' {verb}{units}{reason.TrimEnd('.')}.");
        }

        foreach (var warning in run.Result.Warnings.Take(Listed))
        {
            yield return new("model_warning", $"The model '{run.Model}': {warning.TrimEnd('.')}.");
        }

        if (run.Result.Warnings.Count > Listed)
        {
            yield return new("model_warning", $"The model '{run.Model}': {string.Join("; ", run.Result.Warnings.Skip(Listed).Select(warning => warning.TrimEnd('.')))}.");
        }
    }

    // A unit skipped at early origins is normal and is left to the fits table; an origin without any forecast is not.
    private static IEnumerable<RunWarning> InBacktest(IGrouping<string, ModelRun> runs)
    {
        foreach (var status in new[] { FitStatus.Failed, FitStatus.IterationLimit, FitStatus.Skipped })
        {
            var hit = runs.Where(run => run.Result.Fits.Any(fit => fit.Status == status) && (status != FitStatus.Skipped || run.Result.Forecasts.Count == 0)).ToList();
            if (hit is [var first, ..])
            {
                var reason = first.Result.Fits.First(fit => fit.Status == status).Message?.TrimEnd('.');
                yield return new(
                    "backtest_incomplete",
                    $"The model '{runs.Key}' {Wording(status).Verb} at {hit.Count} of {runs.Count()} past origins, first at {first.Origin:O}{(reason is null ? "" : $": {reason}")}.");
            }
        }
    }

    private static (string Event, string Verb) Wording(FitStatus status) => status switch
    {
        FitStatus.Failed => ("model_failed", "failed"),
        FitStatus.Skipped => ("model_skipped", "was skipped"),
        _ => ("fit_not_converged", "did not converge"),
    };

    private static string Some(List<string> names) => string.Join(", ", names.Take(Listed)) + (names.Count > Listed ? $" and {names.Count - Listed} more" : "");
}
