using Almanac.Data.Ingestion;
using Almanac.Data.Settings;
using Almanac.Series;

namespace Almanac.Pipelines.Starter;

/// <summary>Says what was found in a user's files, so that a misreading shows at once.</summary>
internal static class StarterFindings
{
    public static IEnumerable<(string Topic, string Finding)> Of(StarterPlan plan)
    {
        var (found, columns) = (plan.Found, plan.Found.Table.Columns);
        yield return ("Layout", LayoutOf(found.Table.Format) + (found.Table.Sheet is { } sheet ? $", on the sheet '{sheet}'" : "")
            + (found.Files > 1 ? $", in {found.Files} files" : ""));
        foreach (var series in found.Newest.Series.GroupBy(series => series.Value.Frequency).OrderByDescending(group => group.Key))
        {
            List<string> names = [.. series.Select(one => one.Key.Name).Distinct()];
            yield return ("Series",
                $"{names.Count} {series.Key.Word()}, {series.Min(one => one.Value.Start)} to {series.Max(one => one.Value.End)}: {VintageGate.Some(names)}");
        }

        yield return ("Units", found.Newest.Units.ToList() is { Count: > 0 } units
            ? $"{units.Count}, from the column '{columns.Unit}': {VintageGate.Some(units)}"
            : "none");
        yield return ("Vintages", found.Vintages switch
        {
            [] => "none stated, so the data are dated today, and again whenever they change",
            [var only] => $"1, of {only:O}",
            var all => $"{all.Count}, from {all[0]:O} to {all[^1]:O}",
        });
        yield return ("Target", $"{plan.Target.Name}, {Describe(plan)}; --target chooses another");
        yield return ("Backtest", plan.FirstOrigin is not { } first ? $"none, as {plan.Target.Count} observations are too few"
            : plan.IsRealTime ? $"from {first}, on the real vintages"
            : $"from {first}, on data cut back, which flatters models as it hides revisions");
    }

    public static string Describe(StarterPlan plan) => plan.Found.Settings.ApplyCodes ? "transformed by its code" : plan.Target.Transform switch
    {
        Transform.Growth => "as growth in percent, since it is positive and trends",
        Transform.Change => "as its change, since it trends",
        _ => "as it is",
    };

    private static string LayoutOf(SourceFormat format) => format switch
    {
        SourceFormat.Long => "a long table, a row an observation",
        SourceFormat.Across => "a table with periods across the top",
        SourceFormat.Triangle => "a table of periods by vintages",
        SourceFormat.FredMd => "FRED-MD or FRED-QD, with transformation codes",
        SourceFormat.PhiladelphiaFed => "a Philadelphia Fed real-time matrix",
        SourceFormat.Alfred => "ALFRED vintages",
        SourceFormat.Sdmx => "SDMX-CSV",
        SourceFormat.WorldBank => "a World Bank download",
        _ => "a wide table, a column a series",
    };
}
