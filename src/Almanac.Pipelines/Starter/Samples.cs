namespace Almanac.Pipelines.Starter;

/// <summary>The sample pipelines, their data and the editor's schema, which travel inside the assembly.</summary>
internal static class Samples
{
    private const string Prefix = "samples/";

    /// <summary>Writes them below a folder. A file that is already there is kept, unless <paramref name="overwrite"/>.</summary>
    public static IReadOnlyList<(string Path, bool Written)> WriteTo(string folder, bool overwrite)
    {
        var assembly = typeof(Samples).Assembly;
        return [.. assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal)
            .Select(name =>
        {
            var path = Path.Combine(folder, name[Prefix.Length..].Replace('\\', '/'));
            if (File.Exists(path) && !overwrite)
            {
                return (path, false);
            }

            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var content = assembly.GetManifestResourceStream(name)!;
            using var file = File.Create(path);
            content.CopyTo(file);
            return (path, true);
        })];
    }
}
