using System.Security.Cryptography;
using Almanac.Series;

namespace Almanac.Pipelines.Storage;

/// <summary>A pipeline's published runs. A run is written aside, flushed, and appears by one rename. Writers hold the pipeline's lock.</summary>
internal sealed class RunArchive(Home home, string pipeline)
{
    public const string Latest = "latest";

    private readonly string runs = home.Runs(pipeline);

    /// <summary>The ids of the published runs, newest first.</summary>
    public IReadOnlyList<string> Ids => !Directory.Exists(runs)
        ? []
        : [.. Directory.EnumerateDirectories(runs).Select(folder => Path.GetFileName(folder)).Where(name => char.IsAsciiDigit(name[0])).OrderDescending(StringComparer.Ordinal)];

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
        const string Pattern = "yyyyMMdd-HHmmss-fff";
        var time = now.UtcDateTime;
        if (Ids is [var newest, ..] && DateTime.TryParseExact(newest, Pattern, null, default, out var last) && time < last.AddMilliseconds(1))
        {
            time = last.AddMilliseconds(1);
        }

        return time.ToString(Pattern);
    }

    /// <summary>An empty folder to write a run into. Whatever an interrupted run left there is removed.</summary>
    public string Stage()
    {
        var staging = home.Staging(pipeline);
        if (Directory.Exists(staging))
        {
            Directory.Delete(staging, recursive: true);
        }

        return Directory.CreateDirectory(staging).FullName;
    }

    public static Dictionary<string, string> Hashes(string folder) => Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal)
        .Where(file => Path.GetFileName(file) != Manifest.FileName)
        .ToDictionary(file => Path.GetFileName(file), file =>
        {
            using var content = File.OpenRead(file);
            return Convert.ToHexStringLower(SHA256.HashData(content));
        });

    public string Publish(string id)
    {
        var staging = home.Staging(pipeline);
        foreach (var file in Directory.EnumerateFiles(staging))
        {
            using var handle = File.OpenHandle(file, FileMode.Open, FileAccess.Write);
            RandomAccess.FlushToDisk(handle);
        }

        Directory.CreateDirectory(runs);
        Directory.Move(staging, FolderOf(id));
        PointLatestAt(id);
        return FolderOf(id);
    }

    /// <summary>Replaces the link in one step. Where links need privileges, as on Windows, <c>latest</c> is a file that holds the id.</summary>
    public void PointLatestAt(string id)
    {
        var aside = Path.Combine(runs, ".latest");
        File.Delete(aside);
        if (OperatingSystem.IsWindows())
        {
            File.WriteAllText(aside, id);
            File.Move(aside, FolderOf(Latest), overwrite: true);
            return;
        }

        // File.Move refuses a link that leads to a folder, and Directory.Move never replaces.
        File.CreateSymbolicLink(aside, id);
        Posix.Rename(aside, FolderOf(Latest));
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
}
