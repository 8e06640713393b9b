using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Models.Aggregates;

/// <summary>Gathers the parts' forecasts and aggregates them, for the one target or for each of its units.</summary>
internal sealed class Aggregator(AggregateSettings settings, ModelContext context)
{
    // The gap between a target and its parts is judged on this many of the last periods, since it may grow with the level.
    private const int RecentPeriods = 20;
    private readonly Variable target = context.Snapshot.Get(settings.Target);
    private readonly Variable[] variables = [.. settings.Parts.Select(context.Snapshot.Get)];
    private readonly Variable[] levels = [.. settings.Levels.Select(context.Snapshot.Get)];
    private readonly ILookup<(string Variable, string Unit), ForecastPath> paths =
        settings.Of.SelectMany(model => context.Inputs[model].Forecasts).ToLookup(path => (path.Variable, path.Unit));

    public ModelResult Run()
    {
        Validate();
        return ModelResult.Join([.. context.Snapshot.UnitsOf(target.Panel).Select(Aggregate)]);
    }

    private void Validate()
    {
        foreach (var variable in variables.Concat(levels).Prepend(target))
        {
            if (variable.Panel.IsEmpty)
            {
                throw new MissingDataException($"'{variable.Name}' has no values on {context.Origin:O}");
            }

            if (variable.Panel.Frequency != target.Panel.Frequency)
            {
                var found = $"'{variable.Name}' is {variable.Panel.Frequency.Word()} and the target {target.Panel.Frequency.Word()}";
                throw new InputException($"{found}; parts need the target's frequency");
            }
        }

        var units = variables.SelectMany(variable => target.Panel.IsCommon ? context.Snapshot.UnitsOf(variable.Panel) : []);
        string[] names = [.. variables.Select(variable => variable.Name), .. units.Where(unit => unit != Panel.NoUnit)];
        foreach (var name in settings.Weights.Keys.Except(names))
        {
            throw new InputException($"'weights' names '{name}', which is no part or unit; {Spelling.Suggest(name, names)}");
        }

        var complete = settings.Of.All(model =>
            context.Inputs[model] is { Forecasts.Count: > 0 } result && result.Fits.All(fit => fit.Status is not (FitStatus.Skipped or FitStatus.Failed)));
        foreach (var variable in variables.Where(variable => complete && paths.All(path => path.Key.Variable != variable.Name)))
        {
            throw new InputException($"no model under 'of' forecasts the part '{variable.Name}'; add one that has it as its target");
        }
    }

    private ModelResult Aggregate(string unit)
    {
        var series = target.Panel[unit];
        var first = series.End + 1;

        // A part that has ended is no longer in the whole.
        List<Part> all = series.IsEmpty ? [] : [.. Parts(unit).Where(part => !part.Values.Known.IsEmpty && part.Values.End >= series.End)];
        List<Part> parts = [.. all.Where(part => !double.IsNaN(part.Values[first]))];
        var missing = string.Join(", ", all.Except(parts).Select(part => part.Name));
        if (parts.Count == 0 || (missing.Length > 0 && settings.Rule is AggregateRule.Sum or AggregateRule.Growth))
        {
            var reason = all.Count == 0 ? $"'{target.Name}' or its parts have no values" : $"there is no forecast for {first} of {missing}";
            return new() { Fits = [Fit.Skipped(unit, reason)] };
        }

        var whole = new Whole(settings.Rule, parts);
        double[] means = [.. whole.Path(first, context.Horizon).TakeWhile(double.IsFinite)];
        if (means.Length == 0)
        {
            return new() { Fits = [Fit.Skipped(unit, $"some part has no level for {series.End}")] };
        }

        // What the parts fail to add up to is a further error, taken to be independent of theirs.
        double[] gaps = [.. series.Observations().TakeLast(RecentPeriods).Where(value => context.Sample.Includes(value.Period))
            .Select(value => value.Value - whole.Path(value.Period, 1)[0]).Where(double.IsFinite).DefaultIfEmpty()];
        var (covariance, discrepancy) = (whole.Covariance(first, means.Length, context), gaps.Average(gap => gap * gap));
        List<string> warnings = missing.Length > 0
            ? [$"there is no forecast for {first} of {missing}, so the {Spelling.Of(settings.Rule)} is that of the other parts"]
            : [];
        if (discrepancy > covariance[0] && discrepancy > 1e-20 * means[0] * means[0])
        {
            warnings.Add(
                $"the parts miss '{target.Name}' by {Math.Sqrt(discrepancy):G3} in the past, more than their forecast error; check 'parts' and 'rule'");
        }

        double[] widened = [.. covariance.Select((cell, index) => cell + (index % (means.Length + 1) == 0 ? discrepancy : 0))];
        return new()
        {
            Forecasts = [ForecastPath.Gaussian(target.Name, unit, first, means, widened)],
            Fits = [new(unit, FitStatus.Converged)],
            Warnings = warnings,
            Parameters = context.Detailed ? [new(unit, "parts", parts.Count), new(unit, "discrepancy", Math.Sqrt(discrepancy))] : [],
        };
    }

    private IEnumerable<Part> Parts(string targetUnit) => variables.SelectMany((variable, index) =>
        (target.Panel.IsCommon || variable.Panel.IsCommon ? variable.Panel.Units : [targetUnit]).Select(unit => new Part(
            $"{variable.Name} {unit}".Trim(),
            Projection.Of(variable.Panel[unit], paths[(variable.Name, unit)].FirstOrDefault()),
            levels.ElementAtOrDefault(index)?.Panel[unit],
            settings.Weights.GetValueOrDefault(variable.Name, 1) * settings.Weights.GetValueOrDefault(unit, 1))));
}
