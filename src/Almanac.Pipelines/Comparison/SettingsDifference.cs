using System.Text.Json.Nodes;
using Almanac.Pipelines.Storage;
using Almanac.Reports.Text;

namespace Almanac.Pipelines.Comparison;

/// <summary>What differs in the pipelines as they were read, in the flags, and in the product's version.</summary>
internal static class SettingsDifference
{
    public static Difference Of(Manifest a, Manifest b)
    {
        var rows = Difference.Between(Flags(a), Flags(b));
        Compare("", a.Settings, b.Settings, rows);
        return rows.Count == 0
            ? new("Settings: the same.")
            : new($"Settings: {Words.Count(rows.Count, "difference")}.", new TextTable("", ["Setting", "A", "B"], rows));
    }

    private static IEnumerable<(string Name, string Value)> Flags(Manifest run) =>
        new[] { ("Almanac's version", run.Version), ("--as-of", $"{run.AsOf:O}"), ("--from", $"{run.From:O}"), ("--to", $"{run.To:O}") }
            .Where(flag => flag.Item2.Length > 0);

    // A model that only one run has is one difference, not one for each of its keys.
    private static void Compare(string path, JsonNode? a, JsonNode? b, List<string[]> rows)
    {
        if (a is JsonObject first && b is JsonObject second)
        {
            foreach (var key in first.Concat(second).Select(entry => entry.Key).Distinct())
            {
                Compare(path.Length == 0 ? key : $"{path}.{key}", first[key], second[key], rows);
            }
        }
        else if (a is JsonArray { Count: > 6 } longer && b is JsonArray other && Changes(longer, other) is ({ Count: > 0 }, _) or (_, { Count: > 0 }))
        {
            var (dropped, added) = Changes(longer, other);
            rows.Add([path, Among(dropped), Among(added)]);
        }
        else if (Written(a) != Written(b))
        {
            rows.Add([path, Written(a), Written(b)]);
        }
    }

    private static (List<string> Dropped, List<string> Added) Changes(JsonArray a, JsonArray b) =>
        ([.. a.Select(Written).Except(b.Select(Written))], [.. b.Select(Written).Except(a.Select(Written))]);

    private static string Among(List<string> items) => items.Count == 0 ? "" : $"also {string.Join(", ", items)}";

    private static string Written(JsonNode? node) => node switch
    {
        null => "(none)",
        JsonObject entries => $"{{ {string.Join(", ", entries.Select(entry => $"{entry.Key}: {Written(entry.Value)}"))} }}",
        JsonArray items => $"[{string.Join(", ", items.Select(Written))}]",
        _ => node.ToString(),
    };
}
