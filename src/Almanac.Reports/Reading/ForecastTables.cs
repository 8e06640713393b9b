using Almanac.Evaluation.Tables;
using Almanac.Reports.Text;
using Almanac.Series;

namespace Almanac.Reports.Reading;

/// <summary>The newest forecasts, laid out along each of the three selectors and over the horizon.</summary>
internal static class ForecastTables
{
    public static TextTable ByPeriod(View view)
    {
        var numbers = view.Numbers;
        var compared = view.Forecasts.Any(row => view.Previous(row.Period) is not null);
        return new TextTable(
            $"{view.Subject}{view.InMeasure}, by {view.ModelLabel}",
            ["Period", "Forecast", "50% range", "90% range", "Change"],
            view.Forecasts.Select(row => new[]
            {
                $"{row.Period}", numbers.Of(row.Mean), numbers.Range(row.Q25, row.Q75), numbers.Range(row.Q05, row.Q95),
                numbers.Signed(row.Mean - view.Previous(row.Period)),
            }))
        {
            Note = compared ? $"The change is since {Words.Date(view.Run.Before!.Origin)}." : null,
        }.WithoutEmptyColumns();
    }

    public static TextTable? ByModel(View view)
    {
        var paths = view.Target.Models.Select(model => (view with { Model = model }).Forecasts).Where(path => path.Count > 0).ToList();
        if (paths.Count < 2)
        {
            return null;
        }

        var periods = Shown(paths.SelectMany(path => path).Select(row => row.Period));
        return new TextTable(
            $"{view.Subject}{view.InMeasure}, by each model",
            ["Model", .. Headers(periods)],
            [.. paths.Select(path => view.ModelRow(path[0].Model, Cells(path, periods, view.Numbers)))]).WithoutEmptyColumns();
    }

    /// <summary>Also gives each row's forecast for the first period shown, if it has one.</summary>
    public static (TextTable? Table, List<ForecastRow?> First) ByUnit(View view)
    {
        var (target, units) = (view.Target, view.Target.Units.ConvertAll(unit => view with { Unit = unit }));
        var periods = Shown(units.SelectMany(unit => unit.Forecasts).Select(row => row.Period).Where(period => !(period <= target.UsualEnd)));
        if (units.Count < 2 || periods.Count == 0)
        {
            return (null, []);
        }

        var last = periods[0] - 1;
        TextRow Row(View unit) => new([
            Words.Unit(unit.Unit), unit.Numbers.Of(unit.History[last]), .. Cells(unit.Forecasts, periods, unit.Numbers),
            !unit.History.IsEmpty && unit.History.End != last ? $"data end in {unit.History.End}" : unit.Forecasts.Count == 0 ? "no forecast" : ""])
        {
            Chosen = unit.Unit == view.Unit,
            Choice = ("unit", view.Run.Units.IndexOf(unit.Unit)),
        };

        var table = new TextTable($"{target.Label}{view.InMeasure} in each unit, by {view.ModelLabel}",
            ["Unit", $"{last}, observed", .. Headers(periods), "Note"], units.ConvertAll(Row));
        return (table.WithoutEmptyColumns(), units.ConvertAll(unit => unit.Forecasts.FirstOrDefault(row => row.Period == periods[0])));
    }

    /// <summary>Each variable's first forecast, for the view's unit and by its model wherever they apply.</summary>
    public static TextTable? ByVariable(View view)
    {
        View Nearest(Target target) => new(
            view.Run,
            target,
            target.Units.Contains(view.Unit) ? view.Unit : target.FirstUnit,
            target.Models.Contains(view.Model) ? view.Model : target.Headline);
        var views = view.Run.Targets.Select(Nearest).Where(one => one.Forecasts.Count > 0).ToList();
        var oneModel = views.TrueForAll(one => one.Model == view.Model);
        TextRow Row(View one, ForecastRow first) => new([
            one.Subject + one.InMeasure, $"{first.Period}", one.Numbers.Of(first.Mean), one.Numbers.Range(first.Q05, first.Q95),
            oneModel ? "" : one.ModelLabel])
        {
            Chosen = one.Target == view.Target,
            Choice = ("variable", view.Run.Targets.IndexOf(one.Target)),
        };

        return views.Count < 2 ? null : new TextTable(
            oneModel ? $"Every variable, by {view.ModelLabel}" : "Every variable",
            ["Variable", "Period", "Forecast", "90% range", "Model"],
            views.ConvertAll(one => Row(one, one.Forecasts[0]))).WithoutEmptyColumns();
    }

    /// <summary>The first two periods and the last, which fit a phone.</summary>
    public static List<Period> Shown(IEnumerable<Period> periods) => periods.Distinct().Order().ToList() switch
    {
        [var first, var second, _, .., var last] => [first, second, last],
        var few => few,
    };

    private static IEnumerable<string> Headers(List<Period> periods) => [$"{periods[0]}", "90% range", .. periods.Skip(1).Select(period => $"{period}")];

    private static IEnumerable<string> Cells(IReadOnlyList<ForecastRow> path, List<Period> periods, NumberStyle numbers)
    {
        var rows = periods.ConvertAll(period => path.FirstOrDefault(row => row.Period == period));
        return [numbers.Of(rows[0]?.Mean), numbers.Range(rows[0]?.Q05, rows[0]?.Q95), .. rows.Skip(1).Select(row => numbers.Of(row?.Mean))];
    }
}
