using Almanac.Models.Factors.Data;
using Almanac.Models.Results;
using Almanac.Series;

namespace Almanac.Models.Factors;

/// <summary>One unit's fitted model as a result's state. Every part is under its name, since series come and go between vintages.</summary>
internal sealed class SavedFactors(IReadOnlyDictionary<string, double[]> state, string unit)
{
    // A series' entry starts with its frequency, mean, scale, two bounds and variance floor.
    private const int Header = 6;

    private double[]? Model => state.GetValueOrDefault(Key(unit, "model"));

    public static Dictionary<string, double[]> Save(FittedFactors fitted, string unit)
    {
        var state = fitted.Structure.Blocks.ToDictionary(block => Key(unit, "block", block.Name), block => fitted.Point[block.Offset..block.End]);
        state[Key(unit, "model")] = [(int)fitted.Panel.Start.Frequency, fitted.Counts.Trends, fitted.Counts.Factors, (int)fitted.Status];
        foreach (var (shape, indicator) in fitted.Structure.Series.Zip(fitted.Panel.Indicators))
        {
            var (mean, scale, lowest, highest) = indicator.Scaling;
            state[Key(unit, "series", shape.Name)] =
                [(int)indicator.Frequency, mean, scale, lowest, highest, shape.Floor, .. fitted.Point[shape.Offset..shape.End]];
        }

        return state;
    }

    /// <summary>The saved parameters and scaling on the plan's data, for the series that both have. Null if the model would change shape.</summary>
    public FittedFactors? Restore(FactorPlan plan)
    {
        var known = plan.Indicators(unit).Where(one => !one.Published.IsEmpty && Entry(one) is not null).ToList();
        if (Model is not [var frequency, var trends, var factors, var status] || known.Count == 0 || (int)known.Max(one => one.Frequency) != frequency)
        {
            return null;
        }

        var counts = new Counts((int)trends, (int)factors);
        var structure = plan.Structure([.. known.Select(one => (one.Name, Entry(one)![Header - 1]))], counts);
        var point = Blocks(structure);
        if (point is null || !structure.Series.Zip(known).All(pair => Copy(Entry(pair.Second), Header, point.AsSpan(pair.First.Offset..pair.First.End))))
        {
            return null;
        }

        var panel = plan.Panel([.. known.Select(one => one with { Scaling = ScalingOf(Entry(one)!) })]);
        return new(structure, point, panel, counts, (FitStatus)(int)status);
    }

    /// <summary>The saved parameters in today's units, as a start. A new series starts without loadings. Null if the factors have changed.</summary>
    public double[]? Start(FactorStructure structure, FactorPanel panel)
    {
        if (Model?[0] != (int)panel.Start.Frequency || Blocks(structure) is not { } point)
        {
            return null;
        }

        var found = 0;
        foreach (var (shape, indicator) in structure.Series.Zip(panel.Indicators))
        {
            var variance = shape.Floor / SeriesShape.FloorShare;
            if (Entry(indicator) is { } entry && Copy(entry, Header, point.AsSpan(shape.Offset..shape.End)))
            {
                foreach (ref var value in point.AsSpan(shape.Offset..shape.ArOffset))
                {
                    value *= ScalingOf(entry).Scale / indicator.Scaling.Scale;
                }

                (variance, found) = (shape.Variance(point), found + 1);
            }

            point[shape.ShockOffset] = shape.FreeVariance(variance, 2 * SeriesShape.FloorShare);
        }

        return 2 * found > structure.Series.Length ? point : null;
    }

    private static string Key(string unit, string kind, string name = "") => $"{unit}\n{kind}\n{name}";

    private static Scaling ScalingOf(double[] entry) => new(entry[1], entry[2], entry[3], entry[4]);

    private static bool Copy(double[]? entry, int skip, Span<double> target) => entry?.Length == skip + target.Length && entry.AsSpan(skip).TryCopyTo(target);

    private double[]? Entry(Indicator indicator) =>
        state.GetValueOrDefault(Key(unit, "series", indicator.Name)) is { } entry && (Frequency)(int)entry[0] == indicator.Frequency ? entry : null;

    private double[]? Blocks(FactorStructure structure)
    {
        var point = new double[structure.Size];
        return structure.Blocks.All(block => Copy(state.GetValueOrDefault(Key(unit, "block", block.Name)), 0, point.AsSpan(block.Offset..block.End)))
            ? point
            : null;
    }
}
