using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models.External;

/// <summary>Picks, for each unit and period, the newest outside forecast dated on or before the origin.</summary>
internal static class ExternalModel
{
    public static ModelResult Run(ExternalSettings settings, ModelContext context)
    {
        var rows = settings.Forecasts?.Rows
            ?? throw new InputException($"the forecasts in {settings.Path} were not loaded; run the model as part of a pipeline");
        var target = context.Snapshot.Get(settings.Target);
        if (target.Panel.IsEmpty)
        {
            throw new MissingDataException($"'{target.Name}' has no observation yet");
        }

        var oldest = settings.MaxAge?.Before(context.Origin);
        var known = rows.Select(row => Dated(row, settings, target)).Where(row => row.Origin <= context.Origin).ToList();
        var units = context.Snapshot.UnitsOf(target.Panel);
        var usable = known.Where(row => !(row.Origin < oldest)).ToLookup(UnitOf(known, units, settings, target));
        return ModelResult.Join([.. units.Select(unit => target.Panel[unit] is { IsEmpty: false } series
            ? OfUnit(settings, context, target.Name, unit, series.End, usable[unit])
            : new ModelResult { Fits = [Fit.Skipped(unit, $"'{target.Name}' has no observation yet")] })]);
    }

    private static ExternalForecast Dated(ExternalForecast row, ExternalSettings settings, Variable target)
    {
        var period = row.Period.Frequency == Frequency.Daily ? row.Period.LastIn(target.Panel.Frequency) : row.Period;
        return row.Origin is not null && period == row.Period
            ? row
            : row with { Period = period, Origin = row.Origin ?? settings.PublicationLag?.After(period.End) };
    }

    // One forecaster's unit may stand for a target without units, and the reverse.
    private static Func<ExternalForecast, string> UnitOf(List<ExternalForecast> known, IReadOnlyList<string> units, ExternalSettings settings, Variable target)
    {
        if (known.Find(row => row.Period.Frequency != target.Panel.Frequency) is { } other)
        {
            throw new InputException(
                $"{settings.Path} forecasts {other.Period}, but '{target.Name}' is {target.Panel.Frequency.Word()}; change 'target', or filter with 'where'");
        }

        return (known.Select(row => row.Unit).Distinct().ToList(), units) switch
        {
            ([Panel.NoUnit], [var only]) => _ => only,
            ([] or [_], [Panel.NoUnit]) => _ => Panel.NoUnit,
            ([Panel.NoUnit], _) => throw new InputException(
                $"'{target.Name}' has several units, but {settings.Path} names none; name its column in 'columns.unit'"),
            (var named, [Panel.NoUnit]) => throw new InputException(
                $"{settings.Path} has several units, but '{target.Name}' has none; "
                + $"choose one, as in 'where: {{ {settings.Columns.Unit ?? "unit"}: {named[0]} }}'"),
            _ => row => row.Unit,
        };
    }

    private static ModelResult OfUnit(
        ExternalSettings settings, ModelContext context, string variable, string unit, Period last, IEnumerable<ExternalForecast> rows)
    {
        var chosen = rows.Where(row => row.Period > last && row.Period - last <= context.Horizon)
            .GroupBy(row => row.Period).OrderBy(period => period.Key).Select(period => Newest(period, settings)).ToList();
        if (chosen.Count == 0)
        {
            var periods = context.Horizon == 1 ? $"{last + 1}" : $"{last + 1} to {last + context.Horizon}";
            var dates = settings.MaxAge is { } age ? $"from {age.Before(context.Origin):O} to {context.Origin:O}" : $"on or before {context.Origin:O}";
            return new() { Fits = [Fit.Skipped(unit, $"{settings.Path} has no forecast of {periods} dated {dates}")] };
        }

        // A path has no holes, so a period that the forecaster skipped starts another.
        var stretches = chosen.Index().GroupBy(entry => entry.Item.Period.Index - entry.Index, entry => entry.Item);
        return new()
        {
            Forecasts =
            [
                .. stretches.Select(stretch => new ForecastPath(
                    variable, unit, stretch.First().Period, [.. stretch.Select(row => Predictive.Normal(row.Value, row.Sd))])
                {
                    FirstHorizon = stretch.First().Period - last,
                }),
            ],
            Fits = [new(unit, FitStatus.Converged) { Message = $"published on {chosen.Max(row => row.Origin):O}" }],
        };
    }

    private static ExternalForecast Newest(IEnumerable<ExternalForecast> rows, ExternalSettings settings)
    {
        var newest = rows.MaxBy(row => row.Origin)!;
        return rows.Any(row => row.Origin == newest.Origin && row != newest)
            ? throw new InputException(
                $"{settings.Path} has several forecasts of {newest.Period} dated {newest.Origin:O}; keep one, or choose rows with 'where'")
            : newest;
    }
}
