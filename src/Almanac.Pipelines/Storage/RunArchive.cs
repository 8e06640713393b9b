using System.Security.Cryptography;
using Almanac.Pipelines.Definition;
using Almanac.Series;

namespace Almanac.Pipelines.Storage;

/// <summary>A pipeline's published runs. A run is written aside, flushed, and appears by one rename. Writers hold the pipeline's lock.</summary>
internal sealed class RunArchive(Home home, string pipeline)
{
    public const string Latest = "latest";

    private const string IdPattern = "yyyyMMdd-HHmmss-fff";

    private readonly string runs = home.Runs(pipeline);

    /// <summary>The ids of the published runs, newest first.</summary>
    public IReadOnlyList<string> Ids => !Directory.Exists(runs)
        ? []
        : [.. Directory.EnumerateDirectories(runs).Select(folder => Path.GetFileName(folder)).Where(name => char.IsAsciiDigit(name[0])).OrderDescending(StringComparer.Ordinal)];

    /// <summary>In UTC; null if the id was not made here.</summary>
    public static DateTime? StartOf(string id) => DateTime.TryParseExact(id, IdPattern, null, default, out var start) ? start : null;

    /// <summary>A file of a published run, or null. Each name is looked up in a listing and no link is followed, so nothing else can be reached.</summary>
    public static string? FindFile(Home home, string pipeline, string run, string name)
    {
        var id = run == Latest && PipelineSettings.IsFolderName(pipeline) ? new RunArchive(home, pipeline).Ids.ElementAtOrDefault(0) : run;
        FileSystemInfo? found = new DirectoryInfo(home.Runs(""));
        foreach (var step in new[] { pipeline, id, name })
        {
            found = found is DirectoryInfo { Exists: true } folder ? folder.EnumerateFileSystemInfos().FirstOrDefault(entry => entry.Name == step && entry.LinkTarget is null) : null;
        }

        return (found as FileInfo)?.FullName;
    }

    public string FolderOf(string id) => Path.Combine(runs, id);

    /// <summary>The manifests that can be read, newest first. A damaged old run must not stop new ones.</summary>
    public IEnumerable<Manifest> Manifests()
    {
        foreach (var id in Ids)
        {
            Manifest manifest;
            try
            {
                manifest = Manifest.Read(FolderOf(id));
            }
            catch (InputException damaged) when (damaged.InnerException is not null)
            {
                continue;
            }

            yield return manifest;
        }
    }

    /// <summary>An id that sorts after every published one, even if the clock was set back.</summary>
    public string NewId(DateTimeOffset now)
    {
        var time = now.UtcDateTime;
        if (Ids is [var newest, ..] && StartOf(newest) is { } last && time < last.AddMilliseconds(1))
        {
            time = last.AddMilliseconds(1);
        }

        return time.ToString(IdPattern);
    }

    /// <summary>An empty folder to write a run into. Whatever an interrupted run left there is removed.</summary>
    public string Stage(string id)
    {
        ClearStaging();
        return Directory.CreateDirectory(Staged(id)).FullName;
    }

    public void ClearStaging()
    {
        if (Directory.Exists(home.Staging(pipeline)))
        {
            Directory.Delete(home.Staging(pipeline), recursive: true);
        }
    }

    public static string HashOf(string file)
    {
        using var content = File.OpenRead(file);
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    public static Dictionary<string, string> Hashes(string folder) => Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal)
        .Where(file => Path.GetFileName(file) != Manifest.FileName)
        .ToDictionary(file => Path.GetFileName(file), HashOf);

    /// <summary>Describes each file of a run that is not as its manifest says.</summary>
    public static IEnumerable<string> Damage(string folder, Manifest manifest) =>
        from file in manifest.Files
        let path = Path.Combine(folder, file.Key)
        where !File.Exists(path) || HashOf(path) != file.Value
        select $"{path}: {(File.Exists(path) ? "does not match the hash in the run's manifest" : "is missing")}";

    public string Publish(string id)
    {
        foreach (var file in Directory.EnumerateFiles(Staged(id)))
        {
            Durable.FlushFile(file);
        }

        Durable.FlushFolder(Staged(id));
        Directory.CreateDirectory(runs);
        Directory.Move(Staged(id), FolderOf(id));
        Durable.FlushFolder(runs, parents: 2);
        PointLatestAt(id);
        return FolderOf(id);
    }

    /// <summary>Takes a run out of sight by one rename, and only then deletes it.</summary>
    public void Remove(string id)
    {
        ClearStaging();
        Directory.CreateDirectory(home.Staging(pipeline));
        Directory.Move(FolderOf(id), Staged(id));
        ClearStaging();
    }

    /// <summary>Replaces the link in one step. Where links need privileges, as on Windows, <c>latest</c> is a file that holds the id.</summary>
    public void PointLatestAt(string id)
    {
        if (OperatingSystem.IsWindows())
        {
            Durable.WriteText(FolderOf(Latest), id);
        }
        else if (new FileInfo(FolderOf(Latest)).LinkTarget != id)
        {
            var aside = Path.Combine(runs, ".latest");
            File.Delete(aside);
            File.CreateSymbolicLink(aside, id);
            if (new DirectoryInfo(FolderOf(Latest)) is { Exists: true, LinkTarget: null })
            {
                Remove(Latest); // A copy of the home has turned the link into a folder.
            }

            Durable.ReplaceLink(aside, FolderOf(Latest));
            Durable.FlushFolder(runs);
        }
    }

    /// <summary>Copies a run's files to another folder, the manifest last.</summary>
    public void CopyTo(string id, string destination)
    {
        Directory.CreateDirectory(destination);
        foreach (var file in Directory.EnumerateFiles(FolderOf(id)).OrderBy(file => Path.GetFileName(file) == Manifest.FileName))
        {
            var target = Path.Combine(destination, Path.GetFileName(file));
            File.Copy(file, target + ".tmp", overwrite: true);
            File.Move(target + ".tmp", target, overwrite: true);
        }
    }

    private string Staged(string id) => Path.Combine(home.Staging(pipeline), id);
}
