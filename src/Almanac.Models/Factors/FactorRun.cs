using System.Diagnostics;
using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Estimation;
using Almanac.Models.Factors.Outputs;
using Almanac.Models.Results;
using Almanac.Numerics.Optimisation;
using Almanac.Series;

namespace Almanac.Models.Factors;

/// <summary>Takes one unit from a snapshot to a result.</summary>
internal sealed class FactorRun(FactorPlan plan, string unit, List<string> warnings)
{
    private readonly FactorSettings settings = plan.Settings;
    private readonly ModelContext context = plan.Context;
    private readonly SavedFactors? saved = plan.Context.WarmStart is { } state ? new(state, unit) : null;
    private readonly List<string> leftOut = [];
    private readonly List<Diagnostic> diagnostics = [];

    public static ModelResult ForEachUnit(FactorPlan plan) =>
        plan.Inputs.ForEachUnit(plan.Context.Snapshot, (unit, warnings) => new FactorRun(plan, unit, warnings).Run());

    private ModelResult Run()
    {
        var started = Stopwatch.GetTimestamp();
        var (fitted, fit) = (context.Reestimate ? null : Reuse()) ?? Estimate();
        fit = fit with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
        var forecasts = new FactorForecasts(plan, fitted, unit);
        var result = new ModelResult { Fits = [fit], Forecasts = forecasts.Paths(), State = SavedFactors.Save(fitted, unit), Diagnostics = diagnostics };
        warnings.AddRange(Remarks(fitted));
        return context.Detailed ? new FactorDetails(plan, fitted, unit, warnings).AddTo(result, forecasts) : result;
    }

    private (FittedFactors Fitted, Fit Fit)? Reuse()
    {
        if (saved?.Restore(plan) is not { } fitted || !fitted.Panel.Indicators.Any(one => plan.Inputs.IsTarget(one.Name)))
        {
            return null;
        }

        leftOut.AddRange(plan.Inputs.Series.Where(one => fitted.Structure.IndexOf(one.Name) < 0)
            .Select(one => $"{one.Name} has no values, or had too few at the last refit"));
        var panel = fitted.Panel.Excluding(context.Sample);
        var estimate = new FactorEstimator(settings, fitted.Structure, panel, context.Cancellation).At(fitted.Point);
        return (fitted, Describe(fitted, panel, estimate with { Steps = 0 }, "the parameters are those of the last refit"));
    }

    private (FittedFactors Fitted, Fit Fit) Estimate()
    {
        var indicators = Screening.Usable(plan, unit, leftOut);
        if (!indicators.Exists(one => plan.Inputs.IsTarget(one.Name)))
        {
            throw new MissingDataException(leftOut.Count == 0 ? "the model has no series" : $"nothing is left to forecast: {List(leftOut)}");
        }

        var demeaned = plan.Panel(indicators);
        var series = Screening.Floors(demeaned.Excluding(context.Sample));
        var counts = ChooseCounts(demeaned, series);
        var all = TrendCentring.Apply(demeaned, context.Sample, counts.Trends);
        var panel = all.Excluding(context.Sample);
        var structure = Checked(plan.Structure(series, counts), panel);
        var estimate = new FactorEstimator(settings, structure, panel, context.Cancellation).Search(settings.WarmStart ? saved?.Start(structure, panel) : null);
        var status = estimate.Status == SearchStatus.Converged ? FitStatus.Converged : FitStatus.IterationLimit;
        var fitted = new FittedFactors(structure, Identification.Apply(structure, estimate.Point, FactorIdentification.Triangular), all, counts, status);
        return (fitted, Describe(fitted, panel, estimate, estimate.Status switch
        {
            SearchStatus.IterationLimit => $"stopped at the limit of {settings.Iterations} E-steps; raise 'iterations' or 'tolerance', or simplify the model",
            SearchStatus.Stalled => "the search stalled short of a maximum, probably at the edge of what the model allows; simplify the model",
            _ => settings.Method == FactorMethod.TwoStep ? "two-step estimates, not the maximum of the likelihood" : null,
        }));
    }

