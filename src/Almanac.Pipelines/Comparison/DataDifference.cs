using Almanac.Data.Store;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Storage;
using Almanac.Reports.Text;
using Almanac.Series;
using Manifest = Almanac.Pipelines.Storage.Manifest;

namespace Almanac.Pipelines.Comparison;

/// <summary>What differs in the data: each source's vintage and files, and the series themselves while the store still has both vintages.</summary>
internal static class DataDifference
{
    public static async Task<IReadOnlyList<Difference>> OfAsync(ComparedRun a, ComparedRun b, Home home)
    {
        var (first, second) = (a.Manifest.Sources, b.Manifest.Sources);
        var changed = first.Keys.Union(second.Keys).Where(name => first.GetValueOrDefault(name)?.Digest != second.GetValueOrDefault(name)?.Digest).ToList();
        var rows = Difference.Between(first.SelectMany(Facts), second.SelectMany(Facts));
        List<Difference> differences =
        [
            new(
                changed.Count > 0 ? $"Data: {Words.List(changed.Select(name => $"'{name}'"))} {(changed.Count > 1 ? "differ" : "differs")}."
                : rows.Count > 0 ? "Data: the same at the runs' origins, though the files or later vintages differ."
                : "Data: the same.",
                new TextTable("", ["Source", "A", "B"], rows)),
        ];
        foreach (var source in changed.Where(
            name => first.GetValueOrDefault(name)?.Vintage is not null && second.GetValueOrDefault(name)?.Vintage is not null))
        {
            differences.Add(await ReadAsync(a, source, home) is { } before && await ReadAsync(b, source, home) is { } after
                ? Values(source, before, after)
                : new($"The values of '{source}' are not compared, as {home.Folder} does not hold both vintages; name the runs' home with --home."));
        }

        return differences;
    }

    private static IEnumerable<(string Name, string Value)> Facts(KeyValuePair<string, ManifestSource> source) =>
    [
        ($"{source.Key}: vintage read", $"{source.Value.Vintage:O}"),
        ($"{source.Key}: number of vintages", $"{source.Value.Vintages}"),
        .. source.Value.Files.Select(file => ($"{source.Key}: SHA-256 of {file.Key}", file.Value[..Math.Min(12, file.Value.Length)])),
    ];

    // A run that still lies in its own home is read from that home's store. The digest proves that the vintage is the one that the run saw.
    private static async Task<IReadOnlyDictionary<string, Panel>?> ReadAsync(ComparedRun run, string source, Home home)
    {
        var seen = run.Manifest.Sources[source];
        var settings = PipelineReader.Parse(run.Manifest.Settings.ToJsonString(), Manifest.FileName, _ => "")
            .Pipeline?.Settings.Sources.GetValueOrDefault(source);
        var homes = new[] { new Home(Path.GetFullPath(Path.Combine(run.Folder, "..", "..", ".."))), home };
        foreach (var folder in homes.Select(one => one.Store(run.Manifest.Pipeline, source)).Distinct().Where(Directory.Exists))
        {
            try
            {
                var history = await VintageStore.OpenAsync(folder, seen.StoreVersion, settings);
                if (history.Vintages.Contains(seen.Vintage!.Value) && history.Digest(seen.Vintage.Value) == seen.Digest)
                {
                    return history.Read(seen.Vintage.Value);
                }
            }
            catch (InputException)
            {
                // Another store under the same name, which lacks that version.
            }
        }

        return null;
    }

    private static Difference Values(string source, IReadOnlyDictionary<string, Panel> a, IReadOnlyDictionary<string, Panel> b)
    {
        var rows = a.Keys.Union(b.Keys).Order(StringComparer.Ordinal).Select(name =>
        {
            var (before, after) = (Cells(a.GetValueOrDefault(name)), Cells(b.GetValueOrDefault(name)));
            var shared = before.Keys.Intersect(after.Keys).ToList();
            var revised = shared.Count(cell => before[cell] != after[cell]);
            return revised == 0 && shared.Count == before.Count && shared.Count == after.Count
                ? null
                : new[] { name, End(before), End(after), $"{revised:N0}", $"{before.Count - shared.Count:N0}", $"{after.Count - shared.Count:N0}" };
        }).OfType<string[]>().ToList();
        return new(
            rows.Count == 0
                ? $"In '{source}' the vintages read hold the same values; only their dates or earlier vintages differ."
                : $"In '{source}', values differ in {rows.Count} series.",
            new TextTable("", ["Series", "Ends in A", "Ends in B", "Values changed", "Only in A", "Only in B"], rows));
    }

    private static Dictionary<(string Unit, Period Period), double> Cells(Panel? panel) =>
        panel?.Units.SelectMany(unit => panel[unit].Observations(), (unit, one) => KeyValuePair.Create((unit, one.Period), one.Value)).ToDictionary() ?? [];

    private static string End(Dictionary<(string Unit, Period Period), double> cells) => cells.Count == 0 ? "" : $"{cells.Keys.Max(cell => cell.Period)}";
}
