using System.Text.Json.Nodes;
using Almanac.Pipelines.Yaml;

namespace Almanac.Pipelines.Definition;

/// <summary>A pipeline as JSON that is safe to publish, and that reads back as a pipeline. The secrets met on the way are noted for masking.</summary>
internal static class RecordedSettings
{
    // The other keys say what is computed, so they are always recorded in full: a change in them must show.
    private static readonly string[] MayHoldSecrets = ["sources", "description"];

    public static JsonNode Of(Mapping root, IReadOnlyList<Scalar> secrets)
    {
        // A scheme such as "Bearer" may come before the secret itself.
        Secrets.Add(secrets.Where(secret => AddressIn(secret) is null).SelectMany(secret => new[] { secret.Text, secret.Text.Trim().Split(' ')[^1] }));
        return new JsonObject(root.Entries.Select(entry => KeyValuePair.Create(
            entry.Key.Text, (JsonNode?)Convert(entry.Value, MayHoldSecrets.Contains(entry.Key.Text) ? scalar => Guarded(scalar, secrets) : Plain))));
    }

    private static JsonNode Convert(Node node, Func<Scalar, string> record) => node switch
    {
        Mapping mapping => new JsonObject(mapping.Entries.Select(entry => KeyValuePair.Create(entry.Key.Text, (JsonNode?)Convert(entry.Value, record)))),
        Sequence sequence => new JsonArray([.. sequence.Items.Select(item => Convert(item, record))]),
        _ => record((Scalar)node),
    };

    private static string Plain(Scalar scalar) => scalar.Text.Replace("${", "$${", StringComparison.Ordinal);

    private static string Guarded(Scalar scalar, IReadOnlyList<Scalar> secrets)
    {
        // An address may carry a token anywhere after its host.
        if (AddressIn(scalar) is { } address)
        {
            Secrets.AddFromAddress(scalar.Text);
            return $"{address.Scheme}://{address.Authority}/{Secrets.Hidden}";
        }

        return secrets.Any(secret => ReferenceEquals(secret, scalar)) ? Secrets.Hidden
            : Secrets.Mask(scalar.Text) != scalar.Text ? Secrets.Mask(scalar.Written)
            : Plain(scalar);
    }

    private static Uri? AddressIn(Scalar scalar) =>
        scalar.Text.Contains("://", StringComparison.Ordinal) && Uri.TryCreate(scalar.Text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https" ? address : null;
}