    private Counts ChooseCounts(FactorPanel demeaned, List<(string Name, double Floor)> series)
    {
        FactorPanel Centred(int trends) => TrendCentring.Apply(demeaned, context.Sample, trends).Excluding(context.Sample);
        double Criterion(Counts candidate)
        {
            var (structure, panel) = (plan.Structure(series, candidate), Centred(candidate.Trends));
            var estimator = new FactorEstimator(settings with { Tolerance = 1e-2, Starts = 2 }, structure, panel, context.Cancellation);
            return Needed(structure) > panel.Periods - panel.FirstReported
                ? double.PositiveInfinity
                : (structure.FreeParameters * Math.Log(panel.Periods)) - (2 * estimator.Search(null).LogLikelihood);
        }

        var given = settings.Trends.Number is { } trends && settings.StationaryFactors is { } factors ? new Counts(trends, factors) : default(Counts?);
        if (given is not null && !(context.Detailed && given.Value.Trends > 0))
        {
            return given.Value;
        }

        var choice = new CountChoice(settings, Centred(settings.Trends.Number ?? Math.Min(series.Count / 2, 3)), unit);
        var counts = given ?? choice.Choose(Criterion);
        diagnostics.AddRange(context.Detailed ? [.. choice.Eigenvalues(), .. choice.Evidence] : []);
        return counts;
    }

    private static int Needed(FactorStructure structure) =>
        structure.Blocks.Select(block => (block.Count * (block.Order + block.MaOrder + 1)) + block.Order + 2).DefaultIfEmpty().Max();

    private static FactorStructure Checked(FactorStructure structure, FactorPanel panel) =>
        structure.FactorCount == 0 ? throw new MissingDataException("none of the series in any block can be used")
        : Needed(structure) > panel.Periods - panel.FirstReported
            ? throw new MissingDataException(
                $"the factors' dynamics need {Needed(structure)} periods, but the sample has {panel.Periods - panel.FirstReported}")
            : structure;

    private Fit Describe(FittedFactors fitted, FactorPanel panel, Estimate estimate, string? message) => new(unit, fitted.Status)
    {
        Iterations = estimate.Steps,
        LogLikelihood = estimate.LogLikelihood,
        ParameterCount = fitted.Structure.FreeParameters,
        Observations = panel.Observations,
        Message = new[] { message, LeftOut(), OnFloor(fitted) }.OfType<string>().ToList() is { Count: > 0 } parts ? string.Join("; ", parts) : null,
    };

    private IEnumerable<string> Remarks(FittedFactors fitted)
    {
        var strangers = plan.Strangers.ToList();
        var loose = fitted.Structure.Series.Where(shape => shape.LoadingCount == 0).Select(shape => shape.Name).ToList();
        var shrunk = plan.Asked(fitted.Counts).Select(block => (block, Count: Array.Find(fitted.Structure.Blocks, mine => mine.Name == block.Name)?.Count ?? 0))
            .Where(pair => pair.Count < pair.block.Count)
            .Select(pair => $"'{pair.block.Name}' has only {pair.Count} usable series, so its {pair.block.Count} factors become {pair.Count}");
        string?[] remarks =
        [
            LeftOut(),
            OnFloor(fitted),
            strangers.Count == 0 ? null : $"the settings for {List(strangers)} have no effect, since the model has no such series at this origin",
            loose.Count == 0 ? null : $"in no block, and so unrelated to the other series: {List(loose)}",
        ];
        return [.. remarks.OfType<string>(), .. shrunk];
    }

    private string? LeftOut() => leftOut.Count == 0 ? null : $"left out: {List(leftOut)}";

    private static string? OnFloor(FittedFactors fitted) =>
        fitted.Structure.Series.Where(shape => shape.IsOnFloor(fitted.Point)).Select(shape => shape.Name).ToList() is { Count: > 0 } names
            ? $"the own variance of {List(names)} rests on its floor, so the factors follow that series exactly"
            : null;

    private static string List(List<string> items) => string.Join(", ", items);
}
