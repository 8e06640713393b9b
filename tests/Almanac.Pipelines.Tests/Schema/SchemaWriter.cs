using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Almanac.Models;
using Almanac.Pipelines.Binding;
using Almanac.Pipelines.Definition;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Tests.Schema;

/// <summary>Derives the pipeline's JSON Schema from the settings types and their XML comments.</summary>
internal sealed class SchemaWriter
{
    // A number or a word may also be written as an environment value.
    private const string Environment = @"\$\{";

    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly SortedDictionary<string, JsonNode?> definitions = new(StringComparer.Ordinal);
    private readonly Dictionary<Type, string> names = [];

    /// <summary>The keys and words that have no help text.</summary>
    public List<string> Undocumented { get; } = [];

    public string Write()
    {
        var root = new JsonObject { ["$schema"] = "http://json-schema.org/draft-07/schema#", ["title"] = "Almanac pipeline" };
        foreach (var (key, value) in Record(Shape.Of(typeof(PipelineSettings))))
        {
            root[key] = value!.DeepClone();
        }

        root["definitions"] = new JsonObject(definitions);
        return root.ToJsonString(Layout) + "\n";
    }

    private JsonObject Of(Type type, RangeAttribute? range = null) => Shape.Of(type) switch
    {
        { Type.IsEnum: true } shape => Defined(shape.Type, () => Words(shape.Type)),
        { Scalar: not null } shape => Scalar(shape.Type, range),
        { Item: { } item } => AnyOf([new JsonObject { ["type"] = "array", ["items"] = Of(item, range) }, Of(item, range)]),
        { Entry: { } entry } => new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(entry.Value, range) },
        var shape when shape.Type == typeof(ModelSettings) => Defined(shape.Type, Models),
        var shape => Defined(shape.Type, () => AnyOf(
        [
            .. shape.Forms.Select(form => form.GetParameters()[0]).Select(argument => Of(argument.ParameterType, argument.GetCustomAttribute<RangeAttribute>())),
            .. shape.Keys.Count > 0 ? new[] { Record(shape) } : [],
        ])),
    };

    private JsonObject Models() => new()
    {
        ["type"] = "object",
        ["required"] = new JsonArray("type"),
        ["properties"] = new JsonObject
        {
            ["type"] = Described(AnyOf([.. Shape.Families.Select(family => new JsonObject { ["const"] = family.Key, ["description"] = Help(family.Value) })]), "The model family."),
        },
        ["allOf"] = new JsonArray([.. Shape.Families.Select(family =>
        {
            var keys = Record(Shape.Of(family.Value));
            keys["properties"]!["type"] = true;
            return new JsonObject { ["if"] = JsonNode.Parse($$"""{ "required": ["type"], "properties": { "type": { "const": "{{family.Key}}" } } }"""), ["then"] = keys };
        })]),
    };

    private JsonObject Record(Shape shape)
    {
        var record = new JsonObject
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(shape.Keys.Select(key => KeyValuePair.Create(
                key.Key, (JsonNode?)Described(Of(key.Value.PropertyType, key.Value.GetCustomAttribute<RangeAttribute>()), Help(key.Value))))),
        };
        if (shape.Keys.Where(key => Shape.IsRequired(key.Value)).Select(key => (JsonNode)key.Key).ToArray() is { Length: > 0 } required)
        {
            record["required"] = new JsonArray(required);
        }

        return record;
    }

    private JsonObject Words(Type type) => AnyOf(
    [
        .. type.GetFields(BindingFlags.Public | BindingFlags.Static).Select(word => new JsonObject { ["const"] = Spelling.Of(word), ["description"] = Help(word) }),
        new JsonObject { ["type"] = "string", ["pattern"] = Environment },
    ]);

    private static JsonObject Scalar(Type type, RangeAttribute? range)
    {
        var kind = type == typeof(bool) ? "boolean" : type == typeof(double) ? "number" : type == typeof(int) || type == typeof(long) ? "integer" : null;
        if (kind is null)
        {
            return type == typeof(CalendarSpan)
                ? new JsonObject { ["type"] = "string", ["pattern"] = $"^[0-9]+ ?[dwmqy]$|{Environment}" }
                : type == typeof(TimeSpan) ? new JsonObject { ["type"] = "string", ["pattern"] = $"^[0-9]+ ?(s|m|min|h|d)$|{Environment}" }
                : new JsonObject { ["type"] = new JsonArray("string", "number") };
        }

        var scalar = new JsonObject { ["type"] = new JsonArray(kind, "string"), ["pattern"] = Environment };
        foreach (var (key, bound) in range is null ? [] : new[]
        {
            (range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum", Convert.ToDouble(range.Minimum)),
            (range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum", Convert.ToDouble(range.Maximum)),
        }.Where(limit => Math.Abs(limit.Item2) < int.MaxValue))
        {
            scalar[key] = bound;
        }

        return scalar;
    }

    private JsonObject Defined(Type type, Func<JsonObject> define)
    {
        if (!names.TryGetValue(type, out var name))
        {
            name = type.IsNested ? $"{type.DeclaringType!.Name}{type.Name}" : type.Name;
            names[type] = name = definitions.ContainsKey(name) ? $"{type.Namespace!.Split('.')[^1]}{name}" : name;
            definitions.Add(name, null);
            definitions[name] = define();
        }

        return new JsonObject { ["$ref"] = $"#/definitions/{name}" };
    }

    private static JsonObject AnyOf(JsonObject[] choices) => choices is [var only] ? only : new JsonObject { ["anyOf"] = new JsonArray(choices) };

    // Draft 7 ignores whatever stands beside a reference.
    private static JsonObject Described(JsonObject schema, string help)
    {
        var described = schema.ContainsKey("$ref") ? new JsonObject { ["allOf"] = new JsonArray(schema) } : schema;
        described.Remove("description");
        described.Insert(0, "description", help);
        return described;
    }

    private string Help(MemberInfo member)
    {
        var summary = XmlDocs.Summary(member);
        Undocumented.AddRange(summary is null ? [$"{member.DeclaringType?.Name}.{member.Name}"] : []);
        return summary ?? "";
    }
}
