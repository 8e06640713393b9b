using System.Text.Json.Nodes;
using Almanac.Pipelines.Yaml;
using Almanac.Testing;
using Json.Schema;

namespace Almanac.Pipelines.Tests.Schema;

public class SchemaTests
{
    private static readonly string SchemaFile = Path.Combine(Folders.Root, "config", "pipeline.schema.json");
    private static readonly Lazy<JsonSchema> Schema = new(() => JsonSchema.FromText(new SchemaWriter().Write()));

    [Fact]
    public void The_schema_equals_the_code_and_explains_every_key()
    {
        var writer = new SchemaWriter();
        var expected = writer.Write();
        if (Environment.GetEnvironmentVariable("ALMANAC_WRITE_SCHEMA") is not null)
        {
            File.WriteAllText(SchemaFile, expected);
        }

        Assert.Empty(writer.Undocumented);
        Assert.True(expected == File.ReadAllText(SchemaFile), "config/pipeline.schema.json is out of date. Run this test with ALMANAC_WRITE_SCHEMA=1.");
    }

    [Fact]
    public void Editors_accept_every_shipped_pipeline() => Assert.All(
        Directory.GetFiles(Path.Combine(Folders.Root, "pipelines"), "*.yaml", SearchOption.AllDirectories), file => Assert.True(Accepts(File.ReadAllText(file)), file));

    [Theory]
    [InlineData("horizon: 2", "horzion: 2")]
    [InlineData("horizon: 2", "horizon: 0")]
    [InlineData("pooling: complete", "pooling: compleet")]
    [InlineData("rule: last", "rule: last, factors: 1")]
    public void Editors_flag_mistakes(string sound, string mistake) =>
        Assert.False(Accepts(File.ReadAllText(Path.Combine(Folders.Root, "pipelines", "world-growth.yaml")).Replace(sound, mistake)));

    private static bool Accepts(string yaml) =>
        Schema.Value.Evaluate(System.Text.Json.JsonElement.Parse(Typed(YamlReader.Read(yaml, _ => "set", (_, message) => Assert.Fail(message))!).ToJsonString())).IsValid;

    // As an editor reads YAML: a plain number or boolean is not text.
    private static JsonNode Typed(Node node) => node switch
    {
        Mapping mapping => new JsonObject(mapping.Entries.Select(entry => KeyValuePair.Create(entry.Key.Text, (JsonNode?)Typed(entry.Value)))),
        Sequence sequence => new JsonArray([.. sequence.Items.Select(Typed)]),
        Scalar scalar when double.TryParse(scalar.Text, System.Globalization.NumberStyles.Float, null, out var number) => JsonNode.Parse($"{number:R}")!,
        Scalar scalar when bool.TryParse(scalar.Text, out var flag) => flag,
        _ => ((Scalar)node).Text,
    };
}
