using Almanac.Evaluation;
using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Reports.Reading;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Vintages;

namespace Almanac.Reports.Tests;

/// <summary>A run with round numbers: GDP through 2016Q1, then through 2016Q2, and two models of it.</summary>
internal static class SampleRun
{
    public static readonly DateOnly June = new(2016, 6, 29);
    public static readonly DateOnly July = new(2016, 7, 29);
    public static readonly Period Quarter = Period.Quarter(2016, 3);

    public static RunReport Report(string label = "GDP growth", ModelResult? factor = null)
    {
        var vintages = new Dictionary<DateOnly, IReadOnlyDictionary<string, Panel>>
        {
            [June] = Vintage([3, 1, 2, 0.5], [5, 6, 7]),
            [July] = Vintage([3, 1, 2, 0.75, 1.25], [5, 6, 8, 9]),
        };
        var variables = new Dictionary<string, VariableSettings> { ["gdp"] = new() { Formula = "output", Label = label, Measure = "% a year" } };
        var news = new NewsItem("gdp", "", Quarter, NewsKind.Release, 0.6)
        {
            Series = "jobs",
            SeriesPeriod = Period.Month(2016, 6),
            Actual = 9,
            Expected = 7,
            Weight = 0.3
        };
        var results = new BacktestResult(
            July,
            [new("ar", July, Information.Real, Forecast(Quarter, 1.5, 1.75)), new("factor", July, Information.Real, factor ?? Forecast(Quarter, 2.5, 3))],
            [],
            factor is null ? [new("factor", June, July, [news, new("gdp", "", Quarter, NewsKind.Revision, -0.1)])] : [])
        {
            Previous = [new("factor", June, Information.Real, Forecast(Quarter - 1, 1.9, 2))],
        };
        return new RunReport
        {
            Pipeline = "sample",
            RunId = "1",
            Version = "1.0.0",
            Started = DateTimeOffset.UnixEpoch,
            Models = new OrderedDictionary<string,
            ModelSettings>
            { ["ar"] = new Given { Label = "AR(2)" }, ["factor"] = new Given { Label = "Factor model" } },
            Scoring = new ScoringSettings { Benchmark = "ar" },
            Timeline = new Timeline([new Source("data", new MemoryHistory(vintages))], variables),
            Results = results,
            Tables = PlainTables.Of(results),
        };
    }

    public static ModelResult Forecast(Period first, params double[] means) =>
        new()
        {
            Forecasts = [new ForecastPath("gdp", "", first, [.. means.Select(mean => Predictive.Normal(mean, 1))])],
            Fits = [new Fit("", FitStatus.Converged)]
        };

    /// <summary>Adds a backtest of that many quarters, in which the factor model's errors are 0.8 and the benchmark's 1.</summary>
    public static RunReport WithBacktest(this RunReport report, int quarters, Information information, double p)
    {
        BacktestRow Row(string model, Period period, double error) =>
            new(model, "gdp", "", period.Start, period, period.Start, 1, 2, information, 0, 1, -2, -1, 0, 1, 2, error, error, null, null, null);
        RankingRow Rank(int rank, string model, double rmse, double? dm) =>
            new("gdp", "all", LeadKind.All, null, rank, model, quarters, 0, rmse, rmse, null, null, rmse, dm, null, null);
        var periods = Enumerable.Range(0, quarters).Select(step => Quarter - quarters + step).ToList();
        return report with
        {
            Tables = report.Tables with
            {
                Backtest = [.. periods.Select(period => Row("ar", period, 1)), .. periods.Select(period => Row("factor", period, 0.8))],
                Ranking = [Rank(1, "factor", 0.8, p), Rank(2, "ar", 1, null)],
            },
        };
    }

    public static View Opening(this RunReport report) => new RunIndex(report).Targets[0].Opening;

    private static Dictionary<string, Panel> Vintage(double[] output, double[] jobs) => new()
    {
        ["output"] = new(new TimeSeries(Period.Quarter(2015, 2), output)),
        ["jobs"] = new(new TimeSeries(Period.Month(2016, 3), jobs)),
    };

    private sealed record Given : ModelSettings
    {
        public IReadOnlyList<Formula> Series { get; } = ["gdp", "jobs"];

        public IReadOnlyDictionary<string, IReadOnlyDictionary<Formula, ScenarioPath>> Scenarios { get; } = new Dictionary<string, IReadOnlyDictionary<Formula,
        ScenarioPath>>
        {
            ["boom"] = new Dictionary<Formula, ScenarioPath> { ["jobs"] = ScenarioPath.Following([10, 12.5, 12.5]) },
        };

        internal override IEnumerable<Formula> Targets => Series.Take(1);

        internal override ModelResult Run(ModelContext context) => throw new NotSupportedException("The sample's results are given.");
    }
}
