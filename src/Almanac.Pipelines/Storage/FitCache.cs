using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Json;
using Almanac.Evaluation.Backtests;

namespace Almanac.Pipelines.Storage;

/// <summary>A file for each key: a SHA-256 and then JSON. A file that fails its hash counts as absent, so it need not be flushed to disk.</summary>
internal sealed class FitCache(string folder) : IFitCache
{
    private const string Extension = ".fit";

    private readonly ConcurrentDictionary<string, bool> used = new();
    private int damaged;

    /// <summary>How many files that were asked for failed their hash.</summary>
    public int Damaged => damaged;

    public bool Has(string key) => File.Exists(PathOf(key));

    public T? Load<T>(string key)
        where T : class
    {
        used[key] = true;
        if (!Has(key))
        {
            return null;
        }

        var bytes = File.ReadAllBytes(PathOf(key)).AsSpan();
        if (IsWhole(bytes))
        {
            return JsonSerializer.Deserialize<T>(bytes[SHA256.HashSizeInBytes..], ResultJson.Options);
        }

        Interlocked.Increment(ref damaged);
        return null;
    }

    public void Store<T>(string key, T value)
        where T : class
    {
        used[key] = true;
        var json = JsonSerializer.SerializeToUtf8Bytes(value, ResultJson.Options);
        var aside = $"{PathOf(key)}.{Guid.NewGuid():N}.tmp";
        Directory.CreateDirectory(folder);
        try
        {
            File.WriteAllBytes(aside, [.. SHA256.HashData(json), .. json]);
            File.Move(aside, PathOf(key), overwrite: true);
        }
        catch (IOException)
        {
            File.Delete(aside);
            throw;
        }
    }

    /// <summary>Deletes the fits written before a time that this cache was not asked for, and whatever a killed run left half written.</summary>
    /// <returns>The number of fits deleted.</returns>
    public int Prune(DateTime writtenBefore)
    {
        var unwanted = Files("*").Where(file => file.Extension != Extension
            || (!used.ContainsKey(Path.GetFileNameWithoutExtension(file.Name)) && file.LastWriteTimeUtc < writtenBefore)).ToList();
        unwanted.ForEach(file => file.Delete());
        return unwanted.Count(file => file.Extension == Extension);
    }

    /// <summary>Reads every fit against its hash.</summary>
    public (int Fits, int Damaged) Check(CancellationToken cancellation)
    {
        var (fits, broken) = (0, 0);
        foreach (var file in Files("*" + Extension))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                (fits, broken) = (fits + 1, broken + (IsWhole(File.ReadAllBytes(file.FullName)) ? 0 : 1));
            }
            catch (FileNotFoundException)
            {
                // A run has just pruned it.
            }
        }

        return (fits, broken);
    }

    private static bool IsWhole(ReadOnlySpan<byte> bytes) => bytes.Length > SHA256.HashSizeInBytes && bytes.StartsWith(SHA256.HashData(bytes[SHA256.HashSizeInBytes..]));

    private IEnumerable<FileInfo> Files(string pattern) => Directory.Exists(folder) ? new DirectoryInfo(folder).EnumerateFiles(pattern) : [];

    private string PathOf(string key) => Path.Combine(folder, key + Extension);
}
