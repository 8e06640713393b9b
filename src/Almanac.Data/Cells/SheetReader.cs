using Almanac.Series;

namespace Almanac.Data.Cells;

/// <summary>Turns a file into cells. Its kind is told from its first bytes, never from its name.</summary>
internal static class SheetReader
{
    /// <summary>The sheets of a file on disk, which may be compressed with gzip.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static IEnumerable<Sheet> Open(string path) => Open(path, Archives.ReadFile(path), new SourceSettings());

    public static bool IsWorkbook(byte[] bytes) => Archives.IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>A workbook's sheets are read one by one, on demand.</summary>
    public static IEnumerable<Sheet> Open(string file, byte[] bytes, SourceSettings settings)
    {
        if (Path.GetFileName(file).StartsWith("~$", StringComparison.Ordinal))
        {
            throw NotATableException.For(file, "this is only the lock file of an open workbook; name the workbook itself, without the ~$");
        }

        bytes = Archives.IsGzip(bytes) ? Archives.Gunzip(file, bytes) : bytes;
        if (IsWorkbook(bytes))
        {
            return Workbook.Read(file, bytes, settings.Sheet);
        }

        if (settings.Sheet is not null)
        {
            throw new InputException($"{file}: 'sheet' is set, but this is not a workbook; remove the key");
        }

        if (bytes.AsSpan().StartsWith("PAR1"u8))
        {
            return [ParquetCells.Read(file, bytes)];
        }

        var (text, assumption) = TextDecoder.Decode(file, bytes, settings.Encoding);
        return Start(text) switch
        {
            [] => throw NotATableException.For(file, "the file is empty; export or download it again"),
            ['<', ..] => throw NotATableException.For(file, "this is a web page or XML, not a table; if it was downloaded, check the address, and ask for CSV"),
            ['{' or '[', .. var rest] when rest.TrimStart() is ['"' or '{' or '[' or ']' or '}', ..] => [JsonCells.Read(file, text)],
            _ => [DelimitedText.Read(file, text, settings.Separator, assumption)],
        };
    }

    // A comment or a Markdown fence before JSON must not let it pass for a table.
    private static ReadOnlySpan<char> Start(ReadOnlySpan<char> text)
    {
        text = text.TrimStart();
        return text is ['/', '/', ..] or ['`', '`', '`', ..] ? text[Math.Max(0, text.IndexOf('\n'))..].TrimStart() : text;
    }
}
