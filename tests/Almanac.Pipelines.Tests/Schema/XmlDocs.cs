using System.Collections.Concurrent;
using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Almanac.Pipelines.Tests.Schema;

/// <summary>Reads summaries from the XML files that the compiler writes beside each assembly.</summary>
internal static partial class XmlDocs
{
    private static readonly ConcurrentDictionary<Assembly, Dictionary<string, XElement>> Members = new();

    public static string? Summary(MemberInfo member)
    {
        var owner = member as Type ?? member.DeclaringType!;
        var name = (owner.IsGenericType ? owner.GetGenericTypeDefinition() : owner).FullName!.Replace('+', '.');
        var id = member switch { Type => $"T:{name}", PropertyInfo => $"P:{name}.{member.Name}", _ => $"F:{name}.{member.Name}" };
        var members = Members.GetOrAdd(owner.Assembly, assembly =>
            XDocument.Load(Path.ChangeExtension(assembly.Location, ".xml")).Descendants("member").ToDictionary(element => element.Attribute("name")!.Value));
        return members.GetValueOrDefault(id)?.Element("summary") is { } summary ? Spaces().Replace(string.Concat(summary.Nodes().Select(Text)), " ").Trim() : null;
    }

    private static string Text(XNode node) => node switch
    {
        XElement { Name.LocalName: "see" } link when link.Attribute("cref") is { } target =>
            $"`{System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(target.Value.Split('.')[^1])}`",
        XElement element => $"`{element.Value}`",
        _ => ((XText)node).Value,
    };

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
