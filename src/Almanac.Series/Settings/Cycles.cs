namespace Almanac.Series.Settings;

/// <summary>Finds names that depend on themselves.</summary>
internal static class Cycles
{
    /// <summary>The longest chain of names that may depend on each other, which bounds the depth of evaluation.</summary>
    public const int MaxChain = 50;

    /// <summary>Each cycle once, with its first name again at the end; or a chain longer than <see cref="MaxChain"/>, which ends the search.</summary>
    public static List<List<string>> Find(IEnumerable<string> names, Func<string, IEnumerable<string>> needs)
    {
        List<List<string>> found = [];
        List<string> trail = [];
        Dictionary<string, List<string>> longest = [];
        foreach (var name in names)
        {
            if (Visit(name) is { Count: > MaxChain } chain)
            {
                return [.. found, chain];
            }
        }

        return found;

        List<string> Visit(string name)
        {
            if (trail.IndexOf(name) is >= 0 and var start)
            {
                found.Add([.. trail[start..], name]);
                return [];
            }

            if (!longest.TryGetValue(name, out var chain) && trail.Count <= MaxChain)
            {
                trail.Add(name);
                chain = longest[name] = [name, .. needs(name).Distinct().Select(Visit).MaxBy(below => below.Count) ?? []];
                trail.RemoveAt(trail.Count - 1);
            }

            return chain ?? [];
        }
    }

    public static string Describe(string kind, List<string> chain) => chain[0] == chain[^1]
        ? $"the {kind} form a cycle: {string.Join(" -> ", chain)}; remove one of these references"
        : $"more than {MaxChain} {kind} depend on each other in a chain from '{chain[0]}'; shorten it";
}
