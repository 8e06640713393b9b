using Almanac.Reports.Text;

namespace Almanac.Pipelines.Comparison;

/// <summary>One aspect of two runs: a sentence, and a table of what differs, largest or first in the file first.</summary>
internal sealed record Difference(string Sentence, TextTable? Table = null)
{
    /// <summary>A row for each name whose values differ: the name and the two values.</summary>
    public static List<string[]> Between(IEnumerable<(string Name, string Value)> a, IEnumerable<(string Name, string Value)> b)
    {
        const string Absent = "(none)";
        ILookup<string, string> first = a.ToLookup(one => one.Name, one => one.Value), second = b.ToLookup(one => one.Name, one => one.Value);
        return
        [
            .. first.Concat(second).Select(values => values.Key).Distinct().Where(name => !first[name].SequenceEqual(second[name]))
                .Select(name => new[] { name, first[name].FirstOrDefault(Absent), second[name].FirstOrDefault(Absent) }),
        ];
    }
}
