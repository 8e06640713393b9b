using System.Text;
using System.Text.Unicode;

namespace Almanac.Data.Cells;

/// <summary>Finds a text file's encoding.</summary>
internal static class TextDecoder
{
    static TextDecoder() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The code page of Western European Windows, assumed for text that is not Unicode.</summary>
    public static Encoding Western => Encoding.GetEncoding(1252);

    public static Encoding? Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception problem) when (problem is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The text, and a remark if its encoding is in doubt.</summary>
    public static (string Text, string? Assumption) Decode(string file, ReadOnlySpan<byte> bytes, string? codePage)
    {
        var (encoding, mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [> 0, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
            [0, > 0, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ when Utf8.IsValid(bytes) => (Encoding.UTF8, 0),
            _ => (codePage is null ? null : Named(codePage), 0),
        };

        // A stray byte in UTF-8 spoils one letter, whereas text in a code page is hardly ever valid UTF-8 by chance.
        if (encoding is null && Encoding.UTF8.GetString(bytes) is var mostly
            && mostly.Count(letter => letter is > '\u007F' and not '\uFFFD') > 3 * mostly.AsSpan().Count('\uFFFD'))
        {
            return (mostly, "a few of its bytes are not UTF-8 and were read as \uFFFD; save it again as UTF-8, or set 'encoding'");
        }

        var text = (encoding ?? Western).GetString(bytes[mark..]);
        if (text.AsSpan(0, Math.Min(text.Length, 4096)).Count('\0') > 2)
        {
            throw NotATableException.For(file, "this is not a kind of file that can be read; save the data as CSV, xlsx, xls or Parquet");
        }

        return (text, encoding is null ? "it is not Unicode and was read as windows-1252; if names look wrong, set 'encoding'" : null);
    }
}
