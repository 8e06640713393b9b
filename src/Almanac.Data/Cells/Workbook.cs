using Almanac.Series;
using Almanac.Series.Settings;
using ExcelDataReader;

namespace Almanac.Data.Cells;

/// <summary>Reads the sheets of xlsx, xlsb and xls files.</summary>
internal static class Workbook
{
    /// <summary>The sheet with that name or number, or else every visible sheet.</summary>
    public static IEnumerable<Sheet> Read(string file, byte[] bytes, string? wanted)
    {
        var assumption = Archives.IsZip(bytes) ? Inspect(file, bytes) : null;

        // The configuration's constructor already needs the code pages, which asking for one registers.
        var fallback = TextDecoder.Western;
        var configuration = new ExcelReaderConfiguration { FallbackEncoding = fallback };
        using var reader = Guard(file, () => ExcelReaderFactory.CreateReader(new MemoryStream(bytes), configuration));
        var number = wanted is null ? 0 : Guard(file, () => NumberOf(wanted, reader, file));
        for (var at = 1; at <= reader.ResultsCount; at++)
        {
            if (at == number || (wanted is null && reader.VisibleState == "visible"))
            {
                yield return Guard(file, () => ReadSheet(file, reader, assumption));
            }

            if (at == number || !Guard(file, reader.NextResult))
            {
                yield break;
            }
        }
    }

    // Refuses an xlsx file that is too large, and says if it lacks the results of formulas.
    private static string? Inspect(string file, byte[] bytes)
    {
        using var zip = Archives.OpenZip(file, new MemoryStream(bytes));
        Limits.RequireBytes(zip.Entries.Sum(entry => Math.Min(entry.Length, int.MaxValue)), Limits.UnpackedBytes, "when unpacked", file);
        return Guard(file, () => UnsavedFormulas.First(zip)) is { } cell
            ? $"the workbook has formulas without a saved result, first in {cell}, which count as empty or 0; open it in a spreadsheet program and save it"
            : null;
    }

    // Leaves the reader on its first sheet. A name counts before a number, as sheets may be called "1" or "2019".
    private static int NumberOf(string wanted, IExcelDataReader reader, string file)
    {
        var names = new List<string>();
        do
        {
            names.Add(reader.Name);
        }
        while (!names[^1].Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase) && reader.NextResult());

        var found = names[^1].Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase);
        reader.Reset();
        return found ? names.Count
            : int.TryParse(wanted, out var number) && number >= 1 && number <= names.Count ? number
            : throw new InputException($"{file}: no sheet '{wanted}'; {Spelling.Suggest(wanted, names)}");
    }

    private static Sheet ReadSheet(string file, IExcelDataReader reader, string? assumption)
    {
        Limits.Require((long)reader.RowCount * reader.FieldCount, Limits.Cells, "cells", file);
        var sheet = new Sheet(file, reader.Name) { Assumption = assumption };
        for (var line = 1; reader.Read(); line++)
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                sheet.AddValue(reader.GetValue(column));
            }

            sheet.EndRow(line);
        }

        return sheet;
    }

    // The library meets a damaged workbook with whichever exception its XML, zip or record parser happens to raise.
    private static T Guard<T>(string file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception problem) when (problem is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"{file}: cannot be read as a workbook ({problem.Message.TrimEnd('.')}); save it again as xlsx or CSV, with no password", problem);
        }
    }
}
