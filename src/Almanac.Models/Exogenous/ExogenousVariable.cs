using Almanac.Models.Arima;
using Almanac.Numerics.StateSpace;
using Almanac.Series;
using Almanac.Series.Formulas;

namespace Almanac.Models.Exogenous;

/// <summary>A variable that a model takes as given: its data for one unit, and its forecasts.</summary>
internal sealed class ExogenousVariable
{
    private readonly ExogenousSources sources;
    private readonly ModelContext context;
    private readonly string unit;
    private readonly Formula formula;
    private ArimaFit? process;

    public ExogenousVariable(string name, ExogenousSources sources, ModelContext context, string unit, Frequency frequency)
    {
        (Name, formula, this.sources, this.context, this.unit) = (name, Formula.Parse(name), sources, context, unit);
        Series = EachUnit.Series(context.Snapshot.Get(formula), unit, frequency);
    }

    public string Name { get; }

    public TimeSeries Series { get; }

    /// <summary>Its own automatic ARIMA model, estimated when first needed.</summary>
    public ArimaFit Process => process ??= Estimate();

    /// <summary>The data, continued up to a period by the model named for it, or else by the user's path and then its own model.</summary>
    public ExogenousPath Through(Period last)
    {
        var steps = Math.Max(0, last - Series.End);
        if (steps > 0 && sources.ModelOf(Name) is { } model)
        {
            return new(Series, Borrow(model, steps));
        }

        var assumed = Enumerable.Repeat(double.NaN, steps).ToArray();
        foreach (var (period, value) in sources.PathOf(Name)?.After(Series.End).Where(pair => pair.Period <= last) ?? [])
        {
            assumed[period - Series.End - 1] = value;
        }

        return new(Series, assumed.All(double.IsFinite) ? new(assumed, new double[steps * steps]) : Process.Predict([.. Series.Values, .. assumed], steps));
    }

    private ArimaFit Estimate()
    {
        double[] values = [.. Series.Values.ToArray().Select((value, row) => context.Sample.Excludes(Series.Start + row) ? double.NaN : value)];
        try
        {
            var first = Math.Min(values.Length, context.Sample.First(Series.Start) - Series.Start);
            return ArimaEstimator.Automatic(Series.Frequency).Fit(values, first, [], context.Cancellation);
        }
        catch (MissingDataException problem)
        {
            throw new MissingDataException($"'{Name}' cannot be forecast: {problem.Message}");
        }
    }

    // The other model's densities enter by their means, standard deviations and correlations.
    private JointNormal Borrow(ModelName model, int steps)
    {
        var result = context.Inputs[model];
        if ((result.Find(formula.Name, unit) ?? result.Find(formula.Name, Panel.NoUnit)) is not { } path)
        {
            throw result.Forecasts.Count == 0 || result.Forecasts.Any(other => other.Variable == formula.Name)
                ? new MissingDataException($"the model '{model}' has no forecast of '{Name}' at this origin")
                : new InputException($"the model '{model}' under 'inputs' does not forecast '{Name}'; name one whose target it is");
        }

        if (path.First != Series.End + 1)
        {
            throw new InputException($"the model '{model}' forecasts from {path.First}, but '{Name}' ends in {Series.End}; give both the same formula");
        }

        if (path.Steps.Count < steps)
        {
            throw new InputException(
                $"'{Name}' is needed {steps} periods ahead, but the model '{model}' stops at {path.Steps.Count}; give it 'horizon: {steps}'");
        }

        var densities = path.Steps.Take(steps).ToList();
        if (!densities.TrueForAll(density => double.IsFinite(density.Sd)))
        {
            throw new MissingDataException($"the forecast of '{Name}' by the model '{model}' has no finite variance");
        }

        return new(
            [.. densities.Select(density => density.Mean)],
            [.. densities.SelectMany((one, row) => densities.Select((other, column) =>
                one.Sd * other.Sd * (path.Correlation?[(row * path.Steps.Count) + column] ?? (row == column ? 1 : 0))))]);
    }
}
