using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Almanac.Series;
using Parquet;
using Parquet.Schema;

namespace Almanac.Data.Store;

/// <summary>A value that a vintage set, or withdrew if it is NaN. The vintage is a day number, the period an index.</summary>
internal readonly record struct Change(int Vintage, int Period, double Value);

/// <summary>One series of one part, at one frequency.</summary>
internal readonly record struct TrackKey(string Part, string Series, string Unit, Frequency Frequency);

/// <summary>One commit: a Parquet file named by its number and the hash of its bytes, which is never changed once it is there.</summary>
internal sealed class CommitFile
{
    public const int FormatVersion = 1;

    private const string FormatKey = "almanac.store.format";
    private const string ManifestKey = "almanac.store.manifest";
    private const int GroupRows = 100_000;

    private static readonly DataField Commit = new DataField<int>("commit");
    private static readonly DataField Part = new DataField<string>("part");
    private static readonly DataField Vintage = new DateTimeDataField("vintage", DateTimeFormat.Date, isNullable: false);
    private static readonly DataField Series = new DataField<string>("series");
    private static readonly DataField Unit = new DataField<string>("unit");
    private static readonly DataField FrequencyName = new DataField<string>("frequency");
    private static readonly DataField PeriodStart = new DateTimeDataField("period_start", DateTimeFormat.Date, isNullable: false);
    private static readonly DataField Value = new DataField<double?>("value");

    private readonly string path;
    private readonly Lazy<Change[][]>[] groups;
    private readonly int[] firstRunOfGroup;

    private CommitFile(string path, Manifest manifest)
    {
        (this.path, Manifest) = (path, manifest);
        firstRunOfGroup = [.. Enumerable.Range(0, manifest.Runs.Count).Where(run => run == 0 || manifest.Runs[run].Group != manifest.Runs[run - 1].Group)];

        // Snapshots are read synchronously, and only the row groups of the series that they use.
        groups = [.. firstRunOfGroup.Select((_, group) => new Lazy<Change[][]>(() => ReadGroupAsync(group).GetAwaiter().GetResult()))];
    }

    public Manifest Manifest { get; }

    /// <summary>The commits' numbers and paths, in order.</summary>
    public static List<(int Number, string Path)> List(string folder) => !Directory.Exists(folder) ? [] :
    [
        .. Directory.EnumerateFiles(folder, "*-*.parquet")
            .Select(path => (Number: int.TryParse(Path.GetFileName(path).Split('-')[0], out var number) ? number : 0, Path: path))
            .Where(commit => commit.Number > 0).Order(),
    ];

    public static bool IsIntact(string path) => Path.GetFileNameWithoutExtension(path).EndsWith($"-{HashOf(path)}", StringComparison.Ordinal);

    /// <exception cref="InputException">The file is damaged, or a newer version of the product wrote it.</exception>
    public static async Task<CommitFile> OpenAsync(string path)
    {
        if (!IsIntact(path))
        {
            throw new InputException($"{path}: the vintage store is damaged, as this file no longer matches the hash in its name; restore it from a backup");
        }

        await using var stream = File.OpenRead(path);
        await using var reader = await ParquetReader.CreateAsync(stream);
        var format = reader.CustomMetadata.GetValueOrDefault(FormatKey, "none");
        return format == $"{FormatVersion}"
            ? new(path, JsonSerializer.Deserialize(reader.CustomMetadata[ManifestKey], StoreJson.Default.Manifest)!)
            : throw new InputException(
                $"{path}: the vintage store has format {format}, but this version of Almanac knows only format {FormatVersion}; upgrade Almanac");
    }

    /// <summary>Writes aside, flushes and renames, so that a crash or a full disk leaves the store as it was.</summary>
    public static async Task<CommitFile> WriteAsync(string folder, int number, Manifest manifest, Dictionary<TrackKey, List<Change>> changes,
        CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        var pending = Path.Combine(folder, "commit.pending");
        try
        {
            await using (var stream = new FileStream(pending, FileMode.Create, FileAccess.ReadWrite, FileShare.None))
            {
                await WriteRowsAsync(stream, number, manifest, changes, cancellation);
                stream.Flush(flushToDisk: true);
            }

            var path = Path.Combine(folder, $"{number:000000}-{HashOf(pending)}.parquet");
            File.Move(pending, path);
            return new(path, manifest);
        }
        finally
        {
            File.Delete(pending);
        }
    }

    /// <summary>The changes of one of <see cref="Manifest.Runs"/>, by vintage.</summary>
    public Change[] ChangesOf(int run) => groups[Manifest.Runs[run].Group].Value[run - firstRunOfGroup[Manifest.Runs[run].Group]];

