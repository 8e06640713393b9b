using Almanac.Pipelines.Yaml;

namespace Almanac.Pipelines.Binding;

/// <summary>YAML cuts <c>[gdp, diff(A, B)]</c> at every comma. This puts a function's arguments together again.</summary>
internal static class SplitCalls
{
    public static IReadOnlyList<Node> Rejoin(IReadOnlyList<Node> items)
    {
        List<Node> joined = [];
        foreach (var item in items)
        {
            if (item is Scalar next && joined is [.., Scalar open] && IsOpen(open.Text))
            {
                joined[^1] = open with { Text = $"{open.Text}, {next.Text}" };
            }
            else
            {
                joined.Add(item);
            }
        }

        return joined;
    }

    private static bool IsOpen(string text) =>
        text.Split('`').Where((_, part) => part % 2 == 0).Sum(outside => outside.AsSpan().Count('(') - outside.AsSpan().Count(')')) > 0;
}
