using System.Buffers;
using System.Globalization;

namespace Almanac.Reports.Tables;

/// <summary>One table as an RFC 4180 file in UTF-8 that is safe to open in a spreadsheet.</summary>
internal static class CsvTable
{
    // A semicolon or tab is quoted too: where a spreadsheet splits on them, the rest of the text could otherwise start a formula.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Write(StoredTable table, string path, CancellationToken cancellation)
    {
        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine(string.Join(',', table.Columns.Select(column => column.Name)));
        foreach (var row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            file.WriteLine(string.Join(',', table.Columns.Select(column => Cell(column.ValueIn(row)))));
        }
    }

    private static string? Cell(object? value) => value switch
    {
        string text => Quoted(LooksLikeFormula(text) ? $"'{text}" : text),
        bool flag => flag ? "true" : "false",
        DateOnly day => day.ToString("O"),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    // OWASP's list for CSV injection. Spreadsheets skip leading spaces, and show text that follows an apostrophe as it is.
    private static bool LooksLikeFormula(string text) => text[0] is '\t' or '\r' or '\n' || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];

    private static string Quoted(string text) => text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
