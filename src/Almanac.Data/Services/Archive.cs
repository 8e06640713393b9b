using System.Text;
using System.Text.Json;
using Almanac.Data.Cells;
using Almanac.Data.Ingestion;
using Almanac.Data.Store;
using Almanac.Data.Tables;
using Almanac.Data.Text;

namespace Almanac.Data.Services;

/// <summary>What lets a server answer "not modified", and the hash of the file that they describe.</summary>
internal sealed record Validators(string? ETag, DateTimeOffset? LastModified, string Sha256);

/// <summary>The folder that a source's downloads go to. A file appears there whole, and only after it has been read as a table.</summary>
/// <param name="patterns">The source's <c>path</c> if it has one, and then the folder for downloads in its store.</param>
/// <param name="store">The store as it is before this run.</param>
/// <param name="settings">The source.</param>
/// <param name="today">The date of a download that states none.</param>
internal sealed class Archive(IReadOnlyList<PathPattern> patterns, VintageStore store, SourceSettings settings, DateOnly today)
{
    private readonly List<SourceFile> dated =
        [.. patterns.SelectMany(pattern => SourceFile.Find(pattern, settings, today)).Where(file => file.Dated is not null)];
    private readonly List<string> savedHashes = [];

    public DateOnly Today => today;

    /// <summary>Whether there is only one file to write to.</summary>
    public bool IsOneFile => patterns[0].IsOneFile;

    /// <summary>The dates of the vintages at hand, stored or still only in files.</summary>
    public IEnumerable<DateOnly> Vintages => InUse.Select(file => file.Vintage).OfType<DateOnly>().Concat(dated.Select(file => file.Dated!.Value.Date));

    private IEnumerable<StoredFile> InUse => store.Files.Values.Where(file => !file.Dormant);

    public static byte[] Csv(IEnumerable<string[]> rows) => Encoding.UTF8.GetBytes(string.Concat(rows.Select(row =>
        string.Join(',', row.Select(cell => cell.AsSpan().ContainsAny(",\"\n") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell)) + "\n")));

    /// <summary>The content last saved under that name, or null.</summary>
    public byte[]? Read(string name) =>
        patterns.Select(pattern => pattern.PathFor(name)).Where(File.Exists).MaxBy(path => File.GetLastWriteTimeUtc(path!)) is { } path
        ? Archives.ReadFile(path)
        : null;

    /// <summary>Fetches a file unless the server says that it has not changed, and saves it.</summary>
    public async Task FetchAsync(WebClient web, Uri address, string name, string accept = "*/*")
    {
        var note = Path.Combine(store.Folder, $"validators-{FileHashes.Of(Encoding.UTF8.GetBytes(address.AbsoluteUri))[..16]}.json");
        var reply = await web.GetAsync(address, accept, KnownAt(note));
        if (reply.Status != 304)
        {
            var hash = Save(reply.Name, name, reply.Body.Length > 0
                ? reply.Body
                : throw new DownloadException($"{reply.Name} answered with no data; check what is asked for", 204));
            await File.WriteAllTextAsync(note, JsonSerializer.Serialize(new(reply.ETag, reply.LastModified, hash), StoreJson.Default.Validators));
        }
    }

    /// <summary>
    /// Saves a download that has something new. One that lists its own vintages replaces the last of its name. Any other is
    /// kept beside the earlier ones, under the date of its name, its titles or <paramref name="published"/>, or else today's.
    /// </summary>
    /// <returns>The hash under which the store will know it.</returns>
    /// <exception cref="Series.InputException">It cannot be read as a table.</exception>
    public string Save(string origin, string name, byte[] bytes, DateOnly? published = null)
    {
        var parts = Unpack(origin, bytes);
        var tables = SourceFile.ReadTables([.. parts.Keys], file => TableReader.Read(file.FullName, parts[file], settings, today))
            .Select(table => (table.File, table.Content, Data: table.Content.Data.Last())).ToList();
        var hash = FileHashes.Of(parts[tables[0].File]);
        var hasDate = VintageDates.InName(name, new(today.Year, settings.Dates)) is not null;
        if (!hasDate && !IsOneFile && tables
            .TrueForAll(table => table.Content.Vintages.Count == 0 && VintageDates.InName(table.File.Entry ?? "", new(today.Year, settings.Dates)) is null))
        {
            if (savedHashes.Contains(hash) || NewestHashes().Contains(hash) || tables.TrueForAll(table => IsNewestStored(table.Data)))
            {
                return InUse.MaxBy(file => file.Vintage)?.Sha256 ?? hash;
            }

            var stated = published ?? tables[0].Content.Published;
            name = $"{(stated <= today && Vintages.All(known => known < stated) ? stated : today):O}{name[VintageDates.Stem(name).Length..]}";
        }

        Write(name, bytes);
        savedHashes.Add(hash);
        return hash;
    }

    private static Dictionary<SourceFile, byte[]> Unpack(string origin, byte[] bytes)
    {
        using var zip = Archives.IsZip(bytes) ? Archives.OpenZip(origin, new MemoryStream(bytes)) : null;
        return SourceFile.In(origin, bytes.Length, zip)
            .ToDictionary(file => file, file => file.Entry is null ? bytes : Archives.Unzip(file.FullName, zip!.GetEntry(file.Entry)!));
    }

    // The server is asked only about a file that the store has, or "not modified" would leave the source with nothing.
    private Validators? KnownAt(string note)
    {
        try
        {
            var known = File.Exists(note) ? JsonSerializer.Deserialize(File.ReadAllText(note), StoreJson.Default.Validators) : null;
            return InUse.Any(file => file.Sha256 == known?.Sha256) ? known : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private IEnumerable<string> NewestHashes() =>
        dated.Where(file => file.Dated!.Value.Date == dated.Max(other => other.Dated!.Value.Date)).Select(file => FileHashes.Of(file.Bytes()));

    private bool IsNewestStored(Dataset data) => data.Hash() is var hash
        && !InUse.Any(file => file.SetAside is not null && file.Vintage == Vintages.Max())
        && store.Releases.Values.Any(part => part.Values.LastOrDefault(release => !store.Files[release.File].Dormant)?.Hash == hash);

    // A pipeline's folder may be read-only, as in a container. The store's own folder then takes the download.
    private void Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(store.Folder);
        var paths = patterns.Select(pattern => pattern.PathFor(name)).OfType<string>().ToList();
        foreach (var path in paths)
        {
            var pending = Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.{Environment.ProcessId}.pending");
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                using (var stream = File.Create(pending))
                {
                    stream.Write(bytes);
                    stream.Flush(flushToDisk: true);
                }

                File.Move(pending, path, overwrite: true);
                return;
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException && path != paths[^1])
            {
                continue;
            }
            finally
            {
                if (File.Exists(pending))
                {
                    File.Delete(pending);
                }
            }
        }
    }
}
