using Almanac.Pipelines.Storage;
using Almanac.Reports.Tables;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Comparison;

/// <summary>A published run, or a copy of one, as one side of a comparison.</summary>
internal sealed record ComparedRun(string Folder, Manifest Manifest)
{
    private const string Previous = "previous";

    /// <summary>Finds a run by its folder, a file in it, its id, <c>PIPELINE</c>, or <c>PIPELINE/</c> and an id, <c>latest</c> or <c>previous</c>.</summary>
    /// <exception cref="InputException">There is no such run.</exception>
    public static ComparedRun Find(string name, Home home)
    {
        var given = File.Exists(name) ? Path.GetDirectoryName(Path.GetFullPath(name))! : name;
        var folder = File.Exists(Path.Combine(given, Manifest.FileName)) ? given : InHome(name, home);
        return new(folder, Manifest.Read(folder));
    }

    /// <summary>The named columns of a table, once it is known to be the file that the run wrote.</summary>
    /// <exception cref="InputException">It is missing or was changed.</exception>
    public Task<List<object?[]>> ReadAsync(string table, IReadOnlyList<string> columns, CancellationToken cancellation)
    {
        var path = Path.Combine(Folder, $"{table}.parquet");
        return File.Exists(path)
            && RunArchive.HashOf(path) == Manifest.Files.GetValueOrDefault(Path.GetFileName(path))
            ? ParquetTable.ReadAsync(path, columns, cancellation)
            : throw new InputException($"{path} is missing, or is not the file that the run wrote; restore it, or run the pipeline again");
    }

    private static string InHome(string name, Home home)
    {
        var root = home.Runs("");
        var archives = (Directory.Exists(root) ? Directory.GetDirectories(root) : []).Select(folder => Path.GetFileName(folder))
            .ToDictionary(pipeline => pipeline, pipeline => new RunArchive(home, pipeline));
        if (archives.Values.Where(archive => archive.Ids.Contains(name)).ToList() is [var only])
        {
            return only.FolderOf(name);
        }

        var parts = name.TrimEnd('/').Split('/', 2);
        if (!archives.TryGetValue(parts[0], out var found))
        {
            throw new InputException(
                $"'{name}' is neither a folder with a {Manifest.FileName} nor a run in {root}; " +
                (archives.Count == 0 ? "that holds no runs, so name another folder with --home" : Spelling.Suggest(parts[0], archives.Keys)));
        }

        var ids = found.Ids;
        var wanted = parts.ElementAtOrDefault(1) ?? RunArchive.Latest;
        var id = wanted == RunArchive.Latest ? ids.ElementAtOrDefault(0)
            : wanted == Previous ? ids.ElementAtOrDefault(1)
            : ids.FirstOrDefault(one => one == wanted);
        string[] words = ids.Count > 1 ? [RunArchive.Latest, Previous] : [];
        return id is not null
            ? found.FolderOf(id)
            : throw new InputException($"the pipeline '{parts[0]}' has no run '{wanted}'; {Spelling.Suggest(wanted, [.. words, .. ids])}");
    }
}
