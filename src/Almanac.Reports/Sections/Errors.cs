using Almanac.Evaluation;
using Almanac.Evaluation.Tables;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;
using Almanac.Series.Vintages;

namespace Almanac.Reports.Sections;

/// <summary>The backtest in pictures: forecasts against outturns, errors by lead, and when a model gained on the benchmark.</summary>
internal static class Errors
{
    public static Section Section { get; } = new(
        "errors",
        "Past errors",
        new(Scope.All, AgainstOutturns),
        new(Scope.All, view => Cumulative(view, [view.Unit], view.InUnit)),
        new(Scope.Variable | Scope.Model, view => view.Target.Units.Count > 1 ? Cumulative(view, view.Target.Units, view.OverUnits) : null),
        new(Scope.Variable | Scope.Model, view => Markup.Join(
            ByLead(view, LeadKind.Horizon), view.Target.Record.IsNowcast ? ByLead(view, LeadKind.MonthsAhead) : null)));

    private static Markup? AgainstOutturns(View view)
    {
        var latest = view.Run.Backtest[view.Key].Where(row => row.Actual is not null).GroupBy(row => row.Period.Index)
            .ToDictionary(rows => rows.Key, rows => rows.MaxBy(row => row.Origin.DayNumber)!);
        if (latest.Count < 2)
        {
            return null;
        }

        // A period with no forecast breaks the lines, rather than being drawn over.
        var periods = Enumerable.Range(latest.Keys.Min(), latest.Keys.Max() - latest.Keys.Min() + 1).ToList();
        List<Point> Points(Func<BacktestRow, Point> point) =>
            periods.ConvertAll(index => latest.TryGetValue(index, out var row) ? point(row) : new(index, double.NaN));
        var pseudo = latest.Values.Where(row => row.Information == Information.Pseudo).ToList();
        return new Chart($"Forecasts against outturns{view.InUnit}{view.InMeasure}", Axis.Periods(view.Target.Frequency), view.Numbers.Of,
        [
            new Band("90% range", Ink.Outer, Points(row => new(row.Period, row.Q95, row.Q05))),
            new Line(view.ModelLabel, Ink.Chosen, Points(row => new(row.Period, row.Mean))),
            new Line("Outturn", Ink.Observed, Points(row => new(row.Period, row.Actual))),
        ])
        {
            Note = Words.Sentences(
                $"The last forecast made before each {view.Target.Frequency.Noun()} was published. The outturn is {view.Run.Report.Scoring.Outturn}.",
                pseudo.Count == 0 ? null
                    : pseudo.Count == latest.Count ? "All forecasts are pseudo-real-time."
                    : $"Forecasts up to {pseudo.Max(row => row.Period)} are pseudo-real-time."),
        }.Draw();
    }

    private static Markup? Cumulative(View view, List<string> units, string where)
    {
        if (view.Run.Benchmark is not { } benchmark || benchmark == view.Model)
        {
            return null;
        }

        SortedDictionary<int, double> gains = [];
        static long Occasion(BacktestRow row) => ((long)row.Origin.DayNumber << 32) + row.Period.Index;
        foreach (var unit in units)
        {
            var rival = view.Run.Backtest[new(view.Target.Name, unit, benchmark)].Where(view.Target.Record.IsScored).ToDictionary(Occasion);
            foreach (var row in view.Run.Backtest[view.Key with { Unit = unit }])
            {
                if (row.Error is { } own && rival.GetValueOrDefault(Occasion(row))?.Error is { } other)
                {
                    gains[row.Period.Index] = gains.GetValueOrDefault(row.Period.Index) + (other * other) - (own * own);
                }
            }
        }

        var total = 0.0;
        List<Point> points = [.. gains.Select(gain => new Point(gain.Key, total += gain.Value))];
        var style = NumberStyle.For(points.Select(point => Math.Abs(point.Y)).DefaultIfEmpty().Max());
        return points.Count < 2 ? null : new Chart(
            $"Cumulative gain over {view.Run.ModelLabel(benchmark)}{where}", Axis.Periods(view.Target.Frequency), style.Of,
            [new Line(view.ModelLabel, Ink.Chosen, points)])
        {
            Note = "The benchmark's squared errors less this model's, over all horizons. The line rises while the model does better.",
            Reference = 0,
        }.Draw();
    }

    private static Markup? ByLead(View view, LeadKind kind)
    {
        var rows = view.Run.Tables.Ranking.Where(
            row => row.Variable == view.Target.Name && row.By == kind && row is { Window: ScoreWindow.All, Rank: not null }).ToList();

        // A lead that only an odd origin gave, as when a release was late, would show a handful of errors as if they were a pattern.
        var most = rows.Select(row => row.N).DefaultIfEmpty().Max();
        rows.RemoveAll(row => kind == LeadKind.MonthsAhead && row.N < most / 4);
        if (rows.DistinctBy(row => row.Lead).Count() < 2)
        {
            return null;
        }

        Line LineOf(IGrouping<string, RankingRow> model)
        {
            var ink = model.Key == view.Model ? Ink.Chosen : model.Key == view.Run.Benchmark ? Ink.Benchmark : Ink.Other;
            var line = new Line(
                view.Run.ModelLabel(model.Key), ink, [.. model.OrderBy(row => row.Lead).Select(row => new Point(row.Lead!.Value, row.Rmse ?? double.NaN))]);
            return ink == Ink.Other ? line with { Legend = "Other models" } : line;
        }

        var noun = view.Target.Frequency.Noun();
        string Count(int lead) => Words.Count(rows.Find(row => row.Lead == lead)!.N, "forecast");
        var axis = kind == LeadKind.Horizon
            ? Axis.Steps($"{noun}s ahead", lead => $"{view.Ahead(lead)}, {Count(lead)}")
            : Axis.Steps(
                $"months before the {noun}'s last month", lead => $"{Words.Count(Math.Abs(lead), "month")} {(lead < 0 ? "after" : "before")}, {Count(lead)}");
        var lines = rows.GroupBy(row => row.Model).Select(LineOf).Reverse().OrderBy(line => line.Ink == Ink.Chosen).ThenBy(line => line.Ink == Ink.Benchmark);
        return new Chart($"RMSE by {(kind == LeadKind.Horizon ? "horizon" : "months ahead")}{view.OverUnits}", axis, view.Target.Numbers.Of, [.. lines])
        {
            Note = "Lower is better. At each point all models are scored on the same forecasts.",
        }.Draw();
    }
}
