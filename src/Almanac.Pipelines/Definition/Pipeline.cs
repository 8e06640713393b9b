using System.Text.Json.Nodes;
using Almanac.Pipelines.Binding;
using Almanac.Pipelines.Yaml;

namespace Almanac.Pipelines.Definition;

/// <summary>A pipeline file as it was read.</summary>
internal sealed record Pipeline
{
    /// <summary>The path as the user gave it, for messages.</summary>
    public required string File { get; init; }

    /// <summary>The folder that its relative paths start from.</summary>
    public required string Folder { get; init; }

    /// <summary>As written, before environment values are put in.</summary>
    public required string Text { get; init; }

    /// <summary>The SHA-256 of the file's text.</summary>
    public required string Sha256 { get; init; }

    public required PipelineSettings Settings { get; init; }

    public required Mapping Root { get; init; }

    public required IReadOnlyList<Mention> Mentions { get; init; }

    /// <summary>The settings with aliases written out and without secrets, for the manifest.</summary>
    public required JsonNode Recorded { get; init; }

    public string Name => Settings.Name;

    public Problem ProblemAt(string message, params IEnumerable<string> path) => new(File, Root.LineOf(path), message);
}
