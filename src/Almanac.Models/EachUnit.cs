using Almanac.Models.Results;
using Almanac.Numerics.Regression;
using Almanac.Series;
using Almanac.Series.Vintages;

namespace Almanac.Models;

/// <summary>Runs a model once for each unit, so that a unit with too few or unusable data does not stop the others.</summary>
internal static class EachUnit
{
    /// <summary>
    /// The units are those of the panels; common series go with every unit. A run gets a list for warnings that should outlive its failure.
    /// Warnings and findings are headed by their unit.
    /// </summary>
    public static ModelResult Run(Snapshot snapshot, IEnumerable<Panel> panels, Func<string, List<string>, ModelResult> run)
    {
        var withUnits = panels.Where(panel => !panel.IsEmpty && !panel.IsCommon).ToList();
        var units = withUnits.Count == 0 ? [Panel.NoUnit] : withUnits.SelectMany(snapshot.UnitsOf).Distinct();
        return ModelResult.Join([.. units.Select(unit =>
        {
            List<string> warnings = [];
            var (result, prefix) = (Attempt(unit, () => run(unit, warnings)), unit == Panel.NoUnit ? "" : $"{unit}: ");
            return result with
            {
                Warnings = [.. warnings.Concat(result.Warnings).Select(warning => prefix + warning)],
                Findings = [.. result.Findings.Select(finding => prefix + finding)],
            };
        })]);
    }

    /// <summary>A unit's values, for a model that works at one frequency.</summary>
    /// <exception cref="MissingDataException">There are none.</exception>
    /// <exception cref="InputException">They have another frequency, or belong to units while the model's target does not.</exception>
    public static TimeSeries Series(Variable variable, string unit, Frequency? frequency = null) => variable.Panel[unit] switch
    {
        { IsEmpty: true } when unit == Panel.NoUnit && !variable.Panel.IsEmpty =>
            throw new InputException($"'{variable.Name}' has units but the target has none; combine them with mean(...), median(...) or sum(...)"),
        { IsEmpty: true } => throw new MissingDataException($"'{variable.Name}' has no values"),
        var series when series.Frequency != (frequency ?? series.Frequency) => throw new InputException(
            $"'{variable.Name}' is {series.Frequency.Word()} but this model's other series are {frequency!.Value.Word()}; "
            + "for mixed frequencies use 'type: regression', 'factor' or 'common_trends'"),
        var series => series,
    };

    private static ModelResult Attempt(string unit, Func<ModelResult> run)
    {
        try
        {
            return run();
        }
        catch (MissingDataException shortage)
        {
            return new() { Fits = [Fit.Skipped(unit, shortage.Message)] };
        }
        catch (Exception failure) when (failure is ArithmeticException or CollinearityException)
        {
            return new() { Fits = [Fit.Failed(unit, failure.Message)] };
        }
    }
}