    private static string HashOf(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(stream).AsSpan(0, 12));
    }

    private static async Task WriteRowsAsync(Stream stream, int number, Manifest manifest, Dictionary<TrackKey, List<Change>> changes,
        CancellationToken cancellation)
    {
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Zstd, CompressionLevel = CompressionLevel.Optimal };
        var schema = new ParquetSchema(Commit, Part, Vintage, Series, Unit, FrequencyName, PeriodStart, Value);
        await using var writer = await ParquetWriter.CreateAsync(schema, stream, options, cancellationToken: cancellation);
        var (batch, rows, group) = (new List<KeyValuePair<TrackKey, List<Change>>>(), 0, 0);
        var tracks = changes.OrderBy(track => track.Key.Series, StringComparer.Ordinal).ToList();
        foreach (var track in tracks)
        {
            manifest.Runs.Add(new(track.Key.Part, track.Key.Series, track.Key.Unit, track.Key.Frequency, group, track.Value.Count));
            batch.Add(track);
            if ((rows += track.Value.Count) >= GroupRows || manifest.Runs.Count == tracks.Count)
            {
                cancellation.ThrowIfCancellationRequested();
                await WriteGroupAsync(writer, number, batch, rows);
                (batch, rows, group) = ([], 0, group + 1);
            }
        }

        writer.CustomMetadata = new Dictionary<string, string>
        {
            [FormatKey] = $"{FormatVersion}",
            [ManifestKey] = JsonSerializer.Serialize(manifest, StoreJson.Default.Manifest),
        };
    }

    private static async Task WriteGroupAsync(ParquetWriter writer, int number, List<KeyValuePair<TrackKey, List<Change>>> tracks, int rows)
    {
        T[] OfTracks<T>(Func<TrackKey, T> value) => Column<T>((track, cells) => cells.AsSpan().Fill(value(track.Key)));
        T[] Column<T>(Action<KeyValuePair<TrackKey, List<Change>>, ArraySegment<T>> fill)
        {
            var (column, at) = (new T[rows], 0);
            foreach (var track in tracks)
            {
                fill(track, new(column, at, track.Value.Count));
                at += track.Value.Count;
            }

            return column;
        }

        ReadOnlyMemory<T> OfChanges<T>(Func<Change, Frequency, T> value) => Column<T>((track, cells) =>
        {
            for (var at = 0; at < cells.Count; at++)
            {
                cells[at] = value(track.Value[at], track.Key.Frequency);
            }
        });

        using var group = writer.CreateRowGroup();
        await group.WriteAsync<int>(Commit, OfTracks(_ => number).AsMemory());
        await group.WriteAsync(Part, OfTracks(key => key.Part));
        await group.WriteAsync(Vintage, OfChanges((change, _) => DateOnly.FromDayNumber(change.Vintage).ToDateTime(default, DateTimeKind.Utc)));
        await group.WriteAsync(Series, OfTracks(key => key.Series));
        await group.WriteAsync(Unit, OfTracks(key => key.Unit == Panel.NoUnit ? null : key.Unit));
        await group.WriteAsync(FrequencyName, OfTracks(key => key.Frequency.Word()));
        await group.WriteAsync(PeriodStart, OfChanges((change, frequency) => new Period(frequency, change.Period).Start.ToDateTime(default, DateTimeKind.Utc)));
        await group.WriteAsync(Value, OfChanges((change, _) => double.IsNaN(change.Value) ? (double?)null : change.Value));
    }

    private async Task<Change[][]> ReadGroupAsync(int index)
    {
        await using var stream = new BlockingFile(path);
        await using var reader = await ParquetReader.CreateAsync(stream);
        using var group = reader.OpenRowGroupReader(index);
        var fields = reader.Schema.DataFields.ToDictionary(field => field.Name);
        var (vintages, periods, values) = (new DateTime[group.RowCount], new DateTime[group.RowCount], new double?[group.RowCount]);
        await group.ReadAsync(fields[Vintage.Name], vintages.AsMemory());
        await group.ReadAsync(fields[PeriodStart.Name], periods.AsMemory());
        await group.ReadAsync(fields[Value.Name], values.AsMemory());
        var row = 0;
        return [.. Manifest.Runs.Skip(firstRunOfGroup[index]).TakeWhile(run => run.Group == index).Select(run =>
        {
            var changes = new Change[run.Rows];
            for (var at = 0; at < changes.Length; at++, row++)
            {
                var period = Period.Containing(DateOnly.FromDateTime(periods[row]), run.Frequency);
                changes[at] = new(DateOnly.FromDateTime(vintages[row]).DayNumber, period.Index, values[row] ?? double.NaN);
            }

            return changes;
        })];
    }

    // Its reads finish at once. They must not queue on the thread pool, whose threads may all be waiting for this very row group.
    private sealed class BlockingFile(string path) : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read)
    {
        public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            Task.FromResult(Read(buffer, offset, count));

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));
    }
}
