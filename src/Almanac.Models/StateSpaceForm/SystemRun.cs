using Almanac.Models.Results;
using Almanac.Numerics.Optimisation;
using Almanac.Series;

namespace Almanac.Models.StateSpaceForm;

/// <summary>Takes a family from a snapshot to a result, one unit at a time.</summary>
internal sealed class SystemRun(StateSpaceFormSettings settings, SystemInputs inputs, ModelContext context, string unit, List<string> warnings)
{
    public static ModelResult ForEachUnit(StateSpaceFormSettings settings, ModelContext context)
    {
        var inputs = settings.Inputs(context);
        return inputs.ForEachUnit(context.Snapshot, (unit, warnings) => new SystemRun(settings, inputs, context, unit, warnings).Estimate());
    }

    private ModelResult Estimate()
    {
        var grid = Align([.. inputs.Series.Where(IsUsable)]);
        var key = string.Join('\n', [unit, $"{grid.Frequency}", .. grid.Names]);
        var earlier = context.Reestimate ? null : context.WarmStart?.GetValueOrDefault(key);
        var sketches = new Sketches(grid, context.Sample, earlier?[..grid.Names.Count]);
        var forecaster = new SystemForecasts(grid, inputs, unit, context.Horizon);
        var fitted = new FittedSystem(settings.Create(grid, sketches), grid, settings, context, forecaster.Reach(context.Detailed));
        var fit = fitted.Estimate(unit, earlier is null ? null : new(earlier[grid.Names.Count..^1], 0, 0, (SearchStatus)earlier[^1]));
        var smoother = fitted.Smooth(grid.Data(forecaster.Reach(withScenarios: false)));
        var result = new ModelResult
        {
            Fits = [fit],
            Forecasts = forecaster.Paths(smoother, warnings),
            State = settings.WarmStarts is null ? null : new Dictionary<string, double[]> { [key] = [.. sketches.Scales, .. fitted.Point, (int)fitted.Status] },
        };
        return context.Detailed
            ? new SystemDetails(fitted, smoother, unit).AddTo(result) with { Scenarios = forecaster.Scenarios(fitted, warnings) }
            : result;
    }

    private bool IsUsable(Variable variable)
    {
        const int Fewest = 5;
        var values = Grid.InSample(variable.Panel[unit], context.Sample).Observations()
            .Where(observation => !context.Sample.Excludes(observation.Period)).Select(observation => observation.Value).ToList();
        var fault = values.Count == 0 ? "has no values in the sample"
            : values.Count < Fewest && !inputs.AlsoObserved.Any(other => other.Series == variable.Name) ? $"has fewer than {Fewest} values"
            : values.Count >= Fewest && values.TrueForAll(value => value == values[0]) ? "is constant"
            : null;
        if (fault is not null && (inputs.CanDropSeries || values.Count == 0))
        {
            warnings.Add($"{variable.Name} {fault}, and is left out");
        }

        return fault is null || !inputs.CanDropSeries;
    }

    private Grid Align(List<Variable> variables)
    {
        List<string> names = [.. variables.Select(variable => variable.Name)];
        List<Column> columns = [.. variables.Select((variable, series) => new Column(series, variable.Panel[unit], variable.Aggregation))];
        for (var series = 0; series < names.Count; series++)
        {
            while (columns[series].SplitAtChangeOfFrequency() is var (early, late))
            {
                columns[series] = late;
                columns.Add(early);
                warnings.Add($"{names[series]} is read as {early.Values.Frequency.Word()} from {early.Values.Start} to {early.Values.End}, "
                    + "where it has one value for each such period");
            }
        }

        foreach (var (name, other) in inputs.AlsoObserved.Where(pair => names.Contains(pair.Series) && !pair.Values.Panel[unit].IsEmpty))
        {
            columns.Add(other.Panel.Frequency != columns[names.IndexOf(name)].Values.Frequency
                ? new(names.IndexOf(name), other.Panel[unit], other.Aggregation)
                : throw new InputException($"'also_observed' gives {name} more {other.Panel.Frequency.Word()} values, but it is meant for another frequency"));
        }

        var grid = new Grid(names, columns, settings.Frequency, context.Sample);
        warnings.AddRange(grid.Cumulated.Where(column => inputs.AreLevels && column.Aggregation == Aggregation.Growth).Select(column =>
            $"the {column.Values.Frequency.Word()} values of {names[column.Series]} are read as growth rates, which is the default; "
            + "if they are levels, give the variable 'aggregation: sum', 'average' or 'last'"));
        return grid;
    }
}
