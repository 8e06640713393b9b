using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Almanac.Pipelines.Yaml;

namespace Almanac.Pipelines.Definition;

/// <summary>A pipeline as JSON that is safe to publish, and that reads back as a pipeline.</summary>
internal static partial class RecordedSettings
{
    private const string Hidden = "hidden";

    public static JsonNode Of(Mapping root, IReadOnlyList<Scalar> secrets) => Convert(root, secrets, isAddress: false);

    // An address may carry a token anywhere, so it is recorded as written, before environment values are put in.
    private static JsonNode Convert(Node node, IReadOnlyList<Scalar> secrets, bool isAddress) => node switch
    {
        Mapping mapping => new JsonObject(mapping.Entries.Select(entry =>
            KeyValuePair.Create(entry.Key.Text, (JsonNode?)Convert(entry.Value, secrets, isAddress || entry.Key.Text == "headers")))),
        Sequence sequence => new JsonArray([.. sequence.Items.Select(item => Convert(item, secrets, isAddress))]),
        Scalar scalar when isAddress || secrets.Any(secret => ReferenceEquals(secret, scalar)) => Hidden,
        Scalar scalar when scalar.Text.Contains("://", StringComparison.Ordinal) => Credentials().Replace(scalar.Written, Hidden),
        _ => ((Scalar)node).Text,
    };

    [GeneratedRegex(@"(?<=://)[^/@\s]+(?=@)|(?<=[?&][^=&]*(?:key|token|secret|password|sig|auth)[^=&]*=)[^&]+", RegexOptions.IgnoreCase)]
    private static partial Regex Credentials();
}
