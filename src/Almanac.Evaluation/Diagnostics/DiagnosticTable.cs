using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Tables;
using Almanac.Models.Results;
using Almanac.Numerics.Statistics;
using Almanac.Series;

namespace Almanac.Evaluation.Diagnostics;

/// <summary>Each family's own diagnostics, and the checks that are the same for all: residuals, information criteria, the targets' unit roots.</summary>
internal static class DiagnosticTable
{
    private const int ArchLags = 4;
    private static readonly int[] LjungBoxLags = [4, 8, 12, 24];

    public static IReadOnlyList<DiagnosticRow> Of(EvaluationInput input, IReadOnlyList<BacktestRow> backtest)
    {
        var runs = input.Results.Current;
        var targets = runs.SelectMany(run => run.Result.Forecasts).DistinctBy(path => (path.Variable, path.Unit)).ToList();
        var unitRoots = targets.Zip(InOrder.Map(targets, input.Threads, path => UnitRoots(path, input)))
            .ToDictionary(pair => (pair.First.Variable, pair.First.Unit), pair => pair.Second);
        return [.. InOrder.Map(runs, input.Threads, run => Rows(run, backtest, unitRoots)).SelectMany(rows => rows)];
    }

    private static List<DiagnosticRow> Rows(ModelRun run, IReadOnlyList<BacktestRow> backtest, Dictionary<(string, string), List<Diagnostic>> unitRoots)
    {
        var residuals = run.Result.Residuals.Count > 0 ? run.Result.Residuals : BacktestErrors(run.Model, backtest);
        var ofTargets = run.Result.Forecasts.Select(path => (path.Variable, path.Unit)).Distinct().SelectMany(target => unitRoots[target]);
        var own = run.Result.Diagnostics.Select(one => (one.Unit, one.Test, one.Subject)).ToHashSet();
        var shared = run.Result.Fits.SelectMany(Criteria).Concat(residuals.SelectMany(Checks)).Concat(ofTargets);
        return [.. run.Result.Diagnostics.Concat(shared.Where(one => !own.Contains((one.Unit, one.Test, one.Subject)))).Select(one =>
            new DiagnosticRow(run.Model, one.Unit, one.Test, one.Subject, one.Lag, Cell.Of(one.Statistic), Cell.Of(one.Df), Cell.Of(one.PValue)))];
    }

    // A model that estimates nothing, such as a combination, has no residuals but its last one-step error for each period.
    private static IEnumerable<Residuals> BacktestErrors(string model, IReadOnlyList<BacktestRow> backtest) => backtest
        .Where(row => row.Model == model && row is { Horizon: 1, Error: not null })
        .GroupBy(row => (row.Variable, row.Unit))
        .Select(rows =>
        {
            var standardised = rows.All(row => row.Sd > 0);
            var lasts = rows.GroupBy(row => row.Period).Select(period => period.Last());
            return new Residuals(rows.Key.Variable, rows.Key.Unit, [.. lasts.Select(row => row.Error!.Value / (standardised ? row.Sd!.Value : 1))]);
        });

    private static IEnumerable<Diagnostic> Criteria(Fit fit)
    {
        if (fit is not { LogLikelihood: { } likelihood, ParameterCount: { } k, Observations: { } n and > 2 })
        {
            return [];
        }

        (string Name, double Penalty)[] criteria =
            [("aic", 2.0 * k), ("aicc", n > k + 1 ? 2.0 * k * n / (n - k - 1) : double.NaN), ("bic", k * Math.Log(n)), ("hqic", 2 * k * Math.Log(Math.Log(n)))];
        return criteria.Where(one => !double.IsNaN(one.Penalty))
            .Select(one => new Diagnostic(fit.Unit, one.Name, null, one.Penalty - (2 * likelihood)) { Df = k });
    }

    private static IEnumerable<Diagnostic> Checks(Residuals residuals)
    {
        var values = Array.FindAll(residuals.Values, double.IsFinite);
        return Found(residuals.Unit, residuals.Variable,
        [
            .. LjungBoxLags.Select(lags => ("ljung_box", ResidualTests.LjungBox(values, lags, residuals.ArmaParameters))),
            ("jarque_bera", ResidualTests.JarqueBera(values)),
            ("heteroskedasticity", ResidualTests.VarianceBreak(values)),
            ("arch", ResidualTests.Arch(values, ArchLags)),
        ]);
    }

    // On the target's observations since its last gap.
    private static List<Diagnostic> UnitRoots(ForecastPath path, EvaluationInput input)
    {
        var all = (input.Outturns.HistoryOf(path.Variable)?.Known(input.Results.Origin) ?? Panel.Empty)[path.Unit].Values;
        var values = all[(all.LastIndexOf(double.NaN) + 1)..].ToArray();
        return Found(path.Unit, path.Variable,
        [
            ("adf", DickeyFuller.Test(values, trend: false)),
            ("adf_trend", DickeyFuller.Test(values, trend: true)),
            ("kpss", Kpss.Test(values, trend: false)),
            ("kpss_trend", Kpss.Test(values, trend: true)),
        ]);
    }

    private static List<Diagnostic> Found(string unit, string variable, IEnumerable<(string Test, TestResult? Result)> tests) =>
    [
        .. from test in tests
           where test.Result is not null
           let result = test.Result
           select new Diagnostic(unit, test.Test, variable, result.Statistic) { Lag = result.Lag, Df = result.Freedom, PValue = result.PValue },
    ];
}
