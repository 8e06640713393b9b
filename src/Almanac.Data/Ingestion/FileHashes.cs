using System.Security.Cryptography;
using System.Text.Json;
using Almanac.Data.Store;

namespace Almanac.Data.Ingestion;

/// <summary>
/// Hashes a source's files. For a large archive it keeps a disposable note of sizes and times, so that unchanged files are not read every
/// night.
/// </summary>
internal sealed class FileHashes
{
    private const long AlwaysHashed = 32 << 20;

    private readonly string? notePath;
    private readonly Dictionary<string, string> noted = [];
    private readonly Dictionary<string, string> settled = [];
    private readonly Dictionary<string, string> hashes = [];

    public FileHashes(IReadOnlyList<SourceFile> files, string storeFolder)
    {
        notePath = files.Sum(file => file.Size) > AlwaysHashed ? Path.Combine(storeFolder, "seen.json") : null;
        try
        {
            noted = File.Exists(notePath) ? JsonSerializer.Deserialize(File.ReadAllText(notePath), StoreJson.Default.DictionaryStringString) ?? [] : [];
        }
        catch (JsonException)
        {
            // A torn note only costs the time to hash again.
        }
    }

    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public string Of(SourceFile file)
    {
        if (!hashes.TryGetValue(file.FullName, out var hash))
        {
            var written = (File.ResolveLinkTarget(file.DiskPath, returnFinalTarget: true) ?? new FileInfo(file.DiskPath)).LastWriteTimeUtc;
            var stamp = $"{file.FullName}|{file.Size}|{written.Ticks}";
            hashes[file.FullName] = hash = noted.GetValueOrDefault(stamp) ?? Of(file.Bytes());

            // A file written just now could change again without its time changing.
            if (DateTime.UtcNow - written > TimeSpan.FromSeconds(2))
            {
                settled[stamp] = hash;
            }
        }

        return hash;
    }

    public void Save()
    {
        if (notePath is not null && settled.Keys.Any(stamp => !noted.ContainsKey(stamp)))
        {
            File.WriteAllText(notePath, JsonSerializer.Serialize(settled, StoreJson.Default.DictionaryStringString));
        }
    }
}
