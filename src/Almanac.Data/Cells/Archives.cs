using System.IO.Compression;
using Almanac.Series;

namespace Almanac.Data.Cells;

/// <summary>Reads files, gzip and zip within the limits. A size is known to be allowed before memory is taken for it.</summary>
internal static class Archives
{
    public static bool IsGzip(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, ..];

    public static bool IsZip(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'K', 3, 4, ..];

    public static bool IsWorkbook(ZipArchive zip) =>
        zip.Entries.Any(entry => entry.FullName is "[Content_Types].xml" or "mimetype" || entry.FullName.StartsWith("xl/workbook.", StringComparison.Ordinal));

    public static byte[] ReadFile(string path) => Guard(path, () =>
    {
        // Sharing lets a file be read while a spreadsheet program has it open.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        Limits.RequireBytes(stream.Length, Limits.FileBytes, "a file", path);
        return ReadExactly(stream, stream.Length);
    });

    public static byte[] Gunzip(string file, byte[] bytes) => Guard(file, () =>
    {
        long length = 0;
        using (var counting = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress))
        {
            var buffer = new byte[1 << 16];
            for (int read; (read = counting.Read(buffer)) > 0;)
            {
                Limits.RequireBytes(length += read, Limits.UnpackedBytes, "when unpacked", file);
            }
        }

        // GZipStream ends quietly where the data stop. The trailer has the last member's length, so a cut file shows there.
        var declared = bytes.Length < 18 ? uint.MaxValue : BitConverter.ToUInt32(bytes, bytes.Length - 4);
        var severalMembers = bytes.Length >= 18 && bytes.AsSpan(10).IndexOf(bytes.AsSpan(0, 4)) >= 0;
        if (declared > length || (declared < length && !severalMembers))
        {
            throw new InvalidDataException("The archive is cut off.");
        }

        using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        return ReadExactly(stream, length);
    });

    public static ZipArchive OpenZip(string file, Stream stream) => Guard(file, () =>
    {
        var zip = new ZipArchive(stream);
        Limits.Require(zip.Entries.Count, Limits.ArchiveEntries, "files in an archive", file);
        return zip;
    });

    public static byte[] Unzip(string file, ZipArchiveEntry entry) => Guard(file, () =>
    {
        Limits.RequireBytes(entry.Length, Limits.UnpackedBytes, "when unpacked", file);
        using var stream = entry.Open();
        return ReadExactly(stream, entry.Length);
    });

    /// <summary>Reports the failures of reading and unpacking as the user's to cure.</summary>
    public static T Guard<T>(string file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception problem) when (problem is InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"{file}: the archive is damaged or cut off; copy or download it again", problem);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{file}: cannot be read: {problem.Message}", problem);
        }
    }

    private static byte[] ReadExactly(Stream stream, long length)
    {
        var bytes = GC.AllocateUninitializedArray<byte>((int)length);
        stream.ReadExactly(bytes);
        return bytes;
    }
}
