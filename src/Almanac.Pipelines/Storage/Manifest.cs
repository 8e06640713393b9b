using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Almanac.Series;

namespace Almanac.Pipelines.Storage;

/// <summary>What a run was made from, written beside its tables as <c>manifest.json</c>.</summary>
internal sealed record Manifest
{
    public const string FileName = "manifest.json";
    public const int CurrentFormat = 1;

    public required int Format { get; init; }

    public required string Version { get; init; }

    public required string Pipeline { get; init; }

    public required string Run { get; init; }

    public required DateTimeOffset Started { get; init; }

    public required DateOnly Origin { get; init; }

    /// <summary>The origin that news is measured from.</summary>
    public DateOnly? Since { get; init; }

    public DateOnly? AsOf { get; init; }

    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    /// <summary>Equal for two runs exactly if the code, the settings, the data and the flags above are.</summary>
    public required string Fingerprint { get; init; }

    public required string PipelineSha256 { get; init; }

    /// <summary>From the home. A replay looks there for external forecasts, which are not in the vintage store.</summary>
    public string PipelineFolder { get; init; } = ".";

    /// <summary>The pipeline with its aliases and environment values written out, and its secrets hidden.</summary>
    public required JsonNode Settings { get; init; }

    public required IReadOnlyDictionary<string, ManifestSource> Sources { get; init; }

    /// <summary>For each external model, a hash of the rows of its file that the run could see.</summary>
    public IReadOnlyDictionary<string, string>? ExternalForecasts { get; init; }

    /// <summary>The models that failed on the newest data.</summary>
    public required IReadOnlyList<string> FailedModels { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The log events of those warnings, each named once.</summary>
    public required IReadOnlyList<string> WarningEvents { get; init; }

    /// <summary>The number of fits that were not in the cache.</summary>
    public required int Estimated { get; init; }

    /// <summary>Each step's time; <c>estimation</c> is the time inside models, added over threads.</summary>
    public required IReadOnlyDictionary<string, double> Seconds { get; init; }

    /// <summary>The SHA-256 of each other file of the run.</summary>
    public required IReadOnlyDictionary<string, string> Files { get; init; }

    /// <exception cref="InputException">The file is damaged, or from a newer version.</exception>
    public static Manifest Read(string runFolder)
    {
        var path = Path.Combine(runFolder, FileName);
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(path));
            return document.RootElement.GetProperty("format").GetInt32() is > CurrentFormat and var format
                ? throw Home.TooNew(path, format, CurrentFormat)
                : document.Deserialize(ManifestJson.Default.Manifest)!;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path} is missing or damaged; restore it from a backup, or delete that run's folder", error);
        }
    }

    public void Write(string runFolder)
    {
        using var file = File.Create(Path.Combine(runFolder, FileName));
        using var writer = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        JsonSerializer.Serialize(writer, this, ManifestJson.Default.Manifest);
    }
}

/// <summary>A source as a run saw it.</summary>
/// <param name="StoreVersion">Reopens the store in exactly that state.</param>
/// <param name="Vintages">How many vintages the run could use.</param>
/// <param name="Vintage">The vintage read at the run's origin.</param>
/// <param name="Digest">Covers that vintage and all earlier ones.</param>
/// <param name="Files">The SHA-256 of each input file.</param>
internal sealed record ManifestSource(int StoreVersion, int Vintages, DateOnly? Vintage, string? Digest, IReadOnlyDictionary<string, string> Files);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Manifest))]
internal sealed partial class ManifestJson : JsonSerializerContext;
