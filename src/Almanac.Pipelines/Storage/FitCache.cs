using System.Security.Cryptography;
using System.Text.Json;
using Almanac.Evaluation.Backtests;

namespace Almanac.Pipelines.Storage;

/// <summary>A file for each key: a SHA-256 and then JSON. A file that fails its hash counts as absent, so it need not be flushed to disk.</summary>
internal sealed class FitCache(string folder) : IFitCache
{
    public T? Load<T>(string key)
        where T : class
    {
        if (!File.Exists(PathOf(key)))
        {
            return null;
        }

        var bytes = File.ReadAllBytes(PathOf(key)).AsSpan();
        return bytes.Length > SHA256.HashSizeInBytes && bytes.StartsWith(SHA256.HashData(bytes[SHA256.HashSizeInBytes..]))
            ? JsonSerializer.Deserialize<T>(bytes[SHA256.HashSizeInBytes..], ResultJson.Options)
            : null;
    }

    public void Store<T>(string key, T value)
        where T : class
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(value, ResultJson.Options);
        var aside = $"{PathOf(key)}.{Guid.NewGuid():N}.tmp";
        Directory.CreateDirectory(folder);
        File.WriteAllBytes(aside, [.. SHA256.HashData(json), .. json]);
        File.Move(aside, PathOf(key), overwrite: true);
    }

    private string PathOf(string key) => Path.Combine(folder, key + ".fit");
}
