using Almanac.Series.Settings;

namespace Almanac.Pipelines.Definition;

/// <summary>Finds the pipeline files that a command's arguments mean.</summary>
internal static class PipelineFiles
{
    public const string DefaultFolder = "pipelines";

    /// <summary>The YAML files directly in a folder, without editors' hidden copies.</summary>
    public static IReadOnlyList<string> In(string folder) => !Directory.Exists(folder)
        ? []
        : [.. Directory.EnumerateFiles(folder).Where(file => Path.GetExtension(file) is ".yaml" or ".yml" && !Path.GetFileName(file).StartsWith('.')).Order(StringComparer.Ordinal)];

    /// <summary>Each argument is a file, a folder, or the name of a file in <see cref="DefaultFolder"/>. None means that whole folder.</summary>
    /// <exception cref="PipelineException">A folder holds no pipeline.</exception>
    public static IReadOnlyList<string> Named(IReadOnlyList<string> arguments) => [.. (arguments.Count == 0 ? InFolder(DefaultFolder) : arguments.SelectMany(Resolve)).Distinct()];

    /// <summary>The name of the pipeline in a file, or else the argument itself.</summary>
    public static string NameOf(string argument) => (File.Exists(argument) ? PipelineReader.TryRead(argument).Pipeline?.Settings.Name : null) ?? argument;

    private static IReadOnlyList<string> Resolve(string argument) =>
        File.Exists(argument) ? [argument]
        : In(DefaultFolder).FirstOrDefault(file => Path.GetFileNameWithoutExtension(file) == argument || Path.GetFileName(file) == argument) is { } named ? [named]
        : Directory.Exists(argument) ? InFolder(argument)
        : Path.HasExtension(argument) || In(DefaultFolder).Count == 0 ? [argument]
        : throw Refusal(argument, $"no such file or pipeline; {Spelling.Suggest(argument, In(DefaultFolder).Select(file => Path.GetFileNameWithoutExtension(file)))}");

    private static IReadOnlyList<string> InFolder(string folder) => In(folder) is { Count: > 0 } files
        ? files
        : throw Refusal(folder, folder == DefaultFolder && Path.GetFileName(Environment.CurrentDirectory) == DefaultFolder
            ? "you are inside this folder; go up with 'cd ..', since the data and results are kept in the folder that you run from"
            : "no pipeline (*.yaml) is here; go to the folder that holds 'pipelines', name a file, or write one with 'almanac init' or 'almanac init DATA_FILE'");

    private static PipelineException Refusal(string argument, string message) => new([new Problem(argument, 0, message)]);
}
